namespace StreamAverager.Formats;

/// <summary>Turns the ways in which people name ERP sets into one path for each.</summary>
public static class ErpSetPaths
{
    private const int MostListCharacters = 1 << 20, MostDepth = 5;

    /// <param name="arguments">Files, folders, and names with * or ?, which Windows shells leave as they are.</param>
    /// <param name="listFile">A file with one more of those on each line.</param>
    /// <param name="warn">Hears of files that are passed over, and of a subfolder that has no set where the others have one.</param>
    /// <exception cref="InputException">There is no set, or one is named twice.</exception>
    public static List<string> Expand(IEnumerable<string> arguments, string? listFile = null, Action<string>? warn = null)
    {
        var named = arguments.Concat(listFile is null ? [] : Listed(listFile)).SelectMany(name => FilesOf(name, warn)).ToList();
        if (named.GroupBy(Identity).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            var alias = twice.Last() == twice.First() ? "" : $", also as {twice.Last()}";
            throw new InputException($"{twice.First()} is named twice{alias}, and would count twice. Remove one.");
        }

        // A shell's * names both files of a set.
        var paths = named.Select(Sidecar.TableOf).DistinctBy(Identity).ToList();
        return paths.Count > 0 ? paths : throw new InputException(
            listFile is null
                ? "No ERP set was given. Name their files, or a folder of them."
                : $"{listFile} names no ERP set. Put one path on each line.");
    }

    /// <summary>A reset or a restart leaves s01-1.csv beside s01.csv, and their folder would give that participant twice.</summary>
    public static IEnumerable<string> Doubts(IReadOnlyList<string> paths) =>
        from path in paths
        let numbered = Files.NumberedAfter(path).First()
        where paths.Contains(numbered)
        select $"{numbered} is named like a part of {path} that a reset or a restart left. The two count as different participants.";

    private static string Identity(string path) => File.Exists(path) ? PathNames.Real(path) : Path.GetFullPath(path);

    private static List<string> FilesOf(string name, Action<string>? warn)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Contains('\0'))
            throw new InputException("The name of an ERP set is empty or is not text. Give the path of a file or a folder.");
        var (isFolder, passed) = (Directory.Exists(name), new List<string>());
        if (!isFolder && !PathNames.IsPattern(name))
            return [name];

        var sets = SetsUnder(isFolder ? PathNames.In(name) : PathNames.Matching(name), MostDepth, passed, warn);
        if (sets is [])
        {
            throw new InputException(isFolder
                ? $"The folder {name} holds no ERP set: no CSV or FIF file of averages and no .erp file."
                : $"No ERP set matches '{name}'.");
        }

        if (passed.Count > 0)
            warn?.Invoke($"Passed over, as they do not look like sets of this study: {Spelling.List(passed)}. If one is, name it.");
        return sets;
    }

    // The sets among some files and folders, or else those in the folders.
    private static List<string> SetsUnder(IEnumerable<string> entries, int depth, List<string> passed, Action<string>? warn)
    {
        var byKind = entries.ToLookup(Directory.Exists);
        var (sets, strays) = ErpSetFolder.Sort([.. byKind[false]]);

        // A participant's folder is expected to have logs and recordings too.
        passed.AddRange(strays.Where(stray => depth == MostDepth || ErpSetFolder.MayBeSet(stray)));
        if (sets.Count > 0 || depth == 0)
            return sets;

        var folders = byKind[true].ToList()
            .ConvertAll(folder => (Name: folder, Sets: SetsUnder(PathNames.In(folder), depth - 1, passed, warn: null)));
        sets = [.. folders.SelectMany(folder => folder.Sets)];
        if (sets.Count > 1 && folders.Where(folder => folder.Sets is []).Select(folder => folder.Name).ToList() is [_, ..] bare)
            warn?.Invoke($"There is no ERP set in {Spelling.List(bare)}. If that is a participant, they are left out.");
        return sets;
    }

    // As in ERPLAB, # starts a comment and paths start at the working directory. What is not there is looked for beside the list.
    private static IEnumerable<string> Listed(string listFile) =>
        from line in TextFile.ReadAll(listFile, MostListCharacters).ReplaceLineEndings("\n").Split('\n')
        let whole = Bare(line)
        let name = Path.Exists(whole) || Path.Exists(Beside(listFile, whole)) ? whole : Bare(line.Split('#')[0])
        where name is not ""
        select Path.Exists(name) || !Path.Exists(Beside(listFile, name)) ? name : Beside(listFile, name);

    private static string Bare(string line) => line.Trim().Trim('"');

    private static string Beside(string file, string name) => Path.Combine(Path.GetDirectoryName(file) ?? "", name);
}
