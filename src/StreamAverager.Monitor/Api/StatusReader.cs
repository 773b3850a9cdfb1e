namespace StreamAverager.Monitor;

/// <summary>Gathers the status of a run.</summary>
internal sealed class StatusReader(GraphRun run, Keeper keeper, RecentWarnings warnings)
{
    private readonly DateTimeOffset _started = run.Context.Clock.GetLocalNow();

    /// <param name="wholeRun">Whether the accounts count from the start, and not from the last reset.</param>
    public async Task<StatusView> ReadAsync(bool wholeRun = false)
    {
        var reset = keeper.LastReset;
        var parts = await run.CollectAsync<(RunStatus Status, List<Node> Ready)>(nodes =>
            [(RunStatus.Of(nodes), [.. nodes.Where(node => node is { Box: IHoldsResults, Layout: MatrixLayout })])]);
        var status = RunStatus.Join([.. parts.Select(part => part.Status)]);
        var ready = parts.SelectMany(part => part.Ready).Select(node => node.Name).ToHashSet();
        return new StatusView(
            _started,
            reset.Number,
            [.. status.Sources.Select(SourceView.Of)],
            [.. status.Accounts.Select(account => AccountView.Of(wholeRun ? account : reset.CountedSince(account)))],
            [],
            [.. status.Boxes.Select(box => new BoxView(
                box.Name, box.Type, LinksInto(box), ready.Contains(box.Name), box.LostResults, box.Failure, box.Codes))],
            warnings.NewestFirst());
    }

    private List<LinkView> LinksInto(BoxStatus box) =>
        run.Context.Graph.Boxes.First(plan => plan.Name == box.Name).Inputs.ConvertAll(input => new LinkView(input.From.Name, box.Inputs[input.Name]));
}
