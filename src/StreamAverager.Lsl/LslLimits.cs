namespace StreamAverager.Lsl;

/// <summary>What a peer may make us hold or do. Each is checked before memory is set aside.</summary>
internal static class LslLimits
{
    public const int Channels = 1 << 20;
    public const int DescriptionBytes = 16 << 20;
    public const int DescriptionDepth = 64;
    public const int TextSampleBytes = 1 << 20;
    public const int LineBytes = 8 << 10;
    public const int HeaderLines = 64;
    public const int Connections = 128;
    public const int QueuedBytes = 256 << 20;
    public const int QuerySteps = 200_000;
    public const int StreamsFound = 4096;
}
