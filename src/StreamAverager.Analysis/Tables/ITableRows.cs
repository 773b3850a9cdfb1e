namespace StreamAverager.Analysis;

/// <summary>A table that is read once, a row at a time.</summary>
internal interface ITableRows : IDisposable
{
    /// <summary>What messages call the table.</summary>
    string Name { get; }

    /// <summary>What <see cref="Position"/> counts: line or row.</summary>
    string PositionName { get; }

    int Position { get; }

    IReadOnlyList<string> Columns { get; }

    bool Read();

    /// <summary>The cell as it is spelled; empty for a missing value.</summary>
    ReadOnlySpan<char> Span(int column);

    /// <summary>The cell as a label.</summary>
    string Text(int column);

    bool TryNumber(ReadOnlySpan<char> cell, out double value);
}
