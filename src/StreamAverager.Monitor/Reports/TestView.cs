using StreamAverager.Analysis;

namespace StreamAverager.Monitor;

/// <summary>A cluster test as a report shows it.</summary>
/// <param name="Method">What was tested, and what that can show.</param>
/// <param name="Clusters">Those with a p below 0.05, and the largest of the rest.</param>
/// <param name="Found">How many there are in all.</param>
internal sealed record TestView(string Method, IReadOnlyList<Cluster> Clusters, int Found)
{
    private const int Fewest = 5;

    public static TestView Of(ClusterTest test) =>
        new(test.Method, [.. test.Clusters.Where((cluster, rank) => cluster.P < 0.05 || rank < Fewest)], test.Clusters.Count);
}
