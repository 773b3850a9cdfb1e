using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>Where a study's records are, and which of them to take.</summary>
/// <param name="Paths">Tables of records, or ERP sets and ERPLAB files, one for each subject, or folders of those.</param>
public sealed record PerpInput(IReadOnlyList<string> Paths)
{
    /// <summary>A file with one more path on each line.</summary>
    public string? List { get; init; }

    /// <summary>The tasks to take; none for all.</summary>
    public IReadOnlyList<string> Tasks { get; init; } = [];

    /// <summary>The electrodes to leave out, in any letter case.</summary>
    public IReadOnlyList<string> Exclude { get; init; } = [];

    /// <summary>Whether a table's Time is in milliseconds.</summary>
    public bool Milliseconds { get; init; }

    /// <summary>The files that <see cref="Read"/> opens.</summary>
    public List<string> Expand() => Expand(warn: null);

    /// <exception cref="InputException">A file cannot be read, or the records do not make a study.</exception>
    public PerpData Read()
    {
        var study = new PerpDataBuilder(this);
        var paths = Expand(warning => study.Warn(warning));
        var tasks = new List<string>();
        ErpSet? first = null;
        study.Warn(ErpSetPaths.Doubts(paths));
        foreach (var (path, subject) in paths.Zip(PathNames.Shortest(paths, '/')))
        {
            if (!ErpSetFile.IsFif(path) && !ErpSetFile.IsOne(path))
            {
                PerpTable.Read(path, this, study);
                continue;
            }

            var set = ErpSetFile.Read(path);
            Add(set, subject, tasks, study);
            if ((first ??= set).Unit != set.Unit)
                throw new InputException($"{path} is in '{set.Unit}' and {first.Source} in '{first.Unit}'. Scores need one unit.");
            if (set.Members.Count > 1 && paths.Count > 1)
                study.Warn($"{path} is a grand average, and counts here as one more subject.");
        }

        if (Milliseconds && first is not null)
            study.Warn("--milliseconds is for tables. It has no effect on ERP sets, whose unit of time is known.");
        return study.Build();
    }

    private List<string> Expand(Action<string>? warn) => Paths.Count > 0 || List is not null
        ? ErpSetPaths.Expand(Paths, List, warn)
        : throw new InputException("No data was given. Name a table of records, or ERP sets, or a folder of them.");

    private static void Add(ErpSet set, string subject, List<string> tasks, PerpDataBuilder study)
    {
        if (set.Axis.Kind != AxisKind.Time)
            throw new InputException($"{set.Source} holds {set.Axis}. Principal ERPs need averages over time.");
        var places = ErpMatching.Merge(tasks, [.. set.Conditions.Select(condition => condition.Name)]);
        foreach (var (condition, place) in set.Conditions.Zip(places))
        {
            var waves = condition.IsNull ? [] : Waves.Transpose([.. condition.Mean.Chunk(set.Channels.Count)]);
            study.Add(subject, tasks[place], set.Axis.Points, set.Channels.Zip(waves));
        }
    }
}
