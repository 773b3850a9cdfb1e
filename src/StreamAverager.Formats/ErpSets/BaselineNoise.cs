using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>The measures that need nothing but the average itself.</summary>
public static class BaselineNoise
{
    /// <summary>The standard deviation and the RMS in a window, by default the baseline. Nothing where there is no such window.</summary>
    public static IEnumerable<QualityMeasure> Of(
        ReadOnlySpan<double> average, Axis axis, QualityWindow? window = null, bool corrected = false)
    {
        if (average.Length == 0 || (window ?? QualityWindow.BaselineOf(axis)) is not { } stretch || stretch.RowsIn(axis) is not { } rows)
            return [];

        var (channels, suffix) = (average.Length / axis.Count, corrected ? QualityMeasure.Corrected : "");
        return
        [
            new(QualityMeasure.BaselineSd + suffix, [stretch], DataQuality.BaselineDeviation(average, channels, rows, corrected)),
            new(QualityMeasure.BaselineRms, [stretch], DataQuality.BaselineRms(average, channels, rows)),
        ];
    }
}
