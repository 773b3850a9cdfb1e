using StreamAverager.Analysis;

namespace StreamAverager.Monitor;

/// <summary>An HTML page that holds its data and its scripts, and so can be sent as one file.</summary>
public sealed class Report
{
    private readonly Action<TextWriter> _write;

    private Report(Action<TextWriter> write, IReadOnlyList<string> warnings) => (_write, Warnings) = (write, warnings);

    /// <summary>What making it had to say.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The report of one ERP set, of a table of means, or of a grand average and its sets.</summary>
    /// <exception cref="InputException">A file cannot be read, or the sets do not fit together.</exception>
    public static Report OfSets(IReadOnlyList<string> paths, GrandAverageOptions options, LocsFile? locs) =>
        OfStudy(paths, new() { Positions = locs, SkipsEmpty = options.SkipsNull }, options, test: null, CancellationToken.None);

    /// <summary>The same with added waves, and with the clusters of a test if there is one.</summary>
    /// <exception cref="InputException">A file cannot be read, or the sets do not fit together or the test.</exception>
    public static Report OfStudy(
        IReadOnlyList<string> paths, StudyOptions study, GrandAverageOptions options, ClusterOptions? test, CancellationToken stop)
    {
        var report = SetReport.Of(paths, study, options, test, stop);
        return new(report.Write, report.Warnings);
    }

    /// <summary>
    /// The report of principal ERPs. Without the table of <c>perp select</c> at <paramref name="sweep"/>, it sweeps again.
    /// </summary>
    /// <exception cref="InputException">The basis or the groups do not fit the study.</exception>
    public static Report OfPerps(
        PerpData data, PerpBasis basis, SubjectGroups? groups, LocsFile? locs, string? sweep, PerpSettings settings,
            Action<string> progress)
    {
        var most = Math.Max(PerpSweep.DefaultMost, basis.Names.Count + 2);
        var view = sweep is not null ? SweepView.Read(sweep)
            : data.Subjects.Count < 2 ? null
            : SweepView.Of(PerpSweep.Run(data, PerpSweep.Split(data, settings.Seed), settings, most, progress));
        return new(new PerpReport(data, basis, groups, locs) { Sweep = view }.Write, []);
    }

    /// <summary>Writes the page.</summary>
    public void Write(TextWriter output) => _write(output);
}
