using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>How ERP sets become a <see cref="Study"/>.</summary>
public sealed record StudyOptions
{
    /// <summary>Conditions to add to each set, such as <c>P3=target - standard</c>. Each may use those before it.</summary>
    public IReadOnlyList<string> Waves { get; init; } = [];

    /// <summary>The conditions with the stimulus on the left and on the right, from which <c>contra</c> and <c>ipsi</c> are made.</summary>
    public (string Left, string Right)? Lateral { get; init; }

    /// <summary>The electrodes' positions, where their labels do not give them.</summary>
    public LocsFile? Positions { get; init; }

    /// <summary>Whether a set without any average is left out with a warning, and not refused.</summary>
    public bool SkipsEmpty { get; init; }

    /// <summary>The default of a box type's setting. With it, graphs that differ only in spelling one out are known to be alike.</summary>
    public Func<string, string, string?>? DefaultOf { get; init; }
}
