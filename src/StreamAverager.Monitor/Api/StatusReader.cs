using StreamAverager.Boxes;

namespace StreamAverager.Monitor;

/// <summary>Gathers the status of a run.</summary>
internal sealed class StatusReader(GraphRun run, Keeper keeper, RecentWarnings warnings)
{
    private readonly DateTimeOffset _started = run.Context.Clock.GetLocalNow();

    /// <param name="wholeRun">Whether the accounts count from the start, and not from the last reset.</param>
    public async Task<StatusView> ReadAsync(bool wholeRun = false)
    {
        var reset = keeper.LastReset;
        var parts = await run.CollectAsync<(RunStatus Status, List<Node> Ready, List<MeasureView> Measures)>(nodes =>
            [(RunStatus.Of(nodes), [.. nodes.Where(HasAverages)], [.. nodes.SelectMany(MeasuresOf)])]);
        var status = RunStatus.Join([.. parts.Select(part => part.Status)]);
        var ready = parts.SelectMany(part => part.Ready).Select(node => node.Name).ToHashSet();
        return new StatusView(
            _started,
            reset.Number,
            [.. status.Sources.Select(SourceView.Of)],
            [.. status.Accounts.Select(account => AccountView.Of(wholeRun ? account : reset.CountedSince(account)))],
            [.. parts.SelectMany(part => part.Measures)],
            [.. status.Boxes.Select(box => new BoxView(
                box.Name, box.Type, LinksInto(box), ready.Contains(box.Name), box.LostResults, box.Failure, box.Codes))],
            warnings.NewestFirst());
    }

    private static bool HasAverages(Node node) => node is { Box: IHoldsResults and not MeasureBox, Layout: MatrixLayout };

    private static IEnumerable<MeasureView> MeasuresOf(Node node) => (node.Box as MeasureBox)?.Snapshot() is { } measure
        ? measure.Conditions.Select(score => new MeasureView(
            node.Name, measure.Kind, measure.Unit, score.Condition, score.Count, score.Score, score.Sme, score.Target, score.TrialsNeeded))
        : [];

    private List<LinkView> LinksInto(BoxStatus box) =>
        run.Context.Graph.Boxes.First(plan => plan.Name == box.Name).Inputs
            .ConvertAll(input => new LinkView(input.From.Name, box.Inputs[input.Name]));
}
