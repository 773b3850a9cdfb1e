using StreamAverager.Analysis;

namespace StreamAverager.Cli.Commands;

internal sealed class GrandAverageCommand : Command
{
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

    private readonly Option<bool> _missingChannels = SetOptions.MissingChannels();
    private readonly SetOptions _sets;
    private readonly SetOutput _output;
    private readonly Terminal _terminal;

    public GrandAverageCommand(Terminal terminal) : base("grand-average", "Average ERP sets, such as those of a study's participants.")
    {
        (_terminal, _sets) = (terminal, new SetOptions(this));
        this.AddAll(_weighted, _excludeNull, _missingChannels, _warnRejected, _confidence, _quality);
        _output = new SetOutput(this, terminal);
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
        var options = (call.GetValue(_quality) ?? []).Aggregate(
            new GrandAverageOptions
            {
                Weighted = call.GetValue(_weighted),
                ExcludeNull = call.GetValue(_excludeNull),
                AllowMissingChannels = call.GetValue(_missingChannels),
                WarnRejected = call.GetValue(_warnRejected) ?? 100,
                Confidence = call.Number(_confidence),
            },
            WithQuality);
        var paths = _sets.Paths(call, _terminal);
        var study = Study.Read(paths, _sets.Read(call, options.SkipsNull), stop);
        _output.Write(call, GrandAverage.OfStudy(study, options), _sets.FilesOf(call, paths));
        if (study.Sets.Count == 1)
            _terminal.Warn("One set has no error across sets, so se and the limits are NaN. Its own is kept as the measure sem.");
    }
}
