using StreamAverager.Analysis;

namespace StreamAverager.Cli;

/// <summary>The options that say which ERP sets a command works on, and which waves to add to each.</summary>
internal sealed class SetOptions
{
    private readonly Argument<string[]> _sets = new("SET") { Description = "ERP sets, .erp or -ave.fif files, or folders of them." };
    private readonly Option<string> _list = CommonOptions.List();
    private readonly Option<string> _locs = MonitorOptions.Locs();

    private readonly Option<string[]> _waves = new("--wave")
    {
        Description = "Add a condition to each set, as in \"P3=target - standard\". May be repeated.",
        HelpName = "NAME=FORMULA",
    };

    private readonly Option<string> _lateral = new("--lateral")
    {
        Description = "Add contra and ipsi for mirrored electrodes, from the conditions with the stimulus on each side.",
        HelpName = "LEFT,RIGHT",
    };

    public SetOptions(Command command, bool withWaves = true, string? description = null)
    {
        _sets.Description = description ?? _sets.Description;
        command.Add(_sets);
        command.AddAll(withWaves ? [_list, _waves, _lateral, _locs] : [_list]);
    }

    /// <summary>For a command that would otherwise refuse a set without any average.</summary>
    public static Option<bool> ExcludeEmpty() => new("--exclude-null") { Description = "Leave out a set in which no epoch was averaged." };

    public static Option<bool> MissingChannels() =>
        new("--allow-missing-channels") { Description = "Average each channel over the sets that have it." };

    /// <summary>One path for each set.</summary>
    public List<string> Paths(ParseResult call, Terminal terminal) =>
        ErpSetPaths.Expand(call.GetValue(_sets) ?? [], call.GetValue(_list), warning => terminal.Warn(warning));

    /// <summary>All that the command reads, which its output may not replace.</summary>
    public string?[] FilesOf(ParseResult call, List<string> paths) =>
        [.. paths.SelectMany(ErpSetFile.FilesOf), call.GetValue(_list), call.GetValue(_locs)];

    public StudyOptions Read(ParseResult call, bool skipsEmpty)
    {
        var catalog = new Lazy<BoxCatalog>(() => Plugins.Catalog(null));
        return new()
        {
            Waves = call.GetValue(_waves) ?? [],
            Lateral = call.GetValue(_lateral)?.Split(',', StringSplitOptions.TrimEntries) switch
            {
                null => null,
                [not "" and var left, not "" and var right] => (left, right),
                _ => throw new InputException($"--lateral must name two conditions, as in left,right, not '{call.GetValue(_lateral)}'."),
            },
            Positions = MonitorOptions.ReadLocs(call, _locs),
            SkipsEmpty = skipsEmpty,
            DefaultOf = (type, setting) => catalog.Value.DefaultOf(type, setting),
        };
    }
}
