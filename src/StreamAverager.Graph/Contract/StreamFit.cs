namespace StreamAverager.Graph;

/// <summary>How well a kind of stream suits a source box. It decides between streams that the box's choice leaves.</summary>
public enum StreamFit
{
    /// <summary>It is meant for another kind of box.</summary>
    Wrong,

    /// <summary>The box can read it, if there is no better.</summary>
    Possible,

    /// <summary>It is what the box is for.</summary>
    Intended,
}
