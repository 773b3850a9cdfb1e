using StreamAverager.Analysis;

namespace StreamAverager.Cli.Commands;

internal sealed class TestCommand : Command
{
    private readonly Option<bool> _excludeEmpty = SetOptions.ExcludeEmpty();
    private readonly Option<string> _output = ResultTable.Output();
    private readonly SetOptions _sets;
    private readonly TestOptions _test;
    private readonly Terminal _terminal;

    public TestCommand(Terminal terminal) : base("test", "Test an effect in a study by cluster permutation, over time and channels.")
    {
        _test = new TestOptions(this, "The wave to test, such as \"target - standard\".", isRequired: true);
        (_terminal, _sets) = (terminal, new SetOptions(this));
        this.AddAll(_excludeEmpty, _output);
        SetAction((call, stop) => Task.Run(() => Run(call, stop), stop));
    }

    private void Run(ParseResult call, CancellationToken stop)
    {
        _ = Task.Factory.StartNew(ClusterTest.Rehearse, stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var (paths, options) = (_sets.Paths(call, _terminal), _test.Read(call)!);
        OutputFile.Check(call.GetValue(_output), [.. _sets.FilesOf(call, paths), _test.FileIn(call)]);
        var study = Study.Read(paths, _sets.Read(call, call.GetValue(_excludeEmpty)), stop);
        var test = ClusterTest.Of(study, options, stop);
        ResultTable.Print(_terminal, call.GetValue(_output), ["start", "end", "channels", "mass", "p"], table =>
        {
            foreach (var cluster in test.Clusters)
                table.Row(cluster.Start, cluster.End, string.Join(' ', cluster.Channels), cluster.Mass, cluster.P);
        });
        _terminal.Note(test.Clusters.Count > 0 ? test.Method : $"There is no cluster, as no t passed the 5% limit. {test.Method}");
        _terminal.Warn([.. study.Warnings, .. test.Warnings]);
    }
}
