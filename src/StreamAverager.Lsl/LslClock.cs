using System.Diagnostics;
using System.Runtime.InteropServices;

namespace StreamAverager.Lsl;

/// <summary>The clock that LSL stamps are taken from: the machine's monotonic clock, as in liblsl.</summary>
public static partial class LslClock
{
    // On macOS liblsl's clock counts the time asleep, and the stopwatch does not.
    private const int MonotonicRaw = 4;

    /// <summary>Seconds since an arbitrary moment, usually the last boot.</summary>
    public static double Now =>
        OperatingSystem.IsMacOS() ? MacNanoseconds(MonotonicRaw) / 1e9 : (double)Stopwatch.GetTimestamp() / Stopwatch.Frequency;

    [LibraryImport("libSystem.dylib", EntryPoint = "clock_gettime_nsec_np")]
    private static partial ulong MacNanoseconds(int clock);
}
