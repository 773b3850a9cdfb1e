using StreamAverager.Boxes;

namespace StreamAverager.Hosting;

/// <summary>Drafts a graph for the streams that are on the network, by reading them for a while with the boxes that it will use.</summary>
public static class StreamGraph
{
    private const int MostConditions = 30;

    /// <exception cref="InputException">There is no signal to be read.</exception>
    public static async Task<string> WriteAsync(LslConfig config, TimeSpan listen, Action<string> note, CancellationToken stop)
    {
        var lsl = new ManagedLsl(config);
        var found = await lsl.ResolveAsync(StreamQuery.Any, TimeSpan.FromSeconds(1), stop);
        var seen = found.OrderBy(stream => stream.Name, StringComparer.Ordinal).ToList();
        var signal = Pick(seen.Where(s => s.Rate > 0 && s.Format != SampleFormat.String), "EEG") ?? throw new InputException(
            seen.Count == 0 ? config.Advice : $"No stream is a signal: {Spelling.List(seen.Select(s => $"{s}"))}.");
        var markers = Pick(seen.Where(s => s != signal && s.Type != "ERP" && (s.Rate == 0 || s.Format == SampleFormat.String)), "Marker");

        List<string> boxes =
        [
            .. seen.Except([signal, markers]).SelectMany(other => Yaml.Comment($"Also seen: {Yaml.OneLine($"{other}")}")),
            .. Source("eeg", "lsl-inlet", signal, seen),
            .. markers is null ? [] : Source("markers", "lsl-markers", markers, seen),
        ];
        if (markers is not null)
            note(Invariant($"Listening for marker codes for {listen.TotalSeconds} s. Run a few trials of each kind now."));
        using var run = new GraphRun(new RunContext(Parse(boxes), Serilog.Core.Logger.None) { Lsl = lsl });
        await ListenAsync(run, config, markers is null ? TimeSpan.Zero : listen, stop);

        var status = await run.StatusAsync();
        var layout = status.Boxes[0].Layout as SignalLayout
            ?? throw new InputException($"{signal} was found but cannot be read. Check the firewall.");
        boxes.AddRange(Averaging(layout, markers is null ? null : status.Boxes[1].Codes));
        return Parse(boxes).Text;
    }

    private static StreamInfo? Pick(IEnumerable<StreamInfo> streams, string type) =>
        streams.OrderByDescending(stream => stream.Type.StartsWith(type, StringComparison.OrdinalIgnoreCase)).FirstOrDefault();

    private static GraphPlan Parse(IEnumerable<string> boxes) => new GraphLoader(BuiltInBoxes.Catalog).Parse(
        "# Made from the streams on the network. Check the channels and conditions.\n"
        + Invariant($"version: {GraphLoader.CurrentVersion}\nboxes:\n")
        + string.Concat(boxes.Select(line => $"  {line}\n")),
        "the graph of the streams");

    private static async Task ListenAsync(GraphRun run, LslConfig config, TimeSpan listen, CancellationToken stop)
    {
        using var enough = CancellationTokenSource.CreateLinkedTokenSource(stop);
        enough.CancelAfter(listen + TimeSpan.FromSeconds(15));
        var connected = false;
        await run.RunLiveAsync(config, enough.Token).WatchAsync(TimeSpan.FromMilliseconds(100), async () =>
        {
            if (!connected && (connected = (await run.StatusAsync()).Sources.All(source => source.Stream is not null)))
                enough.CancelAfter(listen);
        });
    }

    // The name alone, unless that would fit another stream too.
    private static IEnumerable<string> Source(string box, string type, StreamInfo stream, List<StreamInfo> seen)
    {
        List<(string, object)> choice = [("name", stream.Name), ("type", stream.Type)];
        if (seen.Count(other => (other.Name, other.Type) == (stream.Name, stream.Type)) > 1)
            choice.AddRange(("source_id", stream.SourceId), ("hostname", stream.Hostname));
        return Yaml.Map(box, [("type", type), ("stream", choice)]);
    }

    private static IEnumerable<string> Averaging(SignalLayout layout, IReadOnlyDictionary<string, long>? codes) =>
    [
        "# Remove the channels that are not EEG.",
        .. Yaml.Map("scalp", [("type", "select"), ("input", "eeg"), ("channels", EegLabels(layout))]),
        .. Yaml.Map("band", [
            ("type", "filter"), ("input", "scalp"), ("highpass", 0.1), ("lowpass", layout.Rate > 60 ? 30.0 : null), ("order", 2.0),
            ("phase", "zero")]),
        .. BuiltInBoxes.CanRemoveBlinks(layout)
            ? ["# The first minute is held back to find the blinks in.", "blinks: { type: ica, input: band }"] : Array.Empty<string>(),
        .. codes is not null ? Epochs(layout, codes)
            : layout.Channels.FirstOrDefault(ChannelKinds.CarriesCodes) is { } trigger
                ? Yaml.Map("markers", [("type", "trigger"), ("input", "eeg"), ("channel", trigger.Label)])
                    .Concat(Epochs(layout, new CodeCounts()))
                : ["# No markers were found, so this cuts windows at a fixed pace.",
                    $"epochs: {{ type: window, input: {CleanedSignal(layout)} }}"],
        "mended: { type: repair, input: epochs }",
        "clean: { type: reject, input: mended, peak_to_peak: 200 }",
        "erp: { type: average, input: clean, mode: cumulative, interval: student }",
        "out: { type: lsl-outlet, input: erp, name: ERP }",
        "table: { type: csv-writer, input: erp, path: results/erp.csv }",
    ];

    private static string CleanedSignal(SignalLayout layout) => BuiltInBoxes.CanRemoveBlinks(layout) ? "blinks" : "band";

    private static IEnumerable<string> EegLabels(SignalLayout layout) =>
        layout.Channels.Where(channel => !channel.CarriesCodes()).Select(channel => channel.Label);

    private static IEnumerable<string> Epochs(SignalLayout layout, IReadOnlyDictionary<string, long> codes)
    {
        List<(string, object)> conditions =
        [
            .. codes.OrderByDescending(code => code.Value).Select(code => code.Key)
                .Where(code => code is not "" && Yaml.OneLine(code) == code)
                .Take(MostConditions).Order(StringComparer.Ordinal).Select(code => (code, new[] { code })),
        ];
        return
        [
            .. Yaml.Comment(conditions is []
                ? "No code was seen, so each code will be a condition of its own."
                : $"Rename the conditions, and add any that did not come up. Codes seen: {Yaml.OneLine(CodeCounts.List(codes))}"),
            .. Yaml.Map("cut", [
                ("type", "epoch"), ("input", CleanedSignal(layout)), ("markers", "markers"), ("start", -0.2), ("end", 0.8),
                ("conditions", conditions is [] ? null : conditions)]),
            "epochs: { type: baseline, input: cut }",
        ];
    }
}
