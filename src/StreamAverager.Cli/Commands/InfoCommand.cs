using System.Text.Json.Nodes;
using StreamAverager.Boxes;

namespace StreamAverager.Cli.Commands;

internal sealed class InfoCommand : Command
{
    private const int GapsShown = 10;

    private readonly Argument<string> _recording = new(
        "RECORDING")
    { Description = "An XDF, EDF, BDF, BrainVision, EEGLAB, FIF, GDF or CSV file." };
    private readonly Option<bool> _json = new("--json") { Description = "Print a JSON object." };
    private readonly Terminal _terminal;

    public InfoCommand(Terminal terminal) : base("info", "List a recording's streams, channels, gaps and marker codes.")
    {
        _terminal = terminal;
        Add(_recording);
        Add(_json);
        SetAction(ShowAsync);
    }

    private static JsonNode ToJson(StreamSurvey survey) => new JsonObject
    {
        ["name"] = survey.Stream.Name,
        ["type"] = survey.Stream.Type,
        ["source_id"] = survey.Stream.SourceId,
        ["hostname"] = survey.Stream.Hostname,
        ["channel_format"] = survey.Stream.Format.WireName(),
        ["channel_count"] = survey.Stream.ChannelCount,
        ["channels"] = new JsonArray([.. survey.Channels
            .Select(channel => new JsonObject { ["label"] = channel.Label, ["unit"] = channel.Unit, ["type"] = channel.Type })]),
        ["bad_channels"] = new JsonArray([.. survey.Stream.BadChannels().Select(label => JsonValue.Create(label))]),
        ["nominal_srate"] = survey.Stream.Rate,
        ["measured_srate"] = survey.MeasuredRate,
        ["samples"] = survey.Samples,
        ["first_stamp"] = survey.First,
        ["last_stamp"] = survey.Last,
        ["duration"] = survey.Duration,
        ["gap_count"] = survey.GapCount,
        ["gaps"] = new JsonArray([.. survey.Gaps.Select(gap => new JsonObject { ["at"] = gap.At, ["seconds"] = gap.Seconds })]),
        ["markers"] = survey.Codes is null ? null :
            new JsonObject(survey.Codes.Select(code => KeyValuePair.Create(code.Key, (JsonNode?)code.Value))),
    };

    private static IEnumerable<string> Describe(StreamSurvey survey)
    {
        yield return survey.Stream.ToString();
        yield return survey.First is null
            ? Invariant($"  samples: {survey.Samples}")
            : Invariant($"  samples: {survey.Samples} in {survey.Duration:0.###} s, stamped {survey.First:0.###} to {survey.Last:0.###}");
        if (survey.MeasuredRate is { } measured)
        {
            var gaps = survey.Gaps.Take(GapsShown).Select(gap => Invariant($", {gap.Seconds:0.###} s at {gap.At:0.###}"));
            yield return Invariant($"  rate: {survey.Stream.Rate:0.###} Hz declared, {measured:0.###} Hz measured");
            yield return Invariant($"  gaps: {survey.GapCount}{string.Concat(gaps)}{(survey.GapCount > GapsShown ? ", ..." : "")}");
        }

        var channels = survey.Codes is null || survey.Stream.ChannelCount > 1 ? survey.Channels : [];
        foreach (var unit in channels.GroupBy(channel => channel.Unit, channel => channel.Label))
            yield return $"  channels{(unit.Key is "" ? "" : $" in {unit.Key}")}: {string.Join(", ", unit)}";
        foreach (var type in channels.Any(channel => channel.Type is "EEG") ? channels.GroupBy(channel => channel.Type) : [])
        {
            if (type.Key is not ("" or "EEG"))
                yield return $"  of type {type.Key}: {string.Join(", ", type.Select(channel => channel.Label))}";
        }

        if (survey.Stream.BadChannels() is [_, ..] bad)
            yield return $"  marked as bad: {string.Join(", ", bad)}";
        foreach (var (code, count) in (survey.Codes ?? []).OrderByDescending(code => code.Value))
            yield return Invariant($"  {count,7} × '{code.ReplaceLineEndings(" ")}'");
        if (survey.Unlisted > 0)
            yield return Invariant($"  {survey.Unlisted,7} with further codes");
    }

    private async Task ShowAsync(ParseResult call, CancellationToken stop)
    {
        List<StreamSurvey> surveys;
        await using (var log = LogOptions.Plain(_terminal))
        {
            using var recording = Recordings.Open(call.GetRequiredValue(_recording), log, _terminal.ProgressPause);
            surveys = StreamSurvey.Of(recording, stop);
        }

        if (call.GetValue(_json))
        {
            _terminal.Out.WriteLine(new JsonObject { ["streams"] = new JsonArray([.. surveys.Select(ToJson)]) });
            return;
        }

        foreach (var line in surveys.SelectMany(Describe))
            _terminal.Out.WriteLine(Terminal.Printable(line));
    }
}
