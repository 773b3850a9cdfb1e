namespace StreamAverager.Formats;

/// <summary>
/// Samples of one stream, just as they were sent or recorded. The memory is the reader's, and lasts until its next block.
/// </summary>
/// <param name="Stamps">One for each sample, on the sender's clock.</param>
/// <param name="Values">A numeric stream's values, one row per sample.</param>
/// <param name="Texts">A string stream's values, one row per sample.</param>
public readonly record struct RawBlock(ReadOnlyMemory<double> Stamps, ReadOnlyMemory<double> Values, ReadOnlyMemory<string> Texts = default)
{
    /// <summary>Seconds to add to the stamps to put them on the receiver's clock.</summary>
    public double ClockOffset { get; init; }

    /// <summary>When the block came in, on the LSL clock; null for a recording that does not keep it.</summary>
    public double? ArrivedAt { get; init; }

    /// <summary>The number of samples.</summary>
    public int Count => Stamps.Length;

    /// <summary>The values in each sample.</summary>
    public int Channels => (Values.Length + Texts.Length) / Math.Max(Count, 1);

    /// <summary>Whether the samples are in <see cref="Texts"/>.</summary>
    public bool IsText => !Texts.IsEmpty;

    /// <summary>A sample's stamp on the receiver's clock.</summary>
    public double TimeOf(int sample) => Stamps.Span[sample] + ClockOffset;

    /// <summary>The same with only its first samples.</summary>
    public RawBlock Take(int count) => IsText
        ? this with { Stamps = Stamps[..count], Texts = Texts[..(count * Channels)] }
        : this with { Stamps = Stamps[..count], Values = Values[..(count * Channels)] };
}
