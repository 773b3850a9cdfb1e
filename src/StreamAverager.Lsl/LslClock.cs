using System.Diagnostics;

namespace StreamAverager.Lsl;

/// <summary>The clock that LSL stamps are taken from: the machine's monotonic clock, as in liblsl.</summary>
public static class LslClock
{
    /// <summary>Seconds since an arbitrary moment, usually the last boot.</summary>
    public static double Now => (double)Stopwatch.GetTimestamp() / Stopwatch.Frequency;
}
