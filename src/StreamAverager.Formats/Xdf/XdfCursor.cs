using StreamAverager.Lsl;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Formats;

/// <summary>One stream's place in an XDF file. It takes a sample at a time, so the file's chunks may be of any size.</summary>
internal sealed class XdfCursor(string path, XdfChunks chunks, XdfStream stream, XdfClock clock, ReadReport report)
{
    private readonly double _period = stream.Info.Rate > 0 ? 1 / stream.Info.Rate : 0;
    private readonly int _sampleBytes = stream.Info.ChannelCount * stream.Info.Format.Width();
    private long _samplesLeft;
    private double _stamp;

    // Whether the next sample's stamp has been taken and its values have not.
    private bool _isStamped;

    /// <summary>Fills a chunk, either from the file's current chunk alone or going on to the stream's next ones.</summary>
    public bool Read(Chunk chunk, bool goesOn)
    {
        chunk.Count = 0;
        while (chunk.Count < chunk.Capacity && (_samplesLeft > 0 || (goesOn && NextChunk())))
        {
            try
            {
                if (!TryAddSample(chunk))
                    break;
            }
            catch (InvalidDataException)
            {
                LeaveChunk();
            }
        }

        if (_period > 0)
            report.Read(chunks.Fraction);
        return chunk.Count > 0;
    }

    /// <summary>Begins on the file's current chunk, which holds samples of this stream.</summary>
    public void EnterChunk()
    {
        try
        {
            _samplesLeft = chunks.TakeCount();

            // What the values leave of a numeric chunk must be whole stamps, or none of it can be trusted.
            var stamps = (chunks.Left - ((1.0 + _sampleBytes) * _samplesLeft)) / sizeof(double);
            if (_samplesLeft < 0 || stamps < 0 || (_sampleBytes > 0 && (!double.IsInteger(stamps) || stamps > _samplesLeft)))
                LeaveChunk();
        }
        catch (InvalidDataException)
        {
            LeaveChunk();
        }
    }

    /// <summary>False if the sample needs another clock offset than those before it in the chunk.</summary>
    private bool TryAddSample(Chunk chunk)
    {
        if (!_isStamped)
            (_stamp, _isStamped) = (chunks.TakeStamp() ?? _stamp + _period, true);

        // The level of the line goes with the chunk, as it does live. Only the drift goes into the stamps.
        var line = clock.At(chunks.Start, _stamp);
        if (chunk.Count > 0 && line.Y != chunk.ClockOffset)
            return false;
        (chunk.ClockOffset, chunk.Stamps[chunk.Count]) = (line.Y, line.Slope == 0 ? _stamp : _stamp + (line.Slope * (_stamp - line.X)));

        var row = chunk.Count * chunk.Channels;
        if (!chunk.IsText)
            SampleValues.Unpack(chunks.Take(_sampleBytes), stream.Info.Format, chunk.Values.AsSpan(row, chunk.Channels));
        for (var i = 0; chunk.IsText && i < chunk.Channels; i++)
            chunk.Texts[row + i] = TextFile.Utf8OrWindows1252.GetString(chunks.Take(chunks.TakeCount(), LslLimits.TextSampleBytes));
        (chunk.Count, _samplesLeft, _isStamped) = (chunk.Count + 1, _samplesLeft - 1, false);
        return true;
    }

    private bool NextChunk()
    {
        while (_samplesLeft == 0 && chunks.End < stream.End && chunks.MoveNext())
        {
            if (chunks.Tag == XdfTag.Samples && chunks.StreamId == stream.Id)
                EnterChunk();
        }

        return _samplesLeft > 0;
    }

    private void LeaveChunk()
    {
        (_samplesLeft, _isStamped) = (0, false);
        report.Warn(Invariant($"{path}: the chunk at byte {chunks.Start} is damaged, and samples of '{stream.Info.Name}' are lost."));
    }
}
