using Spectre.Console;
using Spectre.Console.Rendering;

namespace StreamAverager.Cli;

/// <summary>Shows the trial counts and the growing average at Pz: as a chart on a terminal, and as plain lines otherwise.</summary>
internal sealed class DemoView(IRunningGraph run, Terminal terminal)
{
    private const string Channel = "Pz", Target = "target";
    private const int Width = 64, Height = 13;
    private const double Top = 15, Bottom = -9;

    public Task ShowAsync(Task running) => terminal is { IsInteractive: true, Screen.Profile.Capabilities.Ansi: true }
        ? terminal.Screen.Live(Text.Empty).StartAsync(screen =>
            WatchAsync(running, 0.2, (set, line) => screen.UpdateTarget(new Rows([new Text(line), .. Chart(set)]))))
        : WatchAsync(running, 1, (_, line) =>
        {
            terminal.Out.WriteLine(line);
            terminal.Out.Flush();
        });

    private static int IndexOf(ErpSet set, int row) => (row * set.Channels.Count) + set.Channels.ToList().IndexOf(Channel);

    private static string Describe(ErpSet set, long rejected)
    {
        var counts = string.Join(", ", set.Conditions.Select(condition => Invariant($"{condition.Name} {condition.Count}")))
            + Invariant($", rejected {rejected}");
        if (set.Conditions.FirstOrDefault(condition => condition.Name == Target) is not { Count: > 1 } target)
            return counts;

        var at = IndexOf(set, set.Axis.RowsBetween(OddballSimulation.P300Latency, null)!.Value.Start.Value);
        var interval = Invariant($"95% interval {target.Low[at]:0.0} to {target.Up[at]:0.0}");
        return Invariant($"{counts}; target at {Channel}, 0.3 s: {target.Mean[at]:0.0} µV ({interval})");
    }

    private static IEnumerable<IRenderable> Chart(ErpSet set)
    {
        const double Step = (Top - Bottom) / (Height - 1);
        for (var line = 0; line < Height; line++)
        {
            var level = Top - (line * Step);
            var cells = Enumerable.Range(0, Width)
                .Select(x => Cell(set, IndexOf(set, x * (set.Axis.Count - 1) / (Width - 1)), level, Step / 2));
            yield return new Markup(Invariant($"{level,4:0} µV │") + string.Concat(cells));
        }

        yield return new Text(Invariant($"{"",8}{set.Axis.Points[0] + " s",-(Width / 2)}{set.Axis.Points[^1] + " s",(Width / 2) + 1}"));
        yield return new Markup("         [orange1]●[/] target   [grey]░[/] its interval   [deepskyblue1]·[/] standard");
    }

    private static string Cell(ErpSet set, int at, double level, double reach)
    {
        var shown = set.Conditions.Where(condition => condition.Count > 0).ToLookup(condition => condition.Name == Target);
        return shown[true].Any(target => Math.Abs(target.Mean[at] - level) <= reach) ? "[orange1]●[/]"
            : shown[false].Any(other => Math.Abs(other.Mean[at] - level) <= reach) ? "[deepskyblue1]·[/]"
            : shown[true].Any(target => target.Low[at] <= level && level <= target.Up[at]) ? "[grey]░[/]"
            : " ";
    }

    private Task WatchAsync(Task running, double seconds, Action<ErpSet, string> show) =>
        running.WatchAsync(TimeSpan.FromSeconds(seconds), async () =>
        {
            using var look = await run.LookAsync();
            if (look is not null)
                show(look.Set, Describe(look.Set, (await run.StatusAsync()).Accounts[0].Count(Outcome.Rejected)));
        });
}
