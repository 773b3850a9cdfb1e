namespace StreamAverager.OpenVibe;

/// <summary>Walks a scenario from each box back to its sources, and has each output translated once, after those that feed it.</summary>
public sealed class ScenarioImporter
{
    private readonly OrderedDictionary<ScenarioBox, Step> _steps = [];
    private readonly Dictionary<ScenarioOutput, Flow?> _flows = [];
    private readonly HashSet<Step> _open = [], _placed = [];
    private readonly string _path;
    private int _boxes;

    private ScenarioImporter(string path)
    {
        foreach (var box in ScenarioReader.Read(path))
            _steps.Add(box, new Step(this, box));
        (_path, Folder) = (path, new ScenarioFolder(path));
    }

    internal GraphDraft Draft { get; } = new();

    internal ScenarioFolder Folder { get; }

    /// <summary>A mistake in one of the scenario's boxes.</summary>
    internal InputException Mistake(Step step, string message) => new($"{_path}: {step.Section.Title} {message}");

    /// <summary>The new boxes that no other reads so far.</summary>
    internal OrderedDictionary<string, (Step Step, Flow Flow)> LooseEnds { get; } = [];

    /// <summary>The graph of a scenario, as commented YAML that passes <c>check</c>.</summary>
    /// <param name="path">The scenario's XML file.</param>
    /// <param name="warn">Hears of each box that has no exact counterpart.</param>
    /// <exception cref="InputException">The file is no scenario, or nothing in it can be imported.</exception>
    public static string Import(string path, Action<string> warn)
    {
        var draft = new ScenarioImporter(path).Run();
        foreach (var warning in draft.Warnings)
            warn(warning);
        return draft.ToCheckedYaml(path);
    }

    internal static bool IsData(ScenarioStream type) => type != ScenarioStream.Stimulations && Enum.IsDefined(type);

    /// <summary>What stands for an output in the new graph; null if nothing does.</summary>
    internal Flow? FlowOf(ScenarioOutput link)
    {
        if (Origin(link) is not { Box.IsDisabled: false } output || !Carries(output.Type, link.Type))
            return null;
        if (_flows.TryGetValue(output, out var flow))
            return flow;

        var step = _steps[output.Box];
        if (output.Type == ScenarioStream.Stimulations)
            return _flows[output] = Place(step, SourceSteps.Markers(step));
        if (!_open.Add(step))
        {
            step.Warn("Its output comes back to it. A graph has no loops, so that link is left out.");
            return null;
        }

        flow = Translate(step, output);
        _open.Remove(step);
        return _flows[output] = Place(step, flow);
    }

    internal string NameBox(string wish) => ++_boxes <= Limits.Boxes
        ? Draft.Unique("box", wish)
        : throw new InputException(Invariant($"{_path} needs more than the {Limits.Boxes} boxes that a graph may have. Split it."));

    private static bool Carries(ScenarioStream given, ScenarioStream wanted) => given == wanted || (IsData(given) && IsData(wanted));

    /// <summary>Follows an output back through Identity boxes, which hand each input to the output of the same number.</summary>
    private static ScenarioOutput? Origin(ScenarioOutput? output)
    {
        var seen = new HashSet<ScenarioOutput>();
        while (output is { Box: { ClassId: (ulong)BoxClass.Identity, IsDisabled: false } })
            output = seen.Add(output) ? output.Box.Links.GetValueOrDefault(output.Index) : null;
        return output;
    }

    private GraphDraft Run()
    {
        // An outlet with the name of a stream that the graph reads would be taken for that stream.
        if (_steps.Values.Any(step => step.Class == BoxClass.AcquisitionClient))
            Array.ForEach([SourceSteps.ServerSignal, SourceSteps.ServerMarkers], name => Draft.Unique("stream", name));

        foreach (var step in _steps.Values.OrderBy(step => !step.Box.Inputs.Any(IsData)))
            Visit(step);
        foreach (var (step, flow) in LooseEnds.Values.ToList())
            SinkSteps.PublishLooseEnd(step, flow);
        foreach (var step in _steps.Values)
            Place(step, flow: null);
        Draft.Sections.RemoveAll(section => section is { Boxes: [], Warnings: [], Notes: [] });
        return Draft;
    }

    private void Visit(Step step)
    {
        if (step.Box.IsDisabled)
        {
            step.Warn("It is disabled in the scenario, so it is left out and passes nothing on.");
        }
        else if (step.Box.Outputs.Count == 0)
        {
            SinkSteps.Translate(step);
            Place(step, flow: null);
        }
        else if (!SourceSteps.IsSource(step) && step.Class != BoxClass.Identity)
        {
            // Other outputs are translated when a box asks for them.
            var outputs = step.Box.Outputs.Select((_, index) => new ScenarioOutput(step.Box, index));
            if (step.Box.Inputs.Any(IsData) && outputs.FirstOrDefault(output => IsData(output.Type)) is { } main)
                FlowOf(main);
            else
                ForeignSteps.LeaveOut(step);
        }
    }

    private static Flow? Translate(Step step, ScenarioOutput output)
    {
        if (SourceSteps.IsSource(step) || !step.Box.Inputs.Any(IsData))
            return SourceSteps.Data(step, output.Type);
        if (step.Data is not { } input)
            return ForeignSteps.Starve(step);

        return step.Class switch
        {
            BoxClass.ChannelSelector => ChannelSteps.Select(step, input),
            BoxClass.ReferenceChannel => ChannelSteps.Reference(step, input),
            BoxClass.TemporalFilter or BoxClass.SignalDecimation or BoxClass.TimeEpoching or BoxClass.StimulationEpoching
                when input.Kind != FlowKind.Signal => step.PassOver(input, "Its counterpart needs a continuous signal, not epochs."),
            BoxClass.TemporalFilter => FilterSteps.Filter(step, input, output.Index),
            BoxClass.SignalDecimation => FilterSteps.Decimate(step, input),
            BoxClass.TimeEpoching => EpochSteps.Window(step, input),
            BoxClass.StimulationEpoching => EpochSteps.Epoch(step, input),
            BoxClass.SpectralAnalysis => EpochSteps.Spectrum(step, input, output.Index),
            BoxClass.EpochAverage => EpochSteps.Average(step, input),
            BoxClass.SimpleDsp => ArithmeticSteps.Formula(step, input),
            BoxClass.Crop => ArithmeticSteps.Crop(step, input),
            BoxClass.SignalAverage => ArithmeticSteps.Mean(step, input),
            BoxClass.SpatialFilter => ArithmeticSteps.SpatialFilter(step, input),
            _ => ForeignSteps.Bridge(step, input, output.Type),
        };
    }

    private Flow? Place(Step step, Flow? flow)
    {
        if (_placed.Add(step))
            Draft.Sections.Add(step.Section);
        return flow;
    }
}
