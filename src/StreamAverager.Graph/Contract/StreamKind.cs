namespace StreamAverager.Graph;

/// <summary>What flows along a link.</summary>
[Flags]
public enum StreamKind
{
    /// <summary>Nothing: the output of a sink.</summary>
    None = 0,

    /// <summary>Regularly sampled channels.</summary>
    Signal = 1,

    /// <summary>Codes at moments in time.</summary>
    Markers = 2,

    /// <summary>Epochs, spectra or feature vectors, or their averages.</summary>
    Matrices = 4,

    /// <summary>Any of the three.</summary>
    Any = Signal | Markers | Matrices,
}
