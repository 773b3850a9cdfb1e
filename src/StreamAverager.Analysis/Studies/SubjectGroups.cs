using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>The group of each subject. One whose group is empty or NA is in none.</summary>
public sealed class SubjectGroups(string source, IReadOnlyDictionary<string, string?> groups)
{
    /// <summary>In alphabetical order, as R has them.</summary>
    public IReadOnlyList<string> Names { get; } = [.. groups.Values.OfType<string>().Distinct().Order(StringComparer.OrdinalIgnoreCase)];

    /// <summary>Reads a table with the columns Subject and Group, or group_member as in the R package.</summary>
    public static SubjectGroups Read(string path)
    {
        using var table = TableReader.Open(path);
        var subject = table.Find("Subject") is null && table.Find("set", "participant_id") is { } other ? other : table.Require("Subject");
        var group = table.Find("group_member") ?? table.Require("Group");
        var groups = new Dictionary<string, string?>();
        while (table.Read())
        {
            var (name, member) = (table.Name(subject), table.Text(group) is not ("" or "NA") and var text ? text : null);
            if (!groups.TryAdd(name, member) && groups[name] != member)
                throw table.Error($"subject '{name}' was given another group earlier. Keep one.");
        }

        return groups.Values.Any(name => name is not null)
            ? new SubjectGroups(path, groups)
            : throw new InputException($"{path} puts nobody in a group. Give each subject a row.");
    }

    /// <summary>Everyone who is listed in a group.</summary>
    internal IEnumerable<string> All(string group) => groups.Where(subject => subject.Value == group).Select(subject => subject.Key);

    /// <summary>What the table calls a set: its name, its path or file, or as in BIDS the start of its name.</summary>
    internal string Spelled(string name, string path) =>
        new[] { name, path, Path.GetFileName(path), name.Split('_', '/')[0] }.FirstOrDefault(groups.ContainsKey, name);

    /// <summary>Those of the subjects who are in a group. One who is not listed at all may be misspelt, and is refused.</summary>
    internal IReadOnlyList<string> Members(string group, IReadOnlyList<string> subjects)
    {
        if (!Names.Contains(group))
            throw new InputException($"{source} has no group '{group}'. {Spelling.Hint(group, Names)}");
        return subjects.Except(groups.Keys).ToList() is [_, ..] unlisted
            ? throw new InputException($"{source} does not list {Spelling.List(unlisted)}. Add each, with an empty group to leave one out.")
            : [.. subjects.Where(subject => groups[subject] == group)];
    }
}
