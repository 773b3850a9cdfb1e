using System.Numerics;

namespace StreamAverager.Lsl;

/// <summary>One subscription to one stream. It does not reconnect. One thread pulls; any may dispose it, which ends a pull.</summary>
public interface IInlet : IDisposable
{
    /// <summary>The stream with its whole description.</summary>
    StreamInfo Info { get; }

    /// <summary>Seconds to add to a stamp to put it on this machine's clock; null while the outlet has answered no clock probe.</summary>
    double? ClockOffset { get; }

    /// <summary>Whether a last sample was left out, because it came as its outlet closed. Some releases of liblsl make one up.</summary>
    bool HasLeftOutLastSample => false;

    /// <summary>Waits for a numeric sample, then takes as many as have arrived and fit.</summary>
    /// <param name="values">Receives the values, one row per sample.</param>
    /// <param name="stamps">Receives a stamp per sample, on the sender's clock.</param>
    /// <returns>The number of samples; 0 once the stream has ended or the inlet is disposed.</returns>
    /// <exception cref="LslException">The connection failed or the data is malformed.</exception>
    int Pull<T>(Span<T> values, Span<double> stamps) where T : unmanaged, INumberBase<T>;

    /// <summary>Waits for one sample of a string stream.</summary>
    /// <returns>False once the stream has ended or the inlet is disposed.</returns>
    /// <exception cref="LslException">The connection failed or the data is malformed.</exception>
    bool PullText(Span<string> values, out double stamp);
}
