using System.Text;

namespace StreamAverager.Monitor;

/// <summary>A status in the text format of Prometheus.</summary>
internal sealed class Metrics
{
    public const string ContentType = "text/plain; version=0.0.4; charset=utf-8";

    private readonly StringBuilder _text = new();

    public static string Of(StatusView status)
    {
        var metrics = new Metrics();
        metrics.AddSources(status.Sources);
        metrics.AddAccounts(status.Accounts);
        metrics.AddMeasures(status.Measures);
        metrics.AddBoxes(status.Boxes);
        metrics.Add("resets_total", "Resets through the monitor.", [new("", status.Resets)]);
        return metrics._text.ToString();
    }

    private static string Label(string name, string value) =>
        $"{name}=\"{value.Replace(@"\", @"\\").Replace("\"", "\\\"").Replace("\n", @"\n").Replace("\r", @"\\r")}\"";

    private static string Labels(string box, params IEnumerable<(string Name, string Value)> more) =>
        $"{{{string.Join(',', more.Select(label => Label(label.Name, label.Value)).Prepend(Label("box", box)))}}}";

    private void AddSources(IReadOnlyList<SourceView> sources)
    {
        Each("source_connected", "Whether the stream is connected.", source => source.Connected ? 1 : 0);
        Each("source_samples_total", "Samples read.", source => source.Samples);
        Each("source_gaps_total", "Gaps and leaps in the stamps.", source => source.Gaps);
        Each("source_rate_hertz", "The measured sampling rate.", source => source.MeasuredRate);
        Each("source_clock_offset_seconds", "What is added to the sender's stamps.", source => source.ClockOffset);
        Each("source_lag_seconds", "The age of the newest sample when it was taken up.", source => source.Lag);
        Each("source_silence_seconds", "The time since the last sample.", source => source.Silence);
        Add("source_info", "The stream that a box reads.", sources
            .Where(source => source.Stream is not null)
            .Select(source => new Sample(Labels(source.Box, ("stream", source.Stream!)), 1)));

        void Each(string name, string help, Func<SourceView, double?> value) =>
            Add(name, help, sources.Select(source => new Sample(Labels(source.Box), value(source))));
    }

    private void AddAccounts(IReadOnlyList<AccountView> accounts)
    {
        Each("markers_received_total", "Markers that came to be cut.", account => account.Received);
        Each("markers_repeated_total", "Markers that fed a further condition.", account => account.Repeated);
        Each("markers_unmatched_total", "Markers of no condition.", account => account.Unmatched);
        Each("markers_waiting", "Markers whose epochs are not complete.", account => account.Waiting);
        Add("epochs_accepted_total", "Epochs that reached the average.",
            from account in accounts
            from trials in account.Conditions
            select new Sample(Labels(account.Box, ("condition", trials.Name)), trials.Accepted));
        ByReason("epochs_rejected_total", "Epochs that cleaning turned away.", trials => trials.RejectedByReason);
        ByReason("epochs_dropped_total", "Markers that gave no whole epoch.", trials => trials.DroppedByReason);
        Add("channel_rejections_total", "Rejections for which a channel was most to blame.",
            from account in accounts
            from channel in account.RejectedByChannel
            select new Sample(Labels(account.Box, ("channel", channel.Key)), channel.Value));

        void Each(string name, string help, Func<AccountView, long> value) =>
            Add(name, help, accounts.Select(account => new Sample(Labels(account.Box), value(account))));

        void ByReason(string name, string help, Func<TrialsView, IReadOnlyDictionary<string, long>> reasons) => Add(name, help,
            from account in accounts
            from trials in account.Conditions
            from reason in reasons(trials)
            select new Sample(Labels(account.Box, ("condition", trials.Name), ("reason", reason.Key)), reason.Value));
    }

    private void AddMeasures(IReadOnlyList<MeasureView> measures)
    {
        Each("measure_score", "The score, in the measure's unit.", measure => measure.Score);
        Each("measure_sme", "Its standardized measurement error.", measure => measure.Sme);
        Each("measure_trials_needed", "The trials still needed for the target SME.", measure => measure.TrialsNeeded);

        void Each(string name, string help, Func<MeasureView, double?> value) =>
            Add(name, help, measures.Select(measure => new Sample(Labels(measure.Box, ("condition", measure.Condition)), value(measure))));
    }

    private void AddBoxes(IReadOnlyList<BoxView> boxes)
    {
        Add("box_failed", "Whether the box has stopped.", boxes.Select(box => new Sample(Labels(box.Name), box.Failure is null ? 0 : 1)));
        Add("results_lost_total", "Results lost to a slow reader or disk.",
            boxes.Select(box => new Sample(Labels(box.Name), box.LostResults)));
    }

    private void Add(string name, string help, IEnumerable<Sample> samples)
    {
        var type = name.EndsWith("_total", StringComparison.Ordinal) ? "counter" : "gauge";
        _text.Append(Invariant($"# HELP streamavg_{name} {help}\n# TYPE streamavg_{name} {type}\n"));
        foreach (var (labels, value) in samples.Where(sample => sample.Value is { } value && double.IsFinite(value)))
            _text.Append(Invariant($"streamavg_{name}{labels} {value}\n"));
    }

    private readonly record struct Sample(string Labels, double? Value);
}
