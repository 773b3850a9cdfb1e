namespace StreamAverager.Formats;

/// <summary>
/// Even times for rows that were stamped as they arrived, a clump at a time. A late clump is a delay if those after it catch up,
/// and a gap if they do not.
/// </summary>
internal sealed class ClumpedTimes
{
    // A loop that writes out a packet is faster than this, and hardly an amplifier is.
    private const double LongestInnerStep = 2e-4;
    private const int FewestClumps = 5;

    private readonly List<(long Row, double Time)> _ends = [];
    private readonly List<(long Row, double Time)> _starts = [];

    /// <param name="times">Those of every row, which <see cref="Fit"/>.</param>
    /// <param name="declare">Gives the rate to go by, from the one that is measured.</param>
    public ClumpedTimes(IEnumerable<double> times, Func<double, double> declare)
    {
        var (row, previous) = (-1L, double.NaN);
        foreach (var time in times)
        {
            if (Math.Abs(time - previous) > 4 * LongestInnerStep)
                _ends.Add((row, previous));
            (row, previous) = (row + 1, time);
        }

        // The last clump is left out, since it may be cut short.
        var spans = _ends.Zip(_ends.Skip(1), (from, to) => to.Time - from.Time).ToList();
        var window = Math.Min((int)Math.Clamp(1 / Median(spans), 6, 2000), _ends.Count / 2);
        var period = Median(_ends.Zip(_ends.Skip(window), (from, to) => (to.Time - from.Time) / (to.Row - from.Row)));
        List<int> firsts = [0, .. Gaps(period, window, tolerance: Math.Max(0.6 * Median(spans), 0.02))];

        var runs = firsts.Zip([.. firsts.Skip(1), _ends.Count], (first, next) => (From: _ends[first], To: _ends[next - 1])).ToList();
        Rate = declare(runs.Sum(run => run.To.Row - run.From.Row) / runs.Sum(run => run.To.Time - run.From.Time));
        foreach (var first in firsts)
        {
            var start = first == 0 ? 0 : _ends[first - 1].Row + 1;
            var time = _ends[first].Time - ((_ends[first].Row - start) / Rate);
            // However the clocks have drifted, a gap must stay one.
            _starts.Add((start, first > 0 && spans[first - 1] > 0 ? Math.Max(time, TimeOf(start + 2)) : time));
        }
    }

    public double Rate { get; }

    /// <summary>Whether the sorted steps between rows are those of clumps.</summary>
    public static bool Fit(double[] steps)
    {
        var longSteps = steps.Count(step => step > 4 * LongestInnerStep);
        return longSteps >= FewestClumps && steps[steps.Length / 4] >= 0
            && steps[(steps.Length - 1) / 2] is var typical and <= LongestInnerStep
            && steps[^((longSteps + 1) / 2)] * longSteps > 3 * typical * steps.Length;
    }

    public double TimeOf(long row)
    {
        var (first, time) = _starts[~_starts.BinarySearch((row, double.PositiveInfinity)) - 1];
        return time + ((row - first) / Rate);
    }

    private static double Median(IEnumerable<double> values) => values.Order().ToList() is var sorted ? sorted[sorted.Count / 2] : 0;

    private IEnumerable<int> Gaps(double period, int window, double tolerance)
    {
        var lags = _ends.ConvertAll(end => end.Time - (end.Row * period));
        for (int clump = 1, first = 0; clump < lags.Count; clump++)
        {
            var step = lags[clump] - lags[clump - 1];
            if (step > tolerance
                ? lags[clump..Math.Min(clump + window, lags.Count)].Min() - lags[Math.Max(clump - window, first)..clump].Min() > tolerance
                : _ends[clump].Time < _ends[clump - 1].Time - tolerance)
            {
                yield return first = clump;
            }
        }
    }
}
