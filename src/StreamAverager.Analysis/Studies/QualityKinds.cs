using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>Tells the data-quality measures apart, whether or not their bias has been corrected.</summary>
internal static class QualityKinds
{
    public static bool IsSme(this QualityMeasure measure) =>
        measure is { Name: QualityMeasure.Sme or QualityMeasure.Sme + QualityMeasure.Corrected, Combined: null };

    /// <summary>Whether it comes from how epochs vary, and so takes two of them.</summary>
    public static bool NeedsEpochs(string measure) =>
        measure.Replace(QualityMeasure.Corrected, "") is QualityMeasure.Sme or QualityMeasure.Sem;

    /// <summary>The same measure in the same windows of another average.</summary>
    public static QualityMeasure? Like(this ErpCondition average, QualityMeasure measure) => average.Quality.FirstOrDefault(
        other => other.Name == measure.Name && other.Combined == measure.Combined && other.Windows.SequenceEqual(measure.Windows));
}
