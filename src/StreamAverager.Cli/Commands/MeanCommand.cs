using StreamAverager.Analysis;

namespace StreamAverager.Cli.Commands;

internal sealed class MeanCommand : Command
{
    private static readonly MeanOptions Defaults = new();

    private readonly ChoiceOption<MeanDomain> _domain = new("--domain", "A mean for each time point, or for each sensor.");
    private readonly ChoiceOption<MeanLevel> _level = new("--level", "What to average over. The keys above it are kept.");
    private readonly ChoiceOption<MeanType> _type = new("--type", "The mean of the rows, or the jackknife over the level's labels.");
    private readonly Option<string> _weights = new("--weights") { Description = "A column of frequency weights.", HelpName = "COL" };

    private readonly Option<double?> _replicates = CommonOptions.Number(
        "--replicates", "R", "Give percentile bootstrap intervals, and not Student's.", null,
        "a whole number from 2 to 1000000", n => double.IsInteger(n) && n is >= 2 and <= 1e6);

    private readonly Option<int> _seed = new("--seed")
    {
        Description = "The same seed gives the same bootstrap intervals.",
        DefaultValueFactory = _ => Defaults.Seed,
    };

    private readonly Option<double?> _confidence = CommonOptions.Number(
        "--confidence", "C", "The coverage of the intervals.", Defaults.Confidence, "above 0 and below 1", share => share is > 0 and < 1);

    private readonly Option<string> _output = ResultTable.Output();
    private readonly TableOptions _input;
    private readonly Terminal _terminal;

    public MeanCommand(Terminal terminal) : base("mean", "Average a long table of EEG, with a confidence interval at each point.")
    {
        (_terminal, _input) = (terminal, new TableOptions(this));
        foreach (var option in new Option[] { _domain, _level, _type, _weights, _replicates, _seed, _confidence, _output })
            Add(option);
        SetAction((call, stop) => Task.FromResult(Run(call, stop)));
    }

    private int Run(ParseResult call, CancellationToken stop)
    {
        ResultTable.CheckApart(call.GetValue(_output), _input.PathIn(call));
        var (table, amplitude) = _input.Read(call, stop);
        var options = new MeanOptions
        {
            Amplitude = amplitude,
            Domain = call.GetValue(_domain),
            Level = call.GetValue(_level),
            Type = call.GetValue(_type),
            Weights = call.GetValue(_weights),
            Replicates = (int?)call.GetValue(_replicates),
            Seed = call.GetValue(_seed),
            Confidence = call.GetValue(_confidence)!.Value,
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
        ResultTable.Warn(_terminal, means.Warnings);
        return App.Success;
    }
}
