using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace StreamAverager.Boxes;

internal enum ChannelRole { Eeg, Eog, Codes, Other }

/// <summary>
/// Tells EEG from codes, counters and sensors, by what a stream describes and sends. <c>init</c> and <c>run</c> both ask here.
/// </summary>
internal sealed partial class ChannelJudge
{
    // EEG swings by tens of microvolts in a second. These are far enough from that to be a wrong unit.
    private const double SmallestSwing = 0.5, LargestSwing = 2000;

    // A blink is seldom in every second, and seldom this much larger than the EEG beside it.
    private const double OutlierRatio = 4, LeastOutlier = 300;

    private readonly IReadOnlyList<ChannelInfo> _channels;
    private readonly ChannelSurvey _survey;
    private readonly (ChannelRole Role, string Reason)[] _verdicts;

    /// <param name="stream">The stream.</param>
    /// <param name="channels">Its channels, with their units converted.</param>
    /// <param name="survey">Their values, likewise.</param>
    public ChannelJudge(StreamInfo stream, IReadOnlyList<ChannelInfo> channels, ChannelSurvey survey)
    {
        (_channels, _survey) = (channels, survey);
        var (hasVoltages, hasEegType) = (channels.Any(channel => channel.Unit == Units.Microvolts), channels.Any(IsOfEegType));
        _verdicts = [.. channels.Select(channel => ByDescription(channel, hasVoltages, hasEegType))];

        // Without one channel that moves like EEG, the values tell nothing.
        var lively = With(ChannelRole.Eeg).FindAll(IsLively);
        if (lively is [])
            return;

        var families = With(ChannelRole.Eeg).CountBy(i => FamilyOf(channels[i])).ToDictionary();
        var sure = With(ChannelRole.Eeg).Where(i => HasSite(channels[i])
            || (FamilyOf(channels[i]) is not "" and var family && families[family] >= Math.Clamp(lively.Count / 2, 2, 8))).ToHashSet();
        var typical = ChannelSurvey.Median((lively.Exists(sure.Contains) ? lively.Where(sure.Contains) : lively).Select(survey.SwingOf));
        var reference = stream.Description.Elements("reference").Elements("label").Select(label => label.Value.Trim()).ToHashSet();
        foreach (var i in With(ChannelRole.Eeg))
        {
            // An electrode that is faulty for now stays in, for the run to watch and repair.
            if (survey.MotionOf(i) == Motion.Still && reference.Contains(channels[i].Label))
                _verdicts[i] = (ChannelRole.Other, "the reference");
            else if (!sure.Contains(i) && ByValues(i, typical) is { } reason)
                _verdicts[i] = (ChannelRole.Other, reason);
        }
    }

    /// <summary>Whether the values show that there is a signal at all.</summary>
    public bool HasLivelyEeg => With(ChannelRole.Eeg).Exists(IsLively);

    [GeneratedRegex(@"^EXG?\s*\d+$", RegexOptions.IgnoreCase)]
    private static partial Regex External { get; }

    public static bool HasSite(ChannelInfo channel) => Montage.Of([channel.Label]).Positions[0] is not null;

    public static bool IsOfEegType(ChannelInfo channel) => channel.Type.Equals("EEG", StringComparison.OrdinalIgnoreCase);

    public static bool IsOfEegType(StreamInfo stream) => stream.Type.Equals("EEG", StringComparison.OrdinalIgnoreCase);

    public List<int> With(ChannelRole role) => [.. Enumerable.Range(0, _verdicts.Length).Where(i => _verdicts[i].Role == role)];

    /// <summary>Channels that are not EEG, each lot with its reason.</summary>
    public string Explain(IEnumerable<int> channels) => string.Join("; ", channels
        .GroupBy(i => _verdicts[i].Reason, i => Yaml.OneLine(_channels[i].Label))
        .Select(lot => $"{Spelling.List(lot)} ({lot.Key})"));

    /// <summary>Why the EEG cannot be in microvolts, and what to set; null if it can.</summary>
    public string? DoubtAboutUnit()
    {
        var swings = With(ChannelRole.Eeg).Select(_survey.SwingOf).Where(swing => swing > 0).Order().ToList();
        // A few loose electrodes swing widely too, but not nearly all.
        if (swings is [] || (swings[swings.Count / 2] is var swing && swing >= SmallestSwing && swings[swings.Count / 4] <= LargestSwing))
            return null;
        var guess = swing switch { < 0.002 => "V", < SmallestSwing => "mV", < 1e6 => "nV", _ => "uV" };
        return Invariant($"The amplitudes are implausible for EEG in microvolts: a typical channel spans {swing:G3} in a second. ")
            + $"If the unit is wrong, set 'unit' to the true one, such as {guess}. Nothing has been rescaled by guessing";
    }

    private static string FamilyOf(ChannelInfo channel) => string.Concat(channel.Label.Where(letter => !char.IsAsciiDigit(letter)));

    private static (ChannelRole, string) ByDescription(ChannelInfo channel, bool hasVoltages, bool hasEegType) => channel switch
    {
        _ when channel.CarriesCodes() => (ChannelRole.Codes, "codes"),
        _ when hasVoltages && channel.Unit != Units.Microvolts => (ChannelRole.Other, "no voltage"),
        _ when channel.IsEog() => (ChannelRole.Eog, "EOG"),
        _ when hasEegType && channel.Type is not "" && !IsOfEegType(channel) => (ChannelRole.Other, $"type {Yaml.OneLine(channel.Type)}"),
        _ when channel.IsOtherSensor() || External.IsMatch(channel.Label) => (ChannelRole.Other, "named as another input"),
        _ => (ChannelRole.Eeg, ""),
    };

    private bool IsLively(int channel) => _survey.MotionOf(channel) == Motion.Lively;

    private string? ByValues(int channel, double typical) => (_survey.MotionOf(channel), _survey.SwingOf(channel)) switch
    {
        (Motion.Still, _) => "constant",
        (Motion.Steps, _) => "moves in steps",
        (Motion.Counts, _) => "counts up",
        (_, > LeastOutlier and var swing) when swing > OutlierRatio * typical => "swings far more than the EEG",
        var (_, swing) => swing < typical / 20 ? "swings far less than the EEG" : null,
    };
}
