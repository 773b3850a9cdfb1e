using StreamAverager.Analysis;

namespace StreamAverager.Cli.Commands;

internal sealed class MeanCommand : Command
{
    private readonly ChoiceOption<MeanDomain> _domain = new("--domain", "A mean for each time point, or for each sensor.");
    private readonly ChoiceOption<MeanLevel> _level = new("--level", "What to average over. The keys above it are kept.");
    private readonly ChoiceOption<MeanType> _type = new("--type", "The mean of the rows, or the jackknife over the level's labels.");
    private readonly Option<string> _weights = new("--weights") { Description = "A column of frequency weights.", HelpName = "COL" };

    private readonly Option<double?> _replicates =
        CommonOptions.Whole("--replicates", "Give percentile bootstrap intervals, and not Student's.", null, 2, 1_000_000);

    private readonly Option<double?> _seed = CommonOptions.Seed("bootstrap intervals");
    private readonly Option<double?> _confidence = CommonOptions.Confidence("The coverage of the intervals.");
    private readonly Option<string> _output = ResultTable.Output();
    private readonly TableOptions _input;
    private readonly Terminal _terminal;

    public MeanCommand(Terminal terminal) : base("mean", "Average a long table of EEG, with a confidence interval at each point.")
    {
        (_terminal, _input) = (terminal, new TableOptions(this));
        this.AddAll(_domain, _level, _type, _weights, _replicates, _seed, _confidence, _output);
        SetAction((call, stop) => Task.FromResult(Run(call, stop)));
    }

    private int Run(ParseResult call, CancellationToken stop)
    {
        OutputFile.Check(call.GetValue(_output), _input.FilesIn(call));
        var (table, amplitude) = _input.Read(call, stop);
        var options = new MeanOptions
        {
            Amplitude = amplitude,
            Domain = call.GetValue(_domain),
            Level = call.GetValue(_level),
            Type = call.GetValue(_type),
            Weights = call.GetValue(_weights),
            Replicates = (int?)call.GetValue(_replicates),
            Seed = call.Whole(_seed),
            Confidence = call.Number(_confidence),
        };

        var means = TableMeans.Of(table, options, stop);
        ResultTable.Print(_terminal, call.GetValue(_output), [.. means.KeyColumns, "n", "average", "se", "ci_low", "ci_up"], result =>
        {
            foreach (var mean in means.Rows)
            {
                result.Texts(mean.Keys).Number(mean.Count).Number(mean.Average).Number(mean.Error);
                result.Number(mean.Low).Number(mean.Up).EndRow();
            }
        });
        _terminal.Warn(means.Warnings);
        if (call.Has(_seed) && options.Replicates is null)
            _terminal.Warn("--seed has no effect without --replicates.");
        return App.Success;
    }
}
