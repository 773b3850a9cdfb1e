using System.Buffers;
using System.Numerics;
using System.Text;
using System.Xml.Linq;
using StreamAverager.Lsl;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Formats;

/// <summary>Turns one stream's samples into XDF chunks, and keeps them until they are collected. Every sample carries its stamp.</summary>
public sealed class XdfTrack
{
    // As often as LabRecorder measures it, so that readers which fit a line through the offsets have points to fit.
    private const double OffsetSeconds = 5;

    private readonly uint _id;
    private readonly ArrayBufferWriter<byte> _samples = new(), _chunks = new();
    private int _waiting;
    private bool _isOneChunk;
    private long _count, _uncollected;
    private double _first, _last, _offset, _offsetTime = double.NaN;

    /// <summary>Writes the stream's header, with the search that found it if there was one.</summary>
    public XdfTrack(uint id, StreamInfo stream, IBufferWriter<byte> output, string? foundBy = null)
    {
        (_id, Stream) = (id, stream);
        var header = StreamInfoXml.ToXml(stream);
        header.Add(foundBy is null ? null : new XElement(XdfSurvey.FoundBy, Uri.EscapeDataString(foundBy)));
        output.WriteXml(XdfTag.StreamHeader, id, header);
    }

    /// <summary>What it records.</summary>
    public StreamInfo Stream { get; }

    /// <summary>What has been added and not yet collected.</summary>
    public int WaitingBytes => _samples.WrittenCount + _chunks.WrittenCount;

    /// <summary>Takes a block as it came. If its time of arrival is to be kept, it stays a chunk of its own.</summary>
    public void Add(in RawBlock block, bool keepsArrival)
    {
        if (keepsArrival && block is { ArrivedAt: { } arrival, Count: > 0 })
        {
            CloseChunk();
            NoteOffset(block.Stamps.Span[0], block.ClockOffset);
            _chunks.BeginChunk(XdfTag.Arrival, _id, sizeof(double));
            _chunks.WriteDouble(arrival);
            _isOneChunk = true;
        }

        if (!block.IsText)
            Add<double>(block.Values.Span, block.Stamps.Span, block.ClockOffset);
        for (var i = 0; block.IsText && i < block.Count; i++)
            AddText(block.Texts.Span.Slice(i * block.Channels, block.Channels), block.Stamps.Span[i], block.ClockOffset);
        _isOneChunk = false;
    }

    /// <summary>Takes numeric samples.</summary>
    public void Add<T>(ReadOnlySpan<T> values, ReadOnlySpan<double> stamps, double clockOffset = 0) where T : unmanaged, INumberBase<T>
    {
        var channels = Stream.ChannelCount;
        for (var i = 0; i < stamps.Length; i++)
        {
            BeginSample(stamps[i], clockOffset);
            SampleValues.Pack(values.Slice(i * channels, channels), Stream.Format, _samples.Reserve(channels * Stream.Format.Width()));
        }
    }

    /// <summary>Takes one sample of text.</summary>
    public void AddText(ReadOnlySpan<string> sample, double stamp, double clockOffset = 0)
    {
        BeginSample(stamp, clockOffset);
        foreach (var text in sample)
        {
            var length = Encoding.UTF8.GetByteCount(text);
            _samples.WriteCount(length);
            Encoding.UTF8.GetBytes(text, _samples.Reserve(length));
        }
    }

    /// <summary>Moves all that has been added to the output, as whole chunks.</summary>
    public void Collect(IBufferWriter<byte> output)
    {
        CloseChunk();
        output.Write(_chunks.WrittenSpan);
        (_count, _uncollected) = (_count + _uncollected, 0);
        _chunks.ResetWrittenCount();
    }

    /// <summary>Throws away what has not been collected, and says how many samples that was.</summary>
    public long Discard()
    {
        (var lost, _uncollected, _waiting, _offsetTime) = (_uncollected, 0, 0, double.NaN);
        _samples.ResetWrittenCount();
        _chunks.ResetWrittenCount();
        return lost;
    }

    /// <summary>Writes the rest of the samples and the footer, to which <paramref name="more"/> is added.</summary>
    public void End(IBufferWriter<byte> output, XElement? more = null)
    {
        Collect(output);
        output.WriteXml(XdfTag.StreamFooter, _id, new XElement(
            "info",
            new XElement("first_timestamp", _first),
            new XElement("last_timestamp", _last),
            new XElement("sample_count", _count),
            more));
    }

    /// <summary>Writes the newest clock offset again, for a file that holds only the end of the stream.</summary>
    public void RepeatOffset(IBufferWriter<byte> output)
    {
        output.BeginChunk(XdfTag.ClockOffset, _id, 2 * sizeof(double));
        output.WriteDouble(_offsetTime);
        output.WriteDouble(_offset);
    }

    // An offset goes in ahead of exactly the samples that it was applied to, which is what lets a replay repeat the run.
    private void NoteOffset(double stamp, double clockOffset)
    {
        if (!double.IsFinite(stamp) || (clockOffset == _offset && Math.Abs(stamp - _offsetTime) < OffsetSeconds))
            return;
        CloseChunk();
        (_offsetTime, _offset) = (stamp, clockOffset);
        RepeatOffset(_chunks);
    }

    private void BeginSample(double stamp, double clockOffset)
    {
        if (!_isOneChunk)
            NoteOffset(stamp, clockOffset);
        (_first, _last) = (_count + _uncollected == 0 ? stamp : _first, stamp);
        (_waiting, _uncollected) = (_waiting + 1, _uncollected + 1);
        _samples.Reserve(1)[0] = sizeof(double);
        _samples.WriteDouble(stamp);
    }

    private void CloseChunk()
    {
        if (_waiting == 0)
            return;
        _chunks.BeginChunk(XdfTag.Samples, _id, XdfBytes.WideCountBytes + _samples.WrittenCount);
        _chunks.WriteCount(_waiting, wide: true);
        _chunks.Write(_samples.WrittenSpan);
        _samples.ResetWrittenCount();
        _waiting = 0;
    }
}
