using StreamAverager.Analysis;

namespace StreamAverager.Cli.Commands;

internal sealed class GrandAverageCommand : Command
{
    private readonly Argument<string[]> _sets = new("SET") { Description = "ERP sets, ERPLAB .erp files, or folders of them." };
    private readonly Option<string> _list = CommonOptions.List();
    private readonly Option<bool> _weighted = new("--weighted") { Description = "Weight each set by its epochs in the condition." };
    private readonly Option<bool> _excludeNull = new("--exclude-null")
    {
        Description = "Leave a set out of a condition in which it has no epochs. Otherwise, unweighted, it counts as zeros.",
    };

    private readonly Option<double?> _warnRejected = CommonOptions.Number(
        "--warn-rejected", "PERCENT", "Warn of sets with more of their epochs rejected.", null, "from 0 to 100",
        percent => percent is >= 0 and <= 100);

    private readonly Option<double?> _confidence = CommonOptions.Confidence("The coverage of the interval across sets.");

    private readonly Option<string[]> _quality = new("--quality")
    {
        Description = "How to combine data-quality measures: all of them, or one as in asme=mean. May be repeated. By default rms.",
        HelpName = "rms|mean",
    };

    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "Save an ERP set (.csv), an ERPLAB file (.erp), or ERPLAB's text export (.txt) with a file for each condition.",
        HelpName = "FILE",
    };

    private readonly Option<bool> _timeRows =
        new("--time-rows") { Description = "In the text export, make each row a time point and not a channel." };
    private readonly Terminal _terminal;

    public GrandAverageCommand(Terminal terminal) : base("grand-average", "Average ERP sets, such as those of a study's participants.")
    {
        _terminal = terminal;
        Add(_sets);
        this.AddAll(_list, _weighted, _excludeNull, _warnRejected, _confidence, _quality, _output, _timeRows);
        SetAction((call, stop) => Task.Run(() => Run(call, stop), stop));
    }

    private static GrandAverageOptions WithQuality(GrandAverageOptions options, string choice)
    {
        var (measure, how) = choice.LastIndexOf('=') is >= 0 and var at ? (choice[..at], choice[(at + 1)..]) : (null, choice);
        var pooling = how.ToLowerInvariant() switch
        {
            "rms" => QualityPooling.Rms,
            "mean" => QualityPooling.Mean,
            _ => throw new InputException($"--quality must be rms or mean, or name a measure as in asme=mean, not '{choice}'."),
        };
        if (measure is null)
            return options with { Quality = pooling };
        return options with { QualityByMeasure = new Dictionary<string, QualityPooling>(options.QualityByMeasure) { [measure] = pooling } };
    }

    private void Run(ParseResult call, CancellationToken stop)
    {
        var (named, list, output) = (call.GetValue(_sets) ?? [], call.GetValue(_list), call.GetValue(_output));
        if (call.GetValue(_timeRows) && output?.EndsWith(".txt", StringComparison.OrdinalIgnoreCase) != true)
            throw new InputException("--time-rows is for ERPLAB's text export. Add -o NAME.txt.");

        var options = (call.GetValue(_quality) ?? []).Aggregate(
            new GrandAverageOptions
            {
                Weighted = call.GetValue(_weighted),
                ExcludeNull = call.GetValue(_excludeNull),
                WarnRejected = call.GetValue(_warnRejected) ?? 100,
                Confidence = call.Number(_confidence),
            },
            WithQuality);
        var paths = ErpSetPaths.Expand(named, list);
        var grand = GrandAverage.Of(paths, options, stop);
        if (output is null && _terminal.IsInteractive)
            ShowSummary(grand);
        else if (output is null or "-")
            ErpSetFile.WriteTable(_terminal.Out, grand.Set);
        else
            Save(grand, output, !call.GetValue(_timeRows), [.. paths.SelectMany(ErpSetFile.FilesOf), list]);

        _terminal.Warn(grand.Warnings);
        if (paths.Count == 1)
            _terminal.Warn("One set has no error across sets, so se and the limits are NaN. Its own is kept as the measure sem.");
    }

    private void Save(GrandAverage grand, string output, bool channelsInRows, string?[] inputs)
    {
        var (files, write) = grand.Output(output, channelsInRows);
        foreach (var file in files)
            OutputFile.Check(file, inputs);
        write();
        var sets = grand.Set.Members.Count;
        _terminal.Note(Invariant($"Wrote the average of {sets} {(sets == 1 ? "set" : "sets")} to {Spelling.List(files)}."));
    }

    // Thousands of points tell a person little, so a terminal gets a row for each waveform.
    private void ShowSummary(GrandAverage grand)
    {
        string[] columns = ["condition", "sensor", "sets", "n", "peak", $"peak {grand.Axis.Name}", "se", "baseline sd"];
        ResultTable.Print(_terminal, path: null, columns, table =>
        {
            foreach (var peak in grand.Peaks())
                table.Row(peak.Condition, peak.Channel, peak.Sets, peak.Epochs, peak.Value, peak.At, peak.Error, peak.Noise);
        });
        _terminal.Note("This is a summary. Save the waveforms with -o FILE, or print them with -o -.");
    }
}
