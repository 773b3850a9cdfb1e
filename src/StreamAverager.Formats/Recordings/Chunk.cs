using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>A reusable buffer of samples from one stream, just as they were sent or recorded.</summary>
internal sealed class Chunk
{
    private const int ValuesPerChunk = 32 << 10, MostSamples = 1024;

    public Chunk(StreamInfo stream, int? capacity = null)
    {
        Channels = stream.ChannelCount;
        IsText = stream.Format == SampleFormat.String;
        Stamps = new double[capacity ?? EfficientCapacity(stream)];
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

    /// <summary>When the chunk came in, on the LSL clock; null for a recording.</summary>
    public double? ArrivedAt { get; set; }

    public static int EfficientCapacity(StreamInfo stream) =>
        stream.Format == SampleFormat.String ? 1 : Math.Clamp(ValuesPerChunk / stream.ChannelCount, 1, MostSamples);

    public void CopyTo(Chunk other)
    {
        (other.Count, other.ClockOffset, other.ArrivedAt) = (Count, ClockOffset, ArrivedAt);
        Array.Copy(Stamps, other.Stamps, Count);
        Array.Copy(IsText ? Texts : Values, IsText ? other.Texts : other.Values, Count * Channels);
    }
}
