using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>Finds the box that a viewer means, and takes a look at its signal or its trials on its own thread.</summary>
internal static class Viewfinder
{
    public static Task<SignalLook?> SignalAsync(IReadOnlyList<Pipeline> pipelines, string? box, double seconds, int columns)
    {
        var (pipeline, node) = Find(pipelines, box, "signal", nodes => nodes.Where(node => node.Plan.Output == StreamKind.Signal));
        return pipeline.InvokeAsync(nodes =>
            (node.Taps.OfType<SignalTap>().FirstOrDefault(tap => tap.Node == node) ?? new SignalTap(node, nodes)).Look(seconds, columns));
    }

    public static Task<TrialsLook> TrialsAsync(IReadOnlyList<Pipeline> pipelines, string? box, string? channel, ResetRecord reset)
    {
        var (pipeline, end) = Find(pipelines, box, "trials", nodes => nodes.SelectMany(node => node.Trails, (_, trail) => trail.Path[^1]));
        end.Context.TrialInterest.Renew(end.Context.Clock);
        return pipeline.InvokeAsync(nodes => nodes.SelectMany(TrialHistory.From).First(history => history.End == end).Look(channel, reset));
    }

    private static (Pipeline Pipeline, Node Node) Find(
        IReadOnlyList<Pipeline> pipelines, string? box, string what, Func<IReadOnlyList<Node>, IEnumerable<Node>> fitting)
    {
        var all = pipelines.SelectMany(pipeline => fitting(pipeline.Nodes), (pipeline, node) => (pipeline, node)).ToList();
        return all.Find(each => each.node.Name == (box ?? each.node.Name)) is { node: not null } found ? found : throw new InputException(
            all is [] ? $"The graph has no {what}." : $"'{box}' has no {what}. {Spelling.Hint(box!, all.Select(each => each.node.Name))}");
    }
}
