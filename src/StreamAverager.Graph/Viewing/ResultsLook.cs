using StreamAverager.Formats;
using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>A copy of one box's results. Disposing of it hands its memory to the next look, so the pipeline only copies.</summary>
public sealed class ResultsLook : IDisposable
{
    private readonly MatrixLayout _original;
    private readonly LatestResults _results;
    private readonly Action<ResultsLook> _handBack;

    private ResultsLook(Node node, MatrixLayout layout, Action<ResultsLook> handBack)
    {
        // Open conditions grow in place, on the pipeline's thread.
        (_original, _results, _handBack) = (layout, new(layout with { Conditions = [.. layout.Conditions] }), handBack);
        (Box, Stream) = (node.Name, node.Host.Stream);
    }

    /// <summary>The box's name.</summary>
    public string Box { get; }

    /// <summary>The stream that the results come from.</summary>
    public StreamInfo? Stream { get; }

    /// <summary>The shape of the results.</summary>
    public MatrixLayout Layout => _results.Layout;

    /// <summary>The results, in this look's memory.</summary>
    public ErpSet Set => _results.View();

    /// <inheritdoc/>
    public void Dispose() => _handBack(this);

    /// <summary>Call it on the pipeline's thread.</summary>
    internal static ResultsLook? At(Node node, ResultsLook? idle, Action<ResultsLook> handBack)
    {
        if (node.Layout is not MatrixLayout layout)
            return null;
        var fits = ReferenceEquals(layout, idle?._original) && layout.Conditions.Count == idle.Layout.Conditions.Count;
        var look = fits ? idle! : new ResultsLook(node, layout, handBack);
        look._results.Clear();
        ((IHoldsResults)node.Box).CopyResults(look._results);
        return look;
    }
}
