using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>The average of several ERP sets, such as those of a study's participants.</summary>
public sealed class GrandAverage
{
    private GrandAverage(ErpSet set, IReadOnlyList<string> warnings) => (Set, Warnings) = (set, [.. warnings.Distinct()]);

    /// <summary>The channels, in the first set's order.</summary>
    public IReadOnlyList<string> Channels => Set.Channels;

    /// <summary>The times, or frequencies or features.</summary>
    public Axis Axis => Set.Axis;

    /// <summary>The conditions, in the order in which the sets have them.</summary>
    public IReadOnlyList<string> Conditions => [.. Set.Conditions.Select(condition => condition.Name)];

    /// <summary>What someone who uses the result should know, such as that a set has a null bin.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The whole of it, with counts and data quality.</summary>
    public ErpSet Set { get; }

    /// <summary>Averages ERP sets and ERPLAB .erp files, matching their channels and conditions by name.</summary>
    /// <param name="paths">The files, or folders of them.</param>
    /// <param name="options">By default, each set counts once.</param>
    /// <param name="stop">Ends the reading early.</param>
    /// <exception cref="InputException">A file cannot be read, or the sets do not fit together.</exception>
    public static GrandAverage Of(IEnumerable<string> paths, GrandAverageOptions? options = null, CancellationToken stop = default)
    {
        var (chosen, warnings) = (options ?? new(), new List<string>());
        var study = Study.Read(ErpSetPaths.Expand(paths, warn: warnings.Add), new() { SkipsEmpty = chosen.SkipsNull }, stop);
        return Combine(study, chosen, warnings);
    }

    /// <summary>Averages the sets of a study.</summary>
    /// <exception cref="InputException">They do not fit together.</exception>
    public static GrandAverage OfStudy(Study study, GrandAverageOptions options) => Combine(study, options, []);

    /// <summary>Pools one person's runs, so that each epoch counts once and the errors are those across all the epochs.</summary>
    /// <exception cref="InputException">They do not fit together, or are not averages of epochs.</exception>
    public static GrandAverage OfRuns(Study runs)
    {
        List<string> warnings = [.. runs.WarningsAsRuns];
        return new(new RunMerger(runs.Sets, warnings.Add).Merge(), warnings);
    }

    /// <summary>One condition at one channel.</summary>
    /// <exception cref="InputException">There is no such condition or channel.</exception>
    public GrandWaveform Waveform(string condition, string channel)
    {
        var average = Set.Conditions[ErpMatching.Find("condition", condition, Conditions)];
        var column = ErpMatching.Find("channel", channel, Channels);
        return new GrandWaveform(Column(average.Mean), Column(average.Error), average.Sets ?? 0, average.Count);

        double[] Column(double[] matrix) => [.. matrix.Where((_, at) => at % Channels.Count == column)];
    }

    /// <summary>Where each waveform that has epochs is furthest from zero.</summary>
    public IEnumerable<GrandPeak> Peaks() =>
        from average in Set.Conditions
        where !average.IsNull
        let noise = average.Quality.FirstOrDefault(measure => measure is { Name: QualityMeasure.BaselineSd, Combined: null })
        from channel in Channels.Index()
        let row = Enumerable.Range(0, Axis.Count).Where(row => Axis.Grid?.IsSoundPower(row) != false)
            .MaxBy(row => Math.Abs(average.Mean[(row * Channels.Count) + channel.Index]))
        let at = (row * Channels.Count) + channel.Index
        select new GrandPeak(
            average.Name, channel.Item, average.Sets
                ?? Set.Runs.Count, average.Count, average.Mean[at], Axis.Points[row], average.Error[at],
            noise?.Values[channel.Index] ?? double.NaN);

    /// <summary>Saves it by the extension: an ERP set for .csv, ERPLAB's .erp, MNE's .fif, and ERPLAB's text export for .txt.</summary>
    /// <param name="path">The file to replace.</param>
    /// <param name="channelsInRows">Whether a row of the text export is a channel, or else a time point.</param>
    /// <exception cref="InputException">The extension is another, or some other JSON has the name that the set needs.</exception>
    public void Save(string path, bool channelsInRows = true) => Output(path, channelsInRows).Write();

    /// <summary>The files that saving under this name replaces, and the saving itself.</summary>
    public (IReadOnlyList<string> Files, Action Write) Output(string path, bool channelsInRows) => ExtensionOf(path) switch
    {
        _ when Directory.Exists(path) =>
            throw new InputException($"{path} is a folder. Name a file, such as {Path.Combine(path, "grand.csv")}."),
        ".csv" => (ErpSetFile.FilesOf(path), () => SaveSet(path)),
        ".erp" => ([path], () => ErplabWriter.Write(path, Set)),
        ".fif" => ([path], () => FifAverageWriter.Write(path, Set)),
        ".txt" => (ErplabText.PathsOf(path, Set), () => ErplabText.Write(path, Set, channelsInRows)),
        _ => throw new InputException(
            $"'{path}' does not say what to write. "
            + "End it with .csv for an ERP set, .erp for ERPLAB, -ave.fif for MNE, or .txt for ERPLAB's text export."),
    };

    /// <summary>Averages sets that have been read.</summary>
    internal static GrandAverage OfSets(IReadOnlyList<ErpSet> sets, GrandAverageOptions options) =>
        OfStudy(Study.Of(sets, new(), []), options);

    private static GrandAverage Combine(Study study, GrandAverageOptions options, List<string> warnings)
    {
        if (options.Confidence is not (> 0 and < 1))
            throw new ArgumentOutOfRangeException(nameof(options), "Confidence must be within 0 to 1.");

        warnings.AddRange(study.Warnings);
        var set = ChannelGroups.Combine(study.Sets, options, warnings.Add);
        return new(set, warnings);
    }

    private static string ExtensionOf(string path) => Path.GetExtension(path).ToLowerInvariant();

    private void SaveSet(string path)
    {
        ErpSetFile.Json.CheckRoomAt(Sidecar.PathOf(path));
        ErpSetFile.Write(path, Set);
    }
}
