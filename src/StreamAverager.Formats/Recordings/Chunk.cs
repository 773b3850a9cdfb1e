using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>The buffer that a reader fills, and shows to others as a <see cref="RawBlock"/>.</summary>
internal sealed class Chunk
{
    public Chunk(StreamInfo stream, int? capacity = null)
    {
        Channels = stream.ChannelCount;
        IsText = stream.Format == SampleFormat.String;
        Stamps = new double[capacity ?? stream.BlockSamples()];
        Values = IsText ? [] : new double[Capacity * Channels];
        Texts = IsText ? new string[Capacity * Channels] : [];
    }

    public int Channels { get; }

    public bool IsText { get; }

    public int Capacity => Stamps.Length;

    /// <summary>How many samples are filled in.</summary>
    public int Count { get; set; }

    /// <summary>A numeric stream's values, one row per sample.</summary>
    public double[] Values { get; }

    /// <summary>A string stream's values, one row per sample.</summary>
    public string[] Texts { get; }

    /// <summary>A stamp per sample, on the sender's clock.</summary>
    public double[] Stamps { get; }

    /// <summary>Seconds to add to the stamps to put them on the receiver's clock.</summary>
    public double ClockOffset { get; set; }

    public static implicit operator RawBlock(Chunk chunk) =>
        new RawBlock(chunk.Stamps, chunk.Values, chunk.Texts) { ClockOffset = chunk.ClockOffset }.Take(chunk.Count);
}
