namespace StreamAverager.Numerics;

/// <summary>The one rule for turning seconds into samples.</summary>
public static class Samples
{
    /// <summary>round(seconds × rate), with halves going to the even number as in MNE-Python.</summary>
    public static int In(double seconds, double rate) => (int)Math.Clamp(Math.Round(seconds * rate), -1e9, 1e9);
}
