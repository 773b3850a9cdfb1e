using StreamAverager.Analysis;

namespace StreamAverager.Monitor;

/// <summary>What <c>report</c> shows: one set, or a grand average followed by its sets.</summary>
/// <param name="Sets">The first is the one that the page opens with.</param>
/// <param name="Warnings">What reading and averaging had to say.</param>
/// <param name="WarnRejected">The percentage of rejected epochs above which a set is marked.</param>
internal sealed record SetReport(IReadOnlyList<SetView> Sets, IReadOnlyList<string> Warnings, double WarnRejected)
{
    // Beyond this many values in all, the bands of the single sets would make the file too large to send.
    private const long MostValuesWithBands = 1 << 20;

    /// <summary>The cluster test of the sets, if one was asked for.</summary>
    public TestView? Test { get; init; }

    /// <exception cref="InputException">A file cannot be read, or the sets do not fit together.</exception>
    public static SetReport Of(
        IReadOnlyList<string> paths, StudyOptions reading, GrandAverageOptions options, ClusterOptions? testing, CancellationToken stop)
    {
        var locs = reading.Positions;
        if (paths.FirstOrDefault(MeanTable.IsOne) is { } table)
        {
            return paths.Count == 1 && testing is null && reading is { Waves: [], Lateral: null }
                ? new([OfMeans(table, locs)], [], options.WarnRejected)
                : throw new InputException(
                    $"{table} is a table of means, which cannot be averaged with other files, tested or given waves. Report it alone.");
        }

        var study = Study.Read(paths, reading, stop);
        var test = testing is null ? null : ClusterTest.Of(study, testing, stop);
        study = testing is null ? study : study.WithWave(testing.Of);
        if (study.Sets is [var only])
            return new([SetView.Of(only.Source, only, locs)], study.Warnings, options.WarnRejected);

        var grand = GrandAverage.OfStudy(study, options);
        var keepsBands = study.Sets.Sum(set => set.Conditions.Sum(condition => (long)condition.Mean.Length)) <= MostValuesWithBands;
        var members = study.Aligned(options.AllowMissingChannels)
            .Select(set => SetView.Of(set.Source, keepsBands ? set : WithoutBands(set), locs));
        return new(
            [SetView.Of("Grand average", grand.Set, locs), .. members], [.. grand.Warnings, .. test?.Warnings ?? []], options.WarnRejected)
        {
            Test = test is null ? null : TestView.Of(test),
        };
    }

    /// <summary>Writes the page. It is for sharing, so it leaves out the folder that all its files are in.</summary>
    public void Write(TextWriter output)
    {
        var files = Sets.Skip(Sets.Count > 1 ? 1 : 0).Select(set => set.Averages.Name).ToList();
        var shared = files.Aggregate((start, file) => start[..start.AsSpan().CommonPrefixLength(file)]);
        var folder = shared[..^Path.GetFileName(shared).Length];
        var page = this with
        {
            Sets = [.. Sets.Select(set => set with
            {
                Averages = set.Averages with { Name = Shorten(set.Averages.Name) },
                Notes = [.. set.Notes.Select(note => note with { Text = Shorten(note.Text) })],
            })],
            Warnings = [.. Warnings.Select(Shorten)],
        };
        var title = files is [var only] ? Shorten(only) : Invariant($"Grand average of {files.Count} sets");
        ReportPage.Write(output, title, "report.js", page);

        string Shorten(string text) => folder.Length > 1 ? text.Replace(folder, "", StringComparison.Ordinal) : text;
    }

    private static ErpSet WithoutBands(ErpSet set) =>
        set with { Conditions = [.. set.Conditions.Select(condition => condition with { Low = [], Up = [] })] };

    // Whole numbers are more likely samples or milliseconds than seconds, and the table does not say which.
    private static SetView OfMeans(string path, LocsFile? locs)
    {
        var view = SetView.Of(path, MeanTable.Read(path), locs) with { Trials = [] };
        var axis = view.Averages.Axis;
        return axis.Name is "time" && axis.Points.All(double.IsInteger)
            ? view with { Averages = view.Averages with { Axis = axis with { Unit = "" } } }
            : view;
    }
}

/// <summary>One set of a report.</summary>
internal sealed record SetView(
    AveragesView Averages,
    IReadOnlyList<TrialsView> Trials,
    double RejectedPercent,
    IReadOnlyList<QualityView> Quality,
    string? Graph,
    IReadOnlyList<string> Overrides,
    IReadOnlyList<BoxNote> Notes,
    IReadOnlyDictionary<string, long> Repaired)
{
    public static SetView Of(string name, ErpSet set, LocsFile? locs) => OfShortened(name, ConditionNames.Shorten(set), locs);

    private static SetView OfShortened(string name, ErpSet set, LocsFile? locs) => new(
        AveragesView.Of(name, set with { Conditions = [.. set.Conditions.Select(c => c with { Error = [] })] }, Montage.Of(set, locs)),
        [.. set.Conditions.Select(condition => new TrialsView(condition.Name, condition.Accepted, condition.Rejected, condition.Dropped))],
        set.RejectedPercent,
        [
            .. from condition in set.Conditions
               from measure in condition.Quality
               where measure.Windows.Count > 0
               let values = Series.ColumnsOf(measure.Values, set.Channels.Count) ?? []
               select new QualityView(condition.Name, measure.Name, measure.Combined, measure.Windows, values),
        ],
        set.Graph,
        set.Overrides,
        set.Notes,
        set.Repaired);
}

/// <summary>A data-quality measure, with a series of its windows for each channel.</summary>
internal sealed record QualityView(
    string Condition, string Measure, string? Combined, IReadOnlyList<QualityWindow> Windows, Series[] Values);
