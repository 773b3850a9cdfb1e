using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Lsl.Native;

/// <summary>A liblsl inlet with its recovery and stamp processing off, since ours sit above it.</summary>
internal sealed class NativeInlet : IInlet
{
    // A pull cannot be interrupted, so it waits in short turns.
    private const double Turn = 0.2, Patience = 10;

    private readonly Api.InletHandle _inlet;
    private readonly Api.InfoHandle _found;
    private readonly Farewell _farewell;
    private readonly ClockEstimate _clock = new();
    private readonly double _clockShift;
    private double[] _values = [];
    private double _lastReading;

    public NativeInlet(StreamInfo found, double clockShift)
    {
        _found = found.Native ?? throw new ArgumentException("Only a stream that this back end found can be opened.", nameof(found));
        (_inlet, _clockShift) = (Api.CreateInlet(_found, bufferSeconds: 360, chunkLength: 0, recover: 0), clockShift);
        _inlet.ThrowIfInvalid();
        try
        {
            using var full = Api.GetFullInfo(_inlet, Patience, out var error);
            Check(error);
            Info = full.Read();
            _farewell = new Farewell(Info);
            ReadClock(seconds: 2);
            Api.OpenStream(_inlet, Patience, out error);
            Check(error);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public StreamInfo Info { get; }

    public double? ClockOffset => _clock.Offset + _clockShift;

    public bool HasLeftOutLastSample { get; private set; }

    public int Pull<T>(Span<T> values, Span<double> stamps) where T : unmanaged, INumberBase<T>
    {
        ArgumentOutOfRangeException.ThrowIfZero(stamps.Length);
        SampleValues.Check(Info, text: false, values.Length, stamps.Length);
        if (_values.Length < values.Length)
            _values = new double[values.Length];
        try
        {
            // With a timeout liblsl waits for the whole buffer to fill, so wait for one sample and then take the rest.
            while (PullChunk(0, stamps[..1], Turn, out var error) == 0)
            {
                if (HasEnded(error))
                    return 0;
            }

            var count = 1 + (stamps.Length > 1 ? PullChunk(1, stamps[1..], 0, out _) : 0);
            TensorPrimitives.ConvertSaturating<double, T>(_values.AsSpan(0, count * Info.ChannelCount), values);
            ReadClock(seconds: 0);
            return EndsInFarewell(stamps[..count]) ? count - 1 : count;
        }
        catch (ObjectDisposedException)
        {
            return 0;
        }
    }

    public bool PullText(Span<string> values, out double stamp)
    {
        SampleValues.Check(Info, text: true, values.Length, 1);
        var (texts, lengths) = (new nint[values.Length], new uint[values.Length]);
        try
        {
            do
            {
                Array.Clear(texts);
                stamp = Api.PullText(_inlet, texts, lengths, texts.Length, Turn, out var error);
                if (HasEnded(error))
                    return false;
                for (var i = 0; i < texts.Length && texts[i] != 0; i++)
                {
                    values[i] = Api.TextAt(texts[i], (int)Math.Min(lengths[i], LslLimits.TextSampleBytes));
                    Api.DestroyString(texts[i]);
                }
            }
            while (stamp == 0);
            ReadClock(seconds: 0);
            return !EndsInFarewell([stamp]);
        }
        catch (ObjectDisposedException)
        {
            stamp = 0;
            return false;
        }
    }

    public void Dispose() => _inlet.Dispose();

    private static void Check(int error)
    {
        if (error != 0)
            throw new LslException(
                error switch { Api.Timeout => "The stream does not answer.", Api.Lost => "The stream has gone.", _ => "liblsl failed." });
    }

    private static bool HasEnded(int error)
    {
        if (error is not (Api.Lost or Api.Timeout))
            Check(error);
        return error == Api.Lost;
    }

    private bool EndsInFarewell(ReadOnlySpan<double> stamps)
    {
        if (!_farewell.MayEnd(stamps, ClockOffset))
            return false;

        for (var settled = LslClock.Now + Farewell.Settling.TotalSeconds; ; Thread.Sleep(1))
        {
            // liblsl queues an empty sample when a stream is lost, so it is asked in this order.
            var hasMore = Api.SamplesAvailable(_inlet) > 0;
            Api.OpenStream(_inlet, 0, out var error);
            if (error == Api.Lost)
                return HasLeftOutLastSample = true;
            if (hasMore || (LslClock.Now > settled && StillAnswers()))
                return false;
        }
    }

    // An inlet keeps the description that it was given, so only a new one asks the outlet.
    private bool StillAnswers()
    {
        using var asker = Api.CreateInlet(_found, bufferSeconds: 1, chunkLength: 0, recover: 0);
        asker.ThrowIfInvalid();
        using var answer = Api.GetFullInfo(asker, seconds: 2, out var error);
        if (error != 0)
            Thread.Sleep(TimeSpan.FromSeconds(Turn));
        return error == 0;
    }

    private int PullChunk(int first, Span<double> stamps, double seconds, out int error)
    {
        var values = _values.AsSpan(first * Info.ChannelCount, stamps.Length * Info.ChannelCount);
        var count = Api.PullChunk(
            _inlet, values, stamps, new CULong((uint)values.Length), new CULong((uint)stamps.Length), seconds, out error);
        return (int)count.Value / Info.ChannelCount;
    }

    private void ReadClock(double seconds)
    {
        var offset = Api.TimeCorrection(_inlet, out var remoteTime, out var roundTrip, seconds, out var error);
        if (error == 0 && remoteTime != _lastReading)
            _clock.Add(new ClockReading(offset, roundTrip, LslClock.Now));
        _lastReading = remoteTime;
    }
}
