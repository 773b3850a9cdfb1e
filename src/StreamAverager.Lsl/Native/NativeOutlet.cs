using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Lsl.Native;

/// <summary>A liblsl outlet. liblsl does not tell how far behind its consumers are, or what they lose.</summary>
internal sealed class NativeOutlet : IOutlet
{
    // liblsl drops what it has not sent when an outlet closes, and cannot say whether there is any.
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(500);

    private readonly Api.OutletHandle _outlet;
    private readonly double _clockShift;
    private double[] _values = [], _stamps = [];

    public NativeOutlet(StreamInfo stream, double clockShift)
    {
        // For an irregular stream liblsl takes a second to be 100 samples, which one average may exceed.
        var seconds = stream.Rate > 0 ? 360 : 3600;
        using var wanted = Api.InfoFromXml(StreamInfoXml.Format(stream with { Uid = "new" }));
        wanted.ThrowIfInvalid();
        _outlet = Api.CreateOutlet(wanted, chunkLength: 0, seconds);
        _outlet.ThrowIfInvalid();
        using var published = Api.GetInfo(_outlet);
        (Info, _clockShift) = (published.Read(), clockShift);
    }

    public StreamInfo Info { get; }

    public bool HasConsumers => !_outlet.IsClosed && Api.HaveConsumers(_outlet) != 0;

    public int Backlog => 0;

    public long Dropped => 0;

    public void Push<T>(ReadOnlySpan<T> values, ReadOnlySpan<double> stamps) where T : unmanaged, INumberBase<T>
    {
        SampleValues.Check(Info, text: false, values.Length, stamps.Length);
        if (_stamps.Length < stamps.Length)
            (_values, _stamps) = (new double[values.Length], new double[stamps.Length]);
        TensorPrimitives.ConvertSaturating<T, double>(values, _values);
        TensorPrimitives.Subtract(stamps, _clockShift, _stamps);
        if (!stamps.IsEmpty)
            Check(Api.PushChunk(_outlet, _values, new CULong((uint)values.Length), _stamps));
    }

    public void PushText(ReadOnlySpan<string> values, double stamp)
    {
        SampleValues.Check(Info, text: true, values.Length, 1);
        Check(Api.PushText(_outlet, values, stamp - _clockShift));
    }

    public void Dispose()
    {
        if (HasConsumers)
            Thread.Sleep(Linger);
        _outlet.Dispose();
    }

    private static void Check(int error)
    {
        if (error != 0)
            throw new LslException(Invariant($"liblsl could not send a sample (error {error})."));
    }
}
