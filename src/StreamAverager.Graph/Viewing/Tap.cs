namespace StreamAverager.Graph;

/// <summary>Overhears what a box has emitted, once the boxes downstream have dealt with it. It lives on the pipeline's thread.</summary>
internal abstract class Tap
{
    public virtual void Hear(Node node, in SignalBlock block) { }

    public virtual void Hear(Node node, in Marker marker) { }

    public virtual void Hear(Node node, in Matrix matrix) { }
}
