namespace StreamAverager.Boxes;

/// <summary>Writes the graph that suits what was heard, with the reason for each choice in a comment.</summary>
public sealed class FirstGraph
{
    private const int MostConditions = 30;
    private const string Conditions = "'conditions' on 'cut'";

    // No marker is this far from the signal that was heard with it, unless their clocks differ.
    private const double ForeignSeconds = 10;

    private readonly IReadOnlyList<StreamHearing> _heard;
    private readonly Action<string> _warn;
    private readonly StreamHearing _signal;
    private readonly List<TrialSource> _sources;
    private readonly TrialSource? _trials;
    private readonly List<string> _lines = [];

    private FirstGraph(IReadOnlyList<StreamHearing> heard, string? signal, string? markers, Action<string> warn)
    {
        (_heard, _warn, _signal) = (heard, warn, StreamPicker.Signal(heard, signal));
        _sources = [.. heard.SelectMany(stream => stream.Sources(isTheSignal: stream == _signal))];
        _trials = StreamPicker.Trials(_sources, markers);
    }

    private ChannelJudge Judge => _signal.Judge;

    private double Rate => _signal.IsRegular ? _signal.Stream.Rate : Math.Round((_signal.Samples - 1) / (_signal.Last - _signal.First));

    private bool HasClocksApart => _trials is { Markers: [_, ..] markers } && _trials.Heard != _signal
        && markers.Count(marker => Math.Max(_signal.First - marker.Time, marker.Time - _signal.Last) > ForeignSeconds)
            > 0.9 * markers.Count;

    /// <summary>The graph's text.</summary>
    /// <param name="heard">Every stream that there is.</param>
    /// <param name="signal">The name, source id or host of the signal, where there are several.</param>
    /// <param name="markers">The same for the markers, or the label of their channel.</param>
    /// <param name="warn">Is told what the streams leave open, with the setting to change.</param>
    /// <exception cref="InputException">There is no signal, or there are several streams that nothing tells apart.</exception>
    public static string Write(IReadOnlyList<StreamHearing> heard, string? signal, string? markers, Action<string> warn) =>
        new FirstGraph(heard, signal, markers, warn).Write();

    private static string Quote(StreamHearing stream) => $"'{Yaml.OneLine(stream.Stream.Name)}'";

    private string Write()
    {
        foreach (var other in _heard.Where(stream => stream != _signal && !_sources.Exists(source => source.Heard == stream)))
            Say($"Also seen: {Yaml.OneLine($"{other.Stream}")}");
        AddSignal();
        AddMarkers();
        AddEpochs(input: AddCleaning());
        _lines.AddRange(
            "mended: { type: repair, input: epochs }",
            "clean: { type: reject, input: mended, peak_to_peak: 200 }",
            "erp: { type: average, input: clean, mode: cumulative, interval: student }",
            "out: { type: lsl-outlet, input: erp, name: ERP }",
            "table: { type: csv-writer, input: erp, path: results/erp.csv }");
        return new GraphLoader(BuiltInBoxes.Catalog).Parse(
            "# Made from what the streams describe and send. Check the channels and conditions.\n"
            + Invariant($"version: {GraphLoader.CurrentVersion}\nboxes:\n")
            + string.Concat(_lines.Select(line => $"  {line}\n")),
            "the graph of the streams").Text;
    }

    private void Add(string box, (string, object?)[] settings) => _lines.AddRange(Yaml.Map(box, settings));

    private void Say(string text) => _lines.AddRange(Yaml.Comment(text));

    private void Warn(string text)
    {
        Say($"Check: {text}");
        _warn(text);
    }

