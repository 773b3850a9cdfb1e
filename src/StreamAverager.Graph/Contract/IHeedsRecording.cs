using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>A source of a signal that is told, ahead of the samples concerned, what else a recording knows about them.</summary>
public interface IHeedsRecording
{
    /// <summary>The bad spans and joins of the recording that is about to be read.</summary>
    void OnRemarks(IReadOnlyList<Remark> remarks);

    /// <summary>
    /// The stamps will soon step back. Markers are merged in by their stamps, so those from after the step may come before it.
    /// </summary>
    void OnStepBackAhead(double before, double after);
}
