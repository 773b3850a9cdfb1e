using System.Text.RegularExpressions;

namespace StreamAverager.Boxes;

/// <summary>How much the markers of a source say about trials.</summary>
internal enum Evidence { Silent, RunningCount, OneKind, Kinds }

/// <summary>One channel of one stream as a source of markers, with the kinds of trial that were heard on it.</summary>
internal sealed partial class TrialSource
{
    // Two sources tell of one event if their markers are this close.
    private const double Together = 0.15;

    // A port returns to its rest within this time, unless that is a level which can mean nothing else.
    private const double LongestHold = 0.06;

    public TrialSource(StreamHearing heard, int channel, List<Marker> markers, LineReading? line)
    {
        (Heard, Channel, Line) = (heard, channel, line);
        markers = markers.FindAll(marker => marker.Code is not ("" or "New Segment") && !Remark.IsOne(marker.Code, !heard.WasOnLsl));
        Release = ReleaseAmong(markers);
        Markers = markers.FindAll(marker => marker.Code != Release);
        Kinds = TrialKind.Among(Markers.ConvertAll(marker => marker.Code));

        var numbers = Markers.ConvertAll(marker => MarkerCodes.NumberOf(marker.Code) ?? double.NaN);
        var counts = (numbers.Count >= 4 && numbers.Zip(numbers.Skip(1)).All(pair => pair.Second > pair.First))
            || (Kinds.Count == numbers.Count
                && numbers.Exists(number => Math.Abs(number) > 1e9 || (number > 0 && !double.IsInteger(number))));
        Evidence = Markers is [] ? Evidence.Silent : counts ? Evidence.RunningCount : Kinds.Count == 1 ? Evidence.OneKind : Evidence.Kinds;
    }

    public StreamHearing Heard { get; }

    public int Channel { get; }

    public string Label => Heard.Declared[Channel].Label;

    /// <summary>Null for a stream of events.</summary>
    public LineReading? Line { get; }

    /// <summary>The code that only ends the others, if there is one.</summary>
    public string? Release { get; }

    public List<Marker> Markers { get; }

    public List<TrialKind> Kinds { get; }

    public Evidence Evidence { get; }

    /// <summary>Whether its label says that it holds the code, where a stream has several channels.</summary>
    public bool IsCalledCode => CodeLabel.IsMatch(Label);

    [GeneratedRegex("(value|code|marker|trigger|condition|event|stimulus)s?$", RegexOptions.IgnoreCase)]
    private static partial Regex CodeLabel { get; }

    /// <summary>Whether most of its markers come with one of another source's.</summary>
    public bool ComesWith(TrialSource other)
    {
        var times = new TimeOrdered<bool>();
        foreach (var time in other.Markers.Select(marker => marker.Time).Where(double.IsFinite).Order())
            times.Add(time, true);
        return Markers.Count(marker => Math.Abs(times.Nearest(marker.Time) - marker.Time) <= Together) >= 0.7 * Markers.Count;
    }

    /// <summary>Where it is, safe for a comment.</summary>
    public override string ToString() =>
        (Heard.Declared.Length > 1 ? $"channel '{Yaml.OneLine(Label)}' of " : "") + $"'{Yaml.OneLine(Heard.Stream.Name)}'";

    /// <summary>The same, with what was heard on it.</summary>
    public string Describe() => $"{this}: " + Evidence switch
    {
        Evidence.Silent => Line is { IsAnalog: true } ? "analog, so it needs a trigger box with 'threshold'" : "silent",
        Evidence.RunningCount => "a running count or a time",
        _ => Spelling.List(Kinds.Select(kind => Invariant($"'{Yaml.OneLine(kind.Name)}' ({kind.Count})"))),
    };

    // Every other marker is the release, and follows its code more closely than the next trial follows it.
    private static string? ReleaseAmong(List<Marker> markers)
    {
        foreach (var (code, count) in markers.CountBy(marker => marker.Code).Where(each => each.Value >= 0.4 * markers.Count))
        {
            var ends = Enumerable.Range(1, markers.Count - 1).Where(i => markers[i].Code == code && markers[i - 1].Code != code).ToList();
            var hold = ChannelSurvey.Median(ends.Select(i => markers[i].Time - markers[i - 1].Time));
            var pause = ChannelSurvey.Median(ends.Where(i => i + 1 < markers.Count).Select(i => markers[i + 1].Time - markers[i].Time));
            var isRelease = code is "0" or "-1" or "255" or "65535"
                ? hold <= LongestHold || hold < 0.8 * pause
                    || (code == "0" && ends.Count >= 5 && ends.Select(i => markers[i - 1].Code).Distinct().Count() > 1)
                : hold <= LongestHold && pause > 2 * hold && ends.Select(i => markers[i - 1].Code).Distinct().Count() > 1;
            if (isRelease && ends.Count >= (0.9 * count) - 1)
                return code;
        }

        return null;
    }
}