    private void AddSignal()
    {
        var eeg = Judge.With(ChannelRole.Eeg);
        Say(Invariant($"{Quote(_signal)} is the signal: {eeg.Count} of its {_signal.Declared.Length} channels are EEG."));
        if (_signal.Samples == 0)
            Warn($"{Quote(_signal)} sent no sample, so its channels were judged by their description alone.");
        if (!_signal.IsRegular)
        {
            Warn(Rate is >= 1 and <= Limits.Rate
                ? Invariant($"{Quote(_signal)} declares no rate, and {Rate} Hz was measured. Set 'rate' on 'eeg' to the true one.")
                : throw new InputException($"{_signal.Stream} declares no rate, and sent too little to measure one."));
        }

        var hasUnit = _signal.Units.Channels[eeg[0]].Unit == Units.Microvolts;
        if (Judge.DoubtAboutUnit() is { } doubt)
            Warn($"eeg: {doubt}.");
        else if (!hasUnit)
            Warn($"{Quote(_signal)} states no voltage, and its values could be microvolts. If they are not, change 'unit' on 'eeg'.");
        if (_signal.Units.Scales[eeg[0]] is not 1 and var scale)
            Say(Invariant($"By its description, a value is {scale:G6} microvolts. That is applied."));

        var restamp = Restamps(_signal, "eeg");
        if (HasClocksApart && _signal.StampLead is null)
        {
            Warn(Invariant(
                $"The markers begin {_trials!.Markers[0].Time - _signal.First:0.###} s from the signal's start, on another clock. ")
                + "Set 'delay' on 'markers' to the difference between the clocks.");
        }

        Add("eeg", [
            ("type", "lsl-inlet"), ("stream", ChoiceOf(_signal)), ("unit", hasUnit ? null : "uV"),
            ("rate", _signal.IsRegular ? null : Rate), ("restamp", restamp)]);
    }

    private bool? Restamps(StreamHearing stream, string box)
    {
        if (!HasClocksApart || stream.StampLead is not { } lead || Math.Abs(lead) < ForeignSeconds)
            return null;
        Warn(Invariant($"{Quote(stream)} stamps on a clock of its own, {lead:0.#} s from LSL's. So '{box}' has 'restamp: true', ")
            + "which makes its delays timing errors. Remove that if the sender can be set to use LSL's clock.");
        return true;
    }

    private void AddMarkers()
    {
        if (_trials is not { Heard: var stream } trials)
            return;

        Say($"The trials are taken from {trials.Describe()}.");
        var others = _sources.FindAll(source => source != trials);
        if (others.Count > 0)
            Say($"Passed over: {StreamPicker.List(others)}.");
        var rivals = others.FindAll(other => other.Evidence >= Evidence.OneKind && !other.ComesWith(trials));
        if (rivals.Count > 0)
            Warn($"Markers also came from {StreamPicker.List(rivals)}. If those are the trials, choose them with --markers.");

        var lag = stream == _signal ? 0 : SignalAdvisor.LagOf(_signal.Stream) - SignalAdvisor.LagOf(stream.Stream);
        if (lag != 0)
            Say("The delay makes up for the lag that the streams state as offset_mean.");
        double? delay = lag == 0 ? null : lag;
        if (trials.Line is not { } line)
        {
            Add("markers", [
                ("type", "lsl-markers"), ("stream", ChoiceOf(stream)),
                ("channel", stream.Declared.Length > 1 ? NameOf(stream, trials.Channel) : null),
                ("delay", delay), ("restamp", Restamps(stream, "markers"))]);
            return;
        }

        if (stream != _signal)
            Add("codes", [("type", "lsl-inlet"), ("stream", ChoiceOf(stream)), ("restamp", Restamps(stream, "codes"))]);
        if (line.Mask is not null)
            Say(Invariant($"The mask is 0x{line.Mask:X}. The other bits are always set or change slowly, as status flags do."));
        if (line.Idle is not null)
            Say(Invariant($"The channel rests at {line.Idle}."));
        Add("markers", [
            ("type", "trigger"), ("input", stream == _signal ? "eeg" : "codes"), ("channel", NameOf(stream, trials.Channel)),
            ("mask", (double?)line.Mask), ("idle", line.Idle), ("threshold", line.Threshold), ("delay", delay)]);
    }

