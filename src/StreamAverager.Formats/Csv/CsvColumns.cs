namespace StreamAverager.Formats;

/// <summary>The part that each column plays in a CSV recording.</summary>
internal sealed class CsvColumns
{
    private static readonly string[] TimeNames = ["time", "times", "timestamp", "timestamps", "lsltimestamp", "t"];
    private static readonly string[] MarkerNames = ["marker", "markers", "marker0", "event", "events"];
    private static readonly string[] TriggerNames = ["trigger", "triggers", "trig", "stim", "status"];

    private static readonly (string Name, double PerSecond)[] TimeUnits =
        [("", 1), ("s", 1), ("sec", 1), ("seconds", 1), ("ms", 1e3), ("msec", 1e3), ("milliseconds", 1e3), ("us", 1e6), ("ns", 1e9)];

    public CsvColumns(TableReader table)
    {
        var names = table.Columns
            .Select(name => string.Concat(name.Replace('\u00B5', 'u').Where(char.IsLetterOrDigit)).ToLowerInvariant()).ToList();
        if (table.Columns.All(name => table.TryNumber(name, out _)))
            throw table.Error("there is no header. Add a line that names the columns, such as time,Fz,Cz,marker.");

        var times = from stem in TimeNames.Append("")
                    from unit in TimeUnits
                    where stem is not "" || unit.Name.Length > 2
                    select (Column: names.IndexOf(stem + unit.Name), unit.PerSecond);
        (Time, TimesPerSecond) = times.FirstOrDefault(time => time.Column >= 0, (-1, 1));
        IsTimeNamed = Time >= 0;
        if (!IsTimeNamed)
            Time = Math.Max(names.FindIndex(name => name is not ""), 0);

        Marker = First(MarkerNames);
        Trigger = Marker is null ? First(TriggerNames) : null;

        // R and pandas write their row numbers under an empty name.
        Others = [.. Enumerable.Range(0, names.Count)
            .Where(column => column != Time && column != Marker && table.Columns[column] is not "")];

        int? First(string[] wanted) => names.FindIndex(wanted.Contains) is >= 0 and var column && column != Time ? column : null;
    }

    public int Time { get; }

    public double TimesPerSecond { get; }

    /// <summary>False if the first column is taken for the time only because no other is called so.</summary>
    public bool IsTimeNamed { get; }

    /// <summary>The column in which every cell other than 0 is a marker.</summary>
    public int? Marker { get; }

    /// <summary>Where there is no marker column: a channel that holds each code for a while, and gives a marker where one begins.</summary>
    public int? Trigger { get; }

    /// <summary>The named columns besides time and marker. Those that hold numbers are the channels.</summary>
    public int[] Others { get; }

    public double SecondsOf(TableReader row) => RecordedRows.Time(row, Time) switch
    {
        // As seconds this would be a date 30,000 years off, so it can only be Unix time in milliseconds.
        > 1e12 and < 1e13 and var milliseconds when TimesPerSecond == 1 => milliseconds / 1e3,
        var time => time / TimesPerSecond,
    };
}
