namespace StreamAverager.Graph;

/// <summary>Bounds far above what labs bring, so that a typing slip or a faulty sender is refused before it takes the memory.</summary>
public static class Limits
{
    /// <summary>Of one source.</summary>
    public const int Channels = 16_384;
    /// <summary>In hertz.</summary>
    public const double Rate = 1e6;
    /// <summary>In one epoch.</summary>
    public const int MatrixValues = 1 << 25;
    /// <summary>The memory of one box.</summary>
    public const double BoxBytes = 4.0 * (1 << 30);
    /// <summary>In characters.</summary>
    public const int MarkerLength = 4096;
    /// <summary>In one box.</summary>
    public const int WaitingMarkers = 100_000;
    /// <summary>In one graph.</summary>
    public const int Conditions = 1000;
    /// <summary>The distinct codes that are counted and remembered.</summary>
    public const int CodesListed = 1000;
    internal const int Notes = 200;
    /// <summary>In a graph file.</summary>
    public const int GraphCharacters = 1 << 20;
    internal const int GraphValues = 100_000;
    internal const int GraphDepth = 16;
    /// <summary>In one graph.</summary>
    public const int Boxes = 500;

    /// <summary>Refuses a matrix that is too large.</summary>
    public static void CheckMatrix(double rows, int channels, string setting)
    {
        if (rows * channels > MatrixValues)
        {
            throw new SettingException(setting, Invariant(
                $"{rows:N0} samples of {channels} channels are more than the {MatrixValues:N0} values that an epoch may hold. ")
                + "Times are in seconds.");
        }
    }

    /// <summary>Refuses a box that would take too much memory.</summary>
    public static void CheckMemory(double bytes, string setting)
    {
        if (bytes > BoxBytes)
        {
            throw new SettingException(setting, Invariant(
                $"this would take {bytes / (1 << 30):N1} GB, and a box may take {BoxBytes / (1 << 30)} GB. ")
                + $"Lower {setting}, or select fewer channels.");
        }
    }
}
