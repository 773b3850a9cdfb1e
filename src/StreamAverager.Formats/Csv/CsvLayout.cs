using System.Text.RegularExpressions;
using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>What the head of a CSV recording tells: whose export it is, its columns and their units, and where its rows begin.</summary>
internal sealed partial class CsvLayout
{
    private readonly TableDialect _dialect;
    private readonly string[]? _names;
    private readonly string[] _units = [];
    private readonly int? _lateMarkers;
    private readonly ReadReport _report;

    public CsvLayout(TableHead head, ReadReport report)
    {
        (Path, Headset, _report) = (head.Path, Headsets.Of(head), report);
        (_dialect, _names) = (Headset is null ? head.Dialect : head.AtHeader, Headset?.Columns?.Invoke(head));
        using (var table = Open())
        {
            Columns = new CsvColumns(table, Headset);
            if (Headset is null && !Columns.HasMarkers && (_lateMarkers = table.FindLateColumn()) is { } line)
                report.Warn(
                    Invariant($"{Path}: from line {line} on, the rows have one more cell than the header. It is read as the marker."));
        }

        using (var table = Open())
            (Headings, Columns, _units) = (table.Columns, new CsvColumns(table, Headset), UnitsUnder(table));
        TimesPerSecond = _units.Length > 0 && CsvColumns.PerSecond(_units[Columns.Time]) is { } count ? count : Columns.TimesPerSecond;
        StatedRate = RateInHead.Match(head.Above) is { Success: true } stated
            && Numbers.TryParse(stated.Groups[1].Value, decimalComma: false, out var rate) && rate is >= 1 and <= 1e6
            ? rate
            : Headset?.Rate;
        if (Columns.Counter is { } counter)
            CounterStep = UsualStep(head.Numbers(counter));
    }

    public string Path { get; }

    public Headset? Headset { get; }

    public CsvColumns Columns { get; }

    public IReadOnlyList<string> Headings { get; }

    public double TimesPerSecond { get; }

    /// <summary>The rate that the head states, or that the headset always has.</summary>
    public double? StatedRate { get; }

    /// <summary>By how much a counter that tells the time rises from one sample to the next.</summary>
    public double CounterStep { get; }

    /// <summary>The columns of a headset's EEG.</summary>
    public int[] Electrodes => field ??= [.. Columns.Others.Where(column => Describe(column).Type is "EEG")];

    // As in "%Sample Rate = 250 Hz", "Sample_Frequency_(Hz) =,300" and "sampling rate:eeg_128;mot_32".
    [GeneratedRegex(
        @"sampl(?:e|ing)[ _]?(?:rate|frequency)[ _]*(?:\(Hz\))? *[=:][ ,;\t""]*(?:eeg_)?"
        + @"([0-9]{1,7}(?:\.[0-9]{1,9})?)(?![0-9.]* *k)",
        RegexOptions.IgnoreCase)]
    private static partial Regex RateInHead { get; }

    /// <summary>Opens the table just before its first sample.</summary>
    public TableReader Open()
    {
        var table = TableReader.Open(Path, _dialect, _names, _report.Warn);
        table.AllowsShortRows = Headset?.EventRows is not null;
        if (_lateMarkers is { } line)
            table.AddLateColumn("marker", line);
        if (_units.Length > 0)
            table.Read();
        return table;
    }

    /// <summary>Whether a row is no sample, and may hold a marker.</summary>
    public bool IsEvent(TableReader row) => Headset?.EventRows is not null && LacksEeg(row);

    /// <summary>What a column is as a channel. Its unit is empty where nothing tells it.</summary>
    public ChannelInfo Describe(int column)
    {
        var (heading, unit) = (Headings[column], _units.ElementAtOrDefault(column) ?? "");
        if (Columns.HoldsCodes(column))
            return new(heading, Type: "stim");
        if (Headset is not null)
            return Headset.IsElectrode(heading) ? new(heading, Units.Microvolts, "EEG") : new(heading, Units.Arbitrary, "misc");

        // A heading may end in a unit, as in "Cz (mV)".
        return heading is [.., ')' or ']'] && heading.LastIndexOfAny(['(', '[']) is > 0 and var open
            && heading[(open + 1)..^1] is [>= 'A', ..] own && Units.ToMicrovolts(own) is not null
                ? new(heading[..open].TrimEnd(), own)
                : new(heading, unit);
    }

    private static double UsualStep(double[] counts) =>
        counts.Zip(counts.Skip(1), (earlier, later) => later - earlier).CountBy(step => step).DefaultIfEmpty().MaxBy(step =>
            step.Value).Key;

    private bool LacksEeg(TableReader row)
    {
        foreach (var column in Electrodes)
        {
            if (!row.Span(column).IsEmpty)
                return false;
        }

        return true;
    }

    /// <summary>The cells of the first row, if that is a row of units such as <c>s,mV,mV</c>.</summary>
    private static string[] UnitsUnder(TableReader table)
    {
        try
        {
            string[] cells = table.Read() ? [.. table.Columns.Select((_, column) => table.Text(column).Trim('(', ')', '[', ']'))] : [];
            return cells.All(cell => !table.TryNumber(cell, out var number) || double.IsNaN(number))
                && cells.Any(cell => cell is "-" || (CsvColumns.PerSecond(cell) ?? Units.ToMicrovolts(cell)) is not null)
                    ? Array.ConvertAll(cells, cell => cell is "-" ? "" : cell)
                    : [];
        }
        catch (InputException)
        {
            // Reading the samples will come to the same mistake, and knows whether it is only a cut.
            return [];
        }
    }
}
