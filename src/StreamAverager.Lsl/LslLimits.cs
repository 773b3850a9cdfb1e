namespace StreamAverager.Lsl;

/// <summary>What a peer may make us hold or do. Each is checked before memory is set aside.</summary>
public static class LslLimits
{
    /// <summary>The most channels of a stream.</summary>
    public const int Channels = 1 << 20;
    /// <summary>The longest description.</summary>
    public const int DescriptionBytes = 16 << 20;
    internal const int DescriptionDepth = 64;
    /// <summary>The longest sample of text.</summary>
    public const int TextSampleBytes = 1 << 20;
    internal const int LineBytes = 8 << 10;
    internal const int HeaderLines = 64;
    internal const int Connections = 128;
    internal const int QueuedBytes = 256 << 20;
    internal const int QuerySteps = 200_000;
    internal const int StreamsFound = 4096;
}
