namespace StreamAverager.Numerics;

/// <summary>Which inputs an average covers, and when it is due. N is the averager's count.</summary>
public enum AverageMode
{
    /// <summary>The last N, on each input from the Nth.</summary>
    Moving,

    /// <summary>The last N or as many as there are, on each input.</summary>
    Immediate,

    /// <summary>Each block of N, on its last input.</summary>
    Block,

    /// <summary>All so far, on each input.</summary>
    Cumulative,
}
