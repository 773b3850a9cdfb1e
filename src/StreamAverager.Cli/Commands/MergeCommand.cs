using StreamAverager.Analysis;

namespace StreamAverager.Cli.Commands;

internal sealed class MergeCommand : Command
{
    public MergeCommand(Terminal terminal) : base("merge", "Pool one person's runs into the set that all their epochs would give.")
    {
        var (sets, excludeEmpty) = (new SetOptions(this, withWaves: false), SetOptions.ExcludeEmpty());
        Add(excludeEmpty);
        var output = new SetOutput(this, terminal);
        SetAction((call, stop) => Task.Run(() => Run(call, stop), stop));

        void Run(ParseResult call, CancellationToken stop)
        {
            var paths = sets.Paths(call, terminal);
            var merged = GrandAverage.OfRuns(Study.Read(paths, sets.Read(call, call.GetValue(excludeEmpty)), stop));
            output.Write(call, merged, sets.FilesOf(call, paths));
        }
    }
}
