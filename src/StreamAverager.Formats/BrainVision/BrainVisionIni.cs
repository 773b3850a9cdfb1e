using System.Globalization;

namespace StreamAverager.Formats;

/// <summary>The sections of <c>key=value</c> lines that make up a BrainVision header or marker file.</summary>
internal sealed class BrainVisionIni
{
    private const int MostCharacters = 64 << 20;

    private readonly List<(string Section, Entry Entry)> _entries = [];

    /// <summary>Both code pages, ANSI and UTF-8, are told from the bytes, since editors change them and leave the declaration.</summary>
    public BrainVisionIni(string path)
    {
        Path = path;
        var (section, number) = ("", 0);
        using var lines = new StringReader(TextFile.ReadAll(path, MostCharacters));
        while (lines.ReadLine()?.Trim() is { } line)
        {
            number++;
            if (line is ['[', .. var name, ']'])
                section = name.Trim();
            else if (line is not [';', ..] && line.IndexOf('=') is > 0 and var equals)
                _entries.Add((section, new Entry(line[..equals].TrimEnd(), line[(equals + 1)..].TrimStart(), number)));
        }
    }

    public string Path { get; }

    /// <summary>The comma-separated fields of a value, padded with empty ones. A comma within one is written \1.</summary>
    public static string[] Fields(Entry entry, int least) =>
        [.. entry.Value.Split(',', StringSplitOptions.TrimEntries).Select(field => field.Replace(@"\1", ",")),
            .. Enumerable.Repeat("", least)];

    public IEnumerable<Entry> In(string section) =>
        _entries.Where(entry => entry.Section.Equals(section, StringComparison.OrdinalIgnoreCase)).Select(entry => entry.Entry);

    public Entry? Find(string section, string key) =>
        In(section).FirstOrDefault(entry => entry.Key.Equals(key, StringComparison.OrdinalIgnoreCase) && entry.Value is not "");

    /// <summary>A value that must be one of some words. The first is the default.</summary>
    public string Choice(string section, string key, params string[] words) => Find(section, key) is not { } entry ? words[0]
        : Array.Find(words, word => word.Equals(entry.Value, StringComparison.OrdinalIgnoreCase))
        ?? throw Error(entry, $"{key} is '{entry.Value}', and only {string.Join(" or ", words)} can be read.");

    public long? Whole(string section, string key, long least, long most) => Find(section, key) is not { } entry ? null
        : long.TryParse(entry.Value, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most ? value
        : throw Error(entry, Invariant($"{key} is '{entry.Value}', and must be a whole number from {least} to {most}."));

    public InputException Error(Entry entry, string message) => new(Invariant($"{Path}, line {entry.Line}: {message}"));

    public InputException Lacks(string what) => new($"{Path} does not give {what}. Is the header complete?");

    internal sealed record Entry(string Key, string Value, int Line);
}
