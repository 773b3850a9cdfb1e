using System.Text.RegularExpressions;

namespace StreamAverager.Formats;

/// <summary>Sorts the files of one folder into ERP sets and strays.</summary>
internal static partial class ErpSetFolder
{
    private static readonly string[] SetEndings = [".csv", ".erp", "-ave.fif", "_ave.fif", ".fif"];

    // A session and a batch always leave these beside their sets, and a warning that always comes is not read.
    [GeneratedRegex(@"^((summary|trials)\.csv|(session|batch)\.json|graph\.yaml|log\.txt|report\.html|raw(-[0-9]+)?\.xdf)$")]
    private static partial Regex OwnFile { get; }

    /// <summary>One path for each set, and the files that belong to none and that no session or batch wrote.</summary>
    public static (List<string> Sets, List<string> Strays) Sort(IReadOnlyList<string> files)
    {
        var isOne = Files.ReadEach(files, path => MayBeSet(path) && ErpSetFile.IsOne(path));
        var averages = files.Where((path, i) => isOne[i] || IsDamagedSet(path)).ToList();
        var expected = files.Except(averages).Where(path => OwnFile.IsMatch(Path.GetFileName(path))).ToList();
        if (averages.FindAll(IsTable) is [var table] && IsSideTable(table, averages.FindAll(path => !IsTable(path))))
            averages.Remove(table);

        // A run that wrote s1.csv, s1.erp and s1-ave.fif is still one participant, and the CSV tells most.
        List<string> sets = [.. averages.OrderBy(ErpSetFile.IsFif).DistinctBy(Stem).Order(StringComparer.Ordinal)];

        // Maps cannot be averaged with waves, so they count only where there are no others.
        if (sets is [])
            sets = [.. files.Where(path => IsTable(path) && FileKinds.Of(path) == FileKind.Maps).Order(StringComparer.Ordinal)];
        return (sets, [.. files.Except(averages).Except(expected).Except(sets.SelectMany(ErpSetFile.FilesOf))]);
    }

    /// <summary>Whether a file's name leaves it open that it is a set.</summary>
    public static bool MayBeSet(string path) => FileStart.ExtensionOf(path) is ".erp" or ".csv" or ".fif";

    private static string Stem(string path) => Without(Without(path, ".gz"), SetEndings);

    private static string Without(string path, params string[] endings) =>
        path[..^(Array.Find(endings, ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase))?.Length ?? 0)];

    private static bool IsTable(string path) => FileStart.ExtensionOf(path) is ".csv";

    // A damaged set must be refused, and not passed over, so its name or its JSON is enough.
    private static bool IsDamagedSet(string path) => MayBeSet(path)
        && (Path.GetFileName(path).Contains("ave.fif", StringComparison.OrdinalIgnoreCase)
            || (IsTable(path) && ErpSidecar.Kind.IsAt(Sidecar.PathOf(path)) && FileKinds.Of(path) == FileKind.Unknown));

    /// <summary>
    /// Whether the only table among other programs' sets is a summary or a note, and no participant: no run wrote it, since it has no
    /// JSON, and it has neither their channels nor any of their conditions.
    /// </summary>
    private static bool IsSideTable(string table, List<string> others)
    {
        if (others.Count < 2 || File.Exists(Sidecar.PathOf(table)) || others.Exists(other => Stem(other) == Stem(table)))
            return false;
        try
        {
            var (own, usual) = (ErpSetFile.Read(table), ErpSetFile.Read(others[0]));
            return ErpMatching.Difference(own.Channels, usual.Channels) is not null
                && ErpMatching.Order(Names(own), Names(usual)).All(place => place < 0);
        }
        catch (InputException)
        {
            // Reading the sets will come to the same mistake.
            return false;
        }

        static string[] Names(ErpSet set) => [.. set.Conditions.Select(condition => condition.Name)];
    }
}