    /// <returns>The last box.</returns>
    private string AddCleaning()
    {
        var (eeg, eog) = (Judge.With(ChannelRole.Eeg), Judge.With(ChannelRole.Eog));
        var canUnmix = IcaSettings.CanWorkOn([.. eeg.Concat(eog).Select(i => _signal.Declared[i])]);
        var kept = canUnmix ? [.. eeg.Concat(eog).Order()] : eeg;
        if (Enumerable.Range(0, _signal.Declared.Length).Except(kept).ToList() is [_, ..] left)
            Say($"Left out: {Judge.Explain(left)}.");
        if (_signal.Stream.Channels.Count(channel => channel.Label is not "") < _signal.Declared.Length)
            Warn($"{Quote(_signal)} does not say what its channels are. If some of those kept are not EEG, change 'channels' on 'scalp'.");

        Add("scalp", [("type", "select"), ("input", "eeg"), ("channels", kept.ConvertAll(i => NameOf(_signal, i)))]);
        Add("band", [
            ("type", "filter"), ("input", "scalp"), ("highpass", 0.1), ("lowpass", Rate > 60 ? 30.0 : null), ("order", 2.0),
            ("phase", "zero")]);
        if (!canUnmix)
            return "band";

        Say("The first minute is held back to find the blinks in.");
        _lines.Add("blinks: { type: ica, input: band }");
        if (eog is [])
            return "blinks";
        Add("brain", [("type", "select"), ("input", "blinks"), ("exclude", eog.ConvertAll(i => NameOf(_signal, i)))]);
        return "brain";
    }

    private void AddEpochs(string input)
    {
        if (_trials is not { } trials)
        {
            Warn($"No marker stream or trigger channel was found beside {Quote(_signal)}, so the graph averages windows at a fixed pace "
                + "and gives no ERP. Start the stimulus program, and run init again.");
            _lines.Add($"epochs: {{ type: window, input: {input} }}");
            return;
        }

        var kinds = trials.Evidence == Evidence.RunningCount ? [] : trials.Kinds.Take(MostConditions).ToList();
        if (trials.Evidence <= Evidence.RunningCount)
            Warn($"No code was heard from {trials.Describe()}. Each that comes will be a condition, unless you set {Conditions}.");
        else if (trials.Kinds.Count > MostConditions)
            Warn(Invariant($"Only the {MostConditions} commonest of {trials.Kinds.Count} kinds of marker are in {Conditions}."));
        else if (kinds.Count == 1)
            Warn($"Only one kind of marker was heard from {trials}. Add any others to {Conditions}.");
        else
            Say("Rename the conditions, and add any that did not come up.");
        if (kinds.Find(kind => kind.IsWildcard) is { Pattern: var joined })
            Warn($"The markers seem to hold counts or times, so wildcards such as '{Yaml.OneLine(joined)}' join them in {Conditions}.");
        if (trials.Release is not null)
            Say($"'{Yaml.OneLine(trials.Release)}' only ends each code, and is no condition.");

        List<(string, object)> conditions =
            [.. kinds.OrderBy(kind => kind.Name, StringComparer.Ordinal).Select(kind => (kind.Name, CodesOf(kind)))];
        Add("cut", [
            ("type", "epoch"), ("input", input), ("markers", "markers"), ("start", -0.2), ("end", 0.8),
            ("conditions", conditions is [] ? null : conditions)]);
        _lines.Add("epochs: { type: baseline, input: cut }");
    }

    // Codes are matched generously, so that 1 takes S  1 too. Where that would take another one that was heard, they are not.
    private object CodesOf(TrialKind kind)
    {
        ExactText[] codes = [new(kind.Pattern)];
        var pattern = new CodePattern([kind.Pattern]);
        return !kind.IsWildcard
            && (CodePattern.IsSpecial(kind.Pattern) || _trials!.Kinds.Exists(other => other != kind && pattern.Matches(other.Pattern)))
            ? new List<(string, object)> { ("codes", codes), ("literal", true) }
            : codes;
    }

    private static ExactText NameOf(StreamHearing stream, int channel) => new(stream.Declared[channel].Label);

    // The name and type, unless those would fit another stream too. A file that was never on LSL has no name worth keeping.
    private List<(string, object)>? ChoiceOf(StreamHearing heard)
    {
        var stream = heard.Stream;
        if (!_heard.Any(other => other.WasOnLsl) && _heard.Count(other => other.IsSignal == heard.IsSignal) == 1
            && stream.Type == (heard.IsSignal ? "EEG" : "Markers"))
        {
            return null;
        }

        List<(string, object)> choice = [("name", new ExactText(stream.Name)), ("type", new ExactText(stream.Type))];
        if (_heard.Count(other => (other.Stream.Name, other.Stream.Type) == (stream.Name, stream.Type)) > 1)
            choice.AddRange(("source_id", new ExactText(stream.SourceId)), ("hostname", new ExactText(stream.Hostname)));
        return choice;
    }
}
