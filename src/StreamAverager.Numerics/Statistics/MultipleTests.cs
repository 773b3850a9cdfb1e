namespace StreamAverager.Numerics;

/// <summary>A correction for multiple tests.</summary>
public enum Correction
{
    /// <summary>The p-values as they are.</summary>
    None,

    /// <summary>Each times their number.</summary>
    Bonferroni,

    /// <summary>Holm's step-down method.</summary>
    Holm,

    /// <summary>Benjamini and Hochberg's false discovery rate.</summary>
    Fdr,
}

/// <summary>Adjusts p-values for being many.</summary>
public static class MultipleTests
{
    /// <summary>Adjusted p values in the same order. NaN stays NaN and does not count as a test.</summary>
    public static double[] Adjust(IReadOnlyList<double> p, Correction correction)
    {
        double[] adjusted = [.. p];
        var rising = Enumerable.Range(0, p.Count).Where(i => !double.IsNaN(p[i])).OrderBy(i => p[i]).ToList();
        var tests = rising.Count;
        foreach (var (rank, i) in rising.Index())
        {
            adjusted[i] = Math.Min(1, correction switch
            {
                Correction.Bonferroni => p[i] * tests,
                Correction.Holm => Math.Max(p[i] * (tests - rank), rank > 0 ? adjusted[rising[rank - 1]] : 0),
                Correction.Fdr => p[i] * tests / (rank + 1),
                _ => p[i],
            });
        }

        for (var rank = tests - 2; rank >= 0 && correction == Correction.Fdr; rank--)
            adjusted[rising[rank]] = Math.Min(adjusted[rising[rank]], adjusted[rising[rank + 1]]);
        return adjusted;
    }
}
