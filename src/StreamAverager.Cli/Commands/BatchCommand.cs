using System.Globalization;
using Spectre.Console;

namespace StreamAverager.Cli.Commands;

internal sealed class BatchCommand : Command
{

    private readonly Argument<string[]> _inputs =
        new("INPUT") { Description = "Recordings, sessions, or folders of them.", Arity = ArgumentArity.OneOrMore };

    private readonly Option<string> _output =
        new("--output", "-o") { Description = "Gets a folder for each input, and summary.csv.", HelpName = "DIR", Required = true };

    private readonly Option<double?> _jobs =
        CommonOptions.Whole("--jobs", "How many to run at once. By default one per core.", null, 1, 1024);
    private readonly Option<string> _shard = new("--shard") { Description = "Run only share I of N, counting from 1.", HelpName = "I/N" };
    private readonly GraphOptions _graph;
    private readonly Terminal _terminal;

    public BatchCommand(Terminal terminal) : base("batch", "Run one graph over many recordings or sessions, skipping what is done.")
    {
        (_terminal, _graph) = (terminal, new GraphOptions(this));
        Add(_inputs);
        this.AddAll(_output, _jobs, _shard);
        SetAction(RunAsync);
    }

    private static (int, int) ShardOf(string text) =>
        text.Split('/').Select(part =>
            int.TryParse(part, CultureInfo.InvariantCulture, out var n) ? n : 0).ToList() is [>= 1 and var number, var of]
        && number <= of
            ? (number, of)
            : throw new InputException($"--shard must be I/N with I from 1 to N, such as 1/4, not '{text}'.");

    private static string Line(BatchResult result, bool wasDone) => $"{result.Name}: " + (result.Error is not null ? "failed"
        : Invariant($"{result.Trials.Values.Sum()} trials, {result.Rejected.Values.Sum()} rejected{(wasDone ? " (unchanged)" : "")}"));

    private async Task<int> RunAsync(ParseResult call, CancellationToken stop)
    {
        var graph = _graph.Load(call);
        var batch = new Batch(new(graph, call.GetRequiredValue(_inputs), call.GetRequiredValue(_output))
        {
            Jobs = (int?)call.GetValue(_jobs) ?? Environment.ProcessorCount,
            Shard = ShardOf(call.GetValue(_shard) ?? "1/1"),
        });
        _terminal.Warn(batch.Warnings);

        List<(BatchResult Result, bool WasDone)> ends = [];
        try
        {
            await ShowProgressAsync(batch.Count, report => batch.RunAsync((result, wasDone) =>
            {
                ends.Add((result, wasDone));
                report(Line(result, wasDone));
            }, stop));
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            _terminal.Note(Invariant($"Stopped after {ends.Count} of {batch.Count}. The same command goes on from there."));
            return App.Failure;
        }

        return Conclude(batch, [.. ends.Select(end => end.Result).OrderBy(result => result.Name, StringComparer.Ordinal)], ends.Count(end =>
            end.WasDone));
    }

    // A person gets a bar, and a scheduler's log a line for each input.
    private Task ShowProgressAsync(int count, Func<Action<string>, Task> run)
    {
        var done = 0;
        if (!_terminal.IsInteractive)
            return run(line => _terminal.Note(Invariant($"[{++done}/{count}] {line}")));

        var screen = _terminal.Screen;
        return screen.Progress().Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new ElapsedTimeColumn())
            .StartAsync(context =>
        {
            var bar = context.AddTask(Invariant($"0 of {count}"), maxValue: Math.Max(count, 1));
            return run(line =>
            {
                screen.WriteLine(Terminal.Printable(line));
                (bar.Value, bar.Description) = (++done, Invariant($"{done} of {count}"));
            });
        });
    }

    private int Conclude(Batch batch, List<BatchResult> results, int unchanged)
    {
        var byText = results.SelectMany(result => result.Warnings, (result, text) => (result.Name, Text: text)).GroupBy(each => each.Text);
        _terminal.Warn(byText.Select(alike => $"{Spelling.List(alike.Select(each => each.Name))}: {alike.Key}"));

        var failed = results.FindAll(result => result.Error is not null);
        failed.ForEach(result => _terminal.Note($"error: {result.Input}: {result.Error}"));
        _terminal.Out.WriteLine(Terminal.Printable(Invariant(
            $"{results.Count - unchanged - failed.Count} run, {unchanged} unchanged and {failed.Count} failed. See {batch.SummaryPath}.")));
        return failed.Count == 0 ? App.Success : failed.TrueForAll(result => result.IsMistake) ? App.Mistake : App.Failure;
    }
}
