using System.Text.RegularExpressions;

namespace StreamAverager.Formats;

/// <summary>The exports that are known, each from its maker's manual or its public files.</summary>
internal static class Headsets
{
    private const RegexOptions Loose = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Multiline;

    private static readonly Headset OpenBci = new("OpenBCI GUI", @"EXG Channel \d+")
    {
        Head = "Sample Index.+EXG Channel|EXG Channel.+Sample Index",
        Marker = table => table.Find("Marker Channel")
            ?? (table.Find("Timestamp") + 1 is { } next && table.Columns.ElementAtOrDefault(next) is "Other" ? next : null),
    };

    private static readonly Headset Unicorn = new("Unicorn Recorder", @"EEG \d")
    {
        Head = "EEG 8.+Counter|Counter.+EEG 8",
        Rate = 250,
        Counter = ("Counter", double.PositiveInfinity),
    };

    // The boards that BrainFlow's exports can be told apart by: their number of columns, and which of those are EEG.
    private static readonly (int Width, int First, int Last)[] Boards =
        [(24, 2, 9), (32, 2, 17), (15, 2, 5), (19, 1, 8), (12, 2, 9), (8, 2, 5)];

    private static readonly Headset[] All =
    [
        OpenBci,
        OpenBci with { Head = "%OpenBCI Raw EEG", Columns = OldOpenBciColumns, Counter = ("Sample Index", 256) },
        new("DSI-Streamer", "(?!Time.Offset|ADC.|Comments).*") { Head = "ADC.Sequence" },
        new("EmotivPRO", @"EEG\.[A-Z]{1,3}(\d+|z)")
        {
            Head = @"EEG\.Counter|EEG\..+Marker.?Value.?Int",
            Marker = table => table.Find("MarkerValueInt"),
        },
        new("Mind Monitor", "RAW.+")
        {
            Head = "RAW.TP9",
            EventRows = "Elements",
            AdviceIfSlow = "In Mind Monitor's settings, set the recording interval to Constant.",
        },
        Unicorn,
        .. Boards.Select(board => new Headset("BrainFlow", string.Join('|', Enumerable.Range(board.First, board.Last - board.First + 1)))
        {
            Columns = head => head.Width == board.Width ? BrainFlowColumns(head) : null,
        }),
        new("BrainFlow", ".*") { Columns = BrainFlowColumns },
        new("Neurosity", "(?!Counter).*")
        {
            Columns = head => head.Width == 11 && AreWithin(head.Numbers(^1), 1e12, 1e13)
                ? ["Counter", "CP3", "C3", "F5", "PO3", "PO4", "F6", "C4", "CP4", "marker", "Timestamp"]
                : null,
        },
        Unicorn with { Head = null, Columns = UnicornColumns },
    ];

    /// <summary>The headset that wrote a table; null for a plain one.</summary>
    public static Headset? Of(TableHead head) => Array.Find(All, headset =>
        (headset.Head is null || Regex.IsMatch(head.Above, headset.Head, Loose | RegexOptions.NonBacktracking))
        && (headset.Columns is null ? head.Header.Count > 0 : head.Header.Count == 0 && headset.Columns(head) is not null));

    public static bool IsElectrode(this Headset headset, string heading) => Regex.IsMatch(heading, $"^({headset.Electrodes})$", Loose);

    // It ends in Unix seconds and a marker.
    private static string[]? BrainFlowColumns(TableHead head) =>
        head.Width > 2 && AreWithin(head.Numbers(^2), 1e9, 1e10) && AreWithin(head.Numbers(^1), -1e9, 1e9)
            ? [.. Numbered("", 1, head.Width - 2), "Timestamp", "marker"]
            : null;

    // A counter, the channels, three or more auxiliary values, perhaps the time of day, and after that perhaps Unix milliseconds.
    private static string[]? OldOpenBciColumns(TableHead head)
    {
        var clock = head.Rows.Find(row => row.Count == head.Width)?.FindIndex(cell => cell.Contains(':')) ?? -1;
        var values = (clock > 0 ? clock : head.Width) - 1;
        var channels = Regex.Match(head.Above, "Number of channels *= *([0-9]{1,3})", Loose) is { Success: true } stated
            ? int.Parse(stated.Groups[1].Value, provider: null)
            : Array.Find([16, 8, 4], count => count + 3 <= values || count == values);
        if (channels == 0 || channels > values)
            return null;

        string[] times = clock < 0 ? [] : clock + 1 < head.Width ? ["Timestamp (Formatted)", "Timestamp"] : ["Timestamp"];
        var others = values - channels;
        return ["Sample Index", .. Numbered("EXG Channel ", 0, channels), .. Numbered("Accel Channel ", 0, Math.Min(others, 3)),
            .. Numbered("Other ", 0, Math.Max(others - 3, 0)), .. times];
    }

    // Its counter rises by 1. The last two columns may be switched off, and the battery may come before the counter.
    private static string[]? UnicornColumns(TableHead head)
    {
        string[] state = Counts(14) ? ["Counter", "Battery Level"] : Counts(15) ? ["Battery Level", "Counter"] : [];
        string[] last = head.Width == 19 ? ["DT", "Trigger"] : head.Width == 17
            ? []
            : head.Numbers(^1).Count(value => value == 0) > head.Rows.Count / 2 ? ["Trigger"] : ["DT"];
        return head.Width is >= 17 and <= 19 && state.Length > 0
            ? [.. Numbered("EEG ", 1, 8), .. Axes("Accelerometer"), .. Axes("Gyroscope"), .. state, "Validation Indicator", .. last]
            : null;

        bool Counts(int column) => head.Numbers(column) is var counts
            && counts.Zip(counts.Skip(1)).Count(pair => pair.Second - pair.First == 1) >= 0.5 * counts.Length;

        static IEnumerable<string> Axes(string sensor) => "XYZ".Select(axis => $"{sensor} {axis}");
    }

    private static bool AreWithin(double[] values, double least, double most) =>
        values.Count(value => value > least && value < most) > values.Length / 2;

    private static IEnumerable<string> Numbered(string prefix, int first, int count) =>
        Enumerable.Range(first, count).Select(number => Invariant($"{prefix}{number}"));
}
