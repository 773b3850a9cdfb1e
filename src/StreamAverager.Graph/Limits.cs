namespace StreamAverager.Graph;

/// <summary>Bounds far above what labs bring, so that a typing slip or a faulty sender is refused before it takes the memory.</summary>
internal static class Limits
{
    public const int Channels = 16_384;
    public const double Rate = 1e6;
    public const int MatrixValues = 1 << 25;
    public const double BoxBytes = 4.0 * (1 << 30);
    public const int MarkerLength = 4096;
    public const int WaitingMarkers = 100_000;
    public const int Conditions = 1000;
    public const int CodesListed = 1000;
    public const int Notes = 200;
    public const int GraphCharacters = 1 << 20;
    public const int GraphValues = 100_000;
    public const int GraphDepth = 16;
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
