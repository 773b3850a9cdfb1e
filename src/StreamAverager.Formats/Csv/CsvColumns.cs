using System.Text.RegularExpressions;

namespace StreamAverager.Formats;

/// <summary>The part that each column plays in a CSV recording.</summary>
internal sealed partial class CsvColumns
{
    private static readonly string[] TimeNames = ["time", "times", "timestamp", "timestamps", "lsltimestamp", "t"];
    private static readonly string[] MarkerNames = ["marker", "markers", "marker0", "event", "events"];
    private static readonly string[] TriggerNames = ["trigger", "triggers", "trig", "stim", "status", "sti101", "sti014"];

    private static readonly (string Name, double PerSecond)[] TimeUnits =
        [("", 1), ("s", 1), ("sec", 1), ("seconds", 1), ("ms", 1e3), ("msec", 1e3), ("milliseconds", 1e3), ("us", 1e6), ("ns", 1e9)];

    public CsvColumns(TableReader table, Headset? headset = null)
    {
        var names = table.Columns.Select(Plain).ToList();
        if (table.Columns.All(name => table.TryNumber(name, out _)))
            throw table.Error("there is no header. Add a line that names the columns, such as time,Fz,Cz,marker.");

        var times = from stem in TimeNames.Append("")
                    from unit in TimeUnits
                    where stem is not "" || unit.Name.Length > 2
                    select (Column: names.IndexOf(stem + unit.Name), unit.PerSecond);
        (Time, TimesPerSecond) = times.FirstOrDefault(time => time.Column >= 0, (-1, 1));
        IsTimeNamed = Time >= 0;
        Counter = !IsTimeNamed && headset?.Counter is var (heading, _) ? table.Find(heading) : null;
        if (!IsTimeNamed)
            Time = Counter ?? Math.Max(names.FindIndex(name => name is not ""), 0);

        EventRows = headset?.EventRows is { } events ? table.Find(events) : null;
        Marker = First(MarkerNames.Contains);
        Trigger = First(TriggerNames.Contains) ?? First(NumberedTrigger.IsMatch);

        // R and pandas write their row numbers under an empty name.
        Others = [.. Enumerable.Range(0, names.Count)
            .Where(column =>
                (column != Time || column == Counter) && column != Marker && column != EventRows && table.Columns[column] is not "")];
        var own = headset?.Marker?.Invoke(table);
        Markers = [.. Enumerable.Range(0, names.Count)
            .Where(column => column != Time && (column == Marker || column == own || NumberedMarker.IsMatch(names[column])))];

        int? First(Predicate<string> isWanted) => names.FindIndex(isWanted) is >= 0 and var column && column != Time ? column : null;
    }

    public int Time { get; }

    public double TimesPerSecond { get; }

    /// <summary>False if a column is taken for the time only because no other is called so.</summary>
    public bool IsTimeNamed { get; }

    /// <summary>The same as <see cref="Time"/> if that is a headset's count of its samples.</summary>
    public int? Counter { get; }

    /// <summary>The column that holds markers and nothing else.</summary>
    public int? Marker { get; }

    /// <summary>All columns in which every cell other than 0 is a marker. The further ones are channels too.</summary>
    public int[] Markers { get; }

    /// <summary>A channel that holds each code for a while, and gives a marker where one begins.</summary>
    public int? Trigger { get; }

    /// <summary>The column of the markers that have rows of their own.</summary>
    public int? EventRows { get; }

    /// <summary>The named columns besides time and marker. Those that hold numbers are the channels.</summary>
    public int[] Others { get; }

    public bool HasMarkers => Markers.Length > 0 || (Trigger ?? EventRows) is not null;

    [GeneratedRegex("^marker[0-9]+$")]
    private static partial Regex NumberedMarker { get; }

    [GeneratedRegex("^sti[0-9]+$")]
    private static partial Regex NumberedTrigger { get; }

    /// <summary>How many of a unit of time make a second; null for any other text.</summary>
    public static double? PerSecond(string unit) =>
        Array.Find(TimeUnits[1..], known => known.Name == Plain(unit)) is (not null, var count) ? count : null;

    public bool HoldsCodes(int column) => column == Trigger || Markers.Contains(column);

    private static string Plain(string name) =>
        string.Concat(name.Replace('\u00B5', 'u').Replace('\u03BC', 'u').Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
