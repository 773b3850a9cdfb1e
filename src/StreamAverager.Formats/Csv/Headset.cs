namespace StreamAverager.Formats;

/// <summary>
/// How a headset's own program lays out its export, where that differs from a plain table. Patterns match whole headings.
/// </summary>
/// <param name="Name">The program.</param>
/// <param name="Electrodes">The headings of the EEG, in microvolts. Other columns of numbers are channels too, but no voltages.</param>
internal sealed record Headset(string Name, string Electrodes)
{
    /// <summary>What the lines above the rows contain. Null if it is known by its <see cref="Columns"/> alone.</summary>
    public string? Head { get; init; }

    /// <summary>Names the columns of an export without a header. It gives null for a table of another make.</summary>
    public Func<TableHead, string[]?>? Columns { get; init; }

    /// <summary>The channel in which a code stands for one row.</summary>
    public Func<TableReader, int?>? Marker { get; init; }

    /// <summary>The heading of a column that has a code in rows that are no samples. The rows that are may lack it.</summary>
    public string? EventRows { get; init; }

    /// <summary>The rate, where the head does not state it.</summary>
    public double? Rate { get; init; }

    /// <summary>The heading of a counter that tells the time if no column does, and the count at which it starts again.</summary>
    public (string Heading, double Cycle)? Counter { get; init; }

    /// <summary>What to do about an export that has too few samples for an ERP.</summary>
    public string? AdviceIfSlow { get; init; }
}
