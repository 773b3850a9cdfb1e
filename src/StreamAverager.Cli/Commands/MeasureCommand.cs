using StreamAverager.Analysis;
using StreamAverager.Numerics;

namespace StreamAverager.Cli.Commands;

internal sealed class MeasureCommand : Command
{
    private readonly ChoiceOption<MeasureKind> _kind = new("--kind", "The score.");
    private readonly WindowOptions _window = new("The channels whose mean is scored. By default each channel has its own row.");
    private readonly Option<bool> _each = new("--each") { Description = "Score each of the channels, and not their mean." };
    private readonly ChoiceOption<Polarity> _polarity = new("--polarity", "Which way a peak points, and where an area lies.");
    private readonly Option<bool> _localPeak = new("--local-peak") { Description = "Take only a peak beyond both its neighbours." };
    private readonly Option<bool> _jackknife = new("--jackknife") { Description = "For each set, score the grand average of the others." };
    private readonly Option<bool> _excludeEmpty = SetOptions.ExcludeEmpty();
    private readonly Option<string> _output = ResultTable.Output();
    private readonly SetOptions _sets;
    private readonly Terminal _terminal;

    public MeasureCommand(Terminal terminal) : base("measure", "Score an amplitude or a latency in each set, as one table.")
    {
        this.AddAll([_kind, .. _window.All, _each, _polarity, _localPeak, _jackknife]);
        (_terminal, _sets) = (terminal, new SetOptions(this));
        this.AddAll(_excludeEmpty, _output);
        SetAction((call, stop) => Task.Run(() => Run(call, stop), stop));
    }

    private void Run(ParseResult call, CancellationToken stop)
    {
        var options = new MeasureOptions
        {
            Kind = call.GetValue(_kind),
            Polarity = call.GetValue(_polarity),
            LocalPeak = call.GetValue(_localPeak),
            Channels = _window.Channels(call),
            EachChannel = call.GetValue(_each),
            Start = call.GetValue(_window.Start),
            End = call.GetValue(_window.End),
            Jackknife = call.GetValue(_jackknife),
        };
        var paths = _sets.Paths(call, _terminal);
        OutputFile.Check(call.GetValue(_output), _sets.FilesOf(call, paths));
        var scores = ScoreTable.Of(Study.Read(paths, _sets.Read(call, call.GetValue(_excludeEmpty)), stop), options);
        ResultTable.Print(_terminal, call.GetValue(_output), ["set", "condition", "sensor", "kind", "score", "n", "sme"], table =>
        {
            foreach (var row in scores.Rows)
                table.Row(row.Set, row.Condition, row.Sensor, Spelling.Snake(options.Kind), row.Score, row.Count, row.Sme);
        });
        if (options.Jackknife)
            _terminal.Note("These are leave-one-out scores. Divide a t of them by n - 1, and an F by (n - 1)², for n sets.");
        else if (scores.Rows.All(row => double.IsNaN(row.Sme)))
            _terminal.Note(
                "sme is NaN: a set holds it only for the mean amplitude of one channel, in the windows of its writer's 'quality'.");
        _terminal.Warn(scores.Warnings);
    }
}
