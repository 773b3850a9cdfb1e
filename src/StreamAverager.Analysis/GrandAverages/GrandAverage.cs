using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>One condition of a grand average at one channel, with a value for each point of the axis.</summary>
/// <param name="Mean">The grand average; empty if no set has epochs of the condition.</param>
/// <param name="Error">Its standard error across the sets; NaN for one set.</param>
/// <param name="Sets">How many sets contribute.</param>
/// <param name="Epochs">The epochs behind them.</param>
public sealed record GrandWaveform(IReadOnlyList<double> Mean, IReadOnlyList<double> Error, int Sets, long Epochs);

/// <summary>The average of several ERP sets, such as those of a study's participants.</summary>
public sealed class GrandAverage
{
    private GrandAverage(ErpSet set, IReadOnlyList<string> warnings) => (Set, Warnings) = (set, warnings);

    /// <summary>The channels, in the first set's order.</summary>
    public IReadOnlyList<string> Channels => Set.Channels;

    /// <summary>The times, or frequencies or features.</summary>
    public Axis Axis => Set.Axis;

    /// <summary>The conditions, in the order in which the sets have them.</summary>
    public IReadOnlyList<string> Conditions => [.. Set.Conditions.Select(condition => condition.Name)];

    /// <summary>What someone who uses the result should know, such as that a set has a null bin.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal ErpSet Set { get; }

    /// <summary>Averages ERP sets and ERPLAB .erp files, matching their channels and conditions by name.</summary>
    /// <param name="paths">The files, or folders of them.</param>
    /// <param name="options">By default, each set counts once.</param>
    /// <exception cref="InputException">A file cannot be read, or the sets do not fit together.</exception>
    public static GrandAverage Of(IEnumerable<string> paths, GrandAverageOptions? options = null)
    {
        var warnings = new List<string>();
        return Of(ErpSetPaths.Expand(paths).ConvertAll(path => ErpSetFile.Read(path, warnings.Add)), options ?? new(), warnings);
    }

    /// <summary>One condition at one channel.</summary>
    /// <exception cref="InputException">There is no such condition or channel.</exception>
    public GrandWaveform Waveform(string condition, string channel)
    {
        var (average, column) = (Set.Conditions[Find("condition", condition, Conditions)], Find("channel", channel, Channels));
        return new GrandWaveform(Column(average.Mean), Column(average.Error), average.Sets ?? 0, average.Count);

        double[] Column(double[] matrix) => [.. matrix.Where((_, at) => at % Channels.Count == column)];
    }

    /// <summary>Saves it by the extension: an ERP set for .csv, ERPLAB's file for .erp, and ERPLAB's text export for .txt.</summary>
    /// <param name="path">The file to replace.</param>
    /// <param name="channelsInRows">Whether a row of the text export is a channel, or else a time point.</param>
    /// <exception cref="InputException">The extension is another.</exception>
    public void Save(string path, bool channelsInRows = true) => Output(path, channelsInRows).Write();

    /// <summary>Averages sets that have been read. Messages call each by its <see cref="ErpSet.Source"/>.</summary>
    internal static GrandAverage Of(IReadOnlyList<ErpSet> sets, GrandAverageOptions options, IEnumerable<string>? earlierWarnings = null)
    {
        if (options.Confidence is not (> 0 and < 1))
            throw new InputException(Invariant($"The confidence must be above 0 and below 1, such as 0.95, not {options.Confidence}."));
        List<string> warnings = [.. earlierWarnings ?? []];
        return new GrandAverage(new GrandAverager(SetAlignment.Align(sets, warnings.Add), options, warnings.Add).Combine(), warnings);
    }

    /// <summary>The files that saving under this name replaces, and the saving itself.</summary>
    internal (IReadOnlyList<string> Files, Action Write) Output(string path, bool channelsInRows) => ExtensionOf(path) switch
    {
        _ when Directory.Exists(path) =>
            throw new InputException($"{path} is a folder. Name a file, such as {Path.Combine(path, "grand.csv")}."),
        ".csv" => (ErpSetFile.FilesOf(path), () => ErpSetFile.Write(path, Set)),
        ".erp" => ([path], () => ErplabWriter.Write(path, Set)),
        ".txt" => (ErplabText.PathsOf(path, Set), () => ErplabText.Write(path, Set, channelsInRows)),
        _ => throw new InputException(
            $"'{path}' does not say what to write. End it with .csv for an ERP set, .erp for ERPLAB, or .txt for ERPLAB's text export."),
    };

    private static string ExtensionOf(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static int Find(string kind, string name, IReadOnlyList<string> names) =>
        ErpMatching.Order(names, [name]) is [>= 0 and var index]
            ? index
            : throw new InputException($"There is no {kind} '{name}'. {Spelling.Hint(name, names)}");
}
