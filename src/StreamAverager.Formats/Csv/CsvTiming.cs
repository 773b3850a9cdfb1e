namespace StreamAverager.Formats;

/// <summary>The rate of a CSV recording, and the times of its rows once the faults of their stamps are taken out.</summary>
internal sealed class CsvTiming
{
    private const double SlowestLikelyRate = 10, UsualTolerance = 0.005, WholeTolerance = 0.001, StatedTolerance = 0.1;

    private static readonly double[] UsualRates =
        [100, 120, 125, 128, 160, 200, 220, 240, 250, 256, 300, 400, 500, 512, 600, 1000, 1024, 1200, 2000, 2048, 2400, 2500, 4000, 4096,
            5000, 8192];

    private readonly CsvLayout _layout;
    private readonly ReadReport _report;
    private readonly RoundedTimes? _rounded;
    private readonly ClumpedTimes? _clumps;

    /// <param name="layout">The file.</param>
    /// <param name="first">The stamps of its first rows.</param>
    /// <param name="all">Those of all rows, which are read only if they come in clumps.</param>
    /// <param name="report">Gets warnings.</param>
    public CsvTiming(CsvLayout layout, List<double> first, IEnumerable<double> all, ReadReport report)
    {
        (_layout, _report) = (layout, report);
        double[] steps = [.. first.Zip(first.Skip(1), (earlier, later) => later - earlier)];
        double[] sorted = [.. steps.Order()];
        _rounded = layout.Columns.IsTimeNamed ? RoundedTimes.Fit(steps) : null;
        _clumps = _rounded is null && ClumpedTimes.Fit(sorted) && new ClumpedTimes(all, Declared) is { Rate: > 0 and < 1e6 } clumps
            ? clumps
            : null;
        Rate = _clumps?.Rate ?? Declared(1 / _rounded?.Period ?? Measure(steps, sorted));

        var name = layout.Headings[layout.Columns.Time];
        if (Rate < SlowestLikelyRate && layout.Headset is { } headset)
            report.Warn(
                Invariant($"{layout.Path} has {Rate:0.#} rows a second, too few samples for an ERP. {headset.AdviceIfSlow}").TrimEnd());
        else if (Rate < SlowestLikelyRate && layout.TimesPerSecond == 1)
            report.Warn(Invariant($"{layout.Path}: '{name}' gives {Rate:0.###} Hz. If it is in milliseconds, call it 'time_ms'."));
    }

    public double Rate { get; }

    /// <summary>A function that is given the stamps of the samples in order, and gives their times.</summary>
    public Func<double, double> Start()
    {
        var row = 0L;
        return _clumps is { } clumps ? _ => clumps.TimeOf(row++) : _rounded?.Start() ?? (stamp => stamp);
    }

    // A headset's crystal is a little off, and recordings of one model must still have one rate.
    private double Declared(double measured)
    {
        if (_layout.StatedRate is { } stated && (_layout.Headset is not null || Math.Abs((measured / stated) - 1) <= StatedTolerance))
            return stated;
        if (_layout.StatedRate is { } wrong)
            _report.Warn(Invariant($"{_layout.Path}: its head gives {wrong} Hz, but its times give {measured:0.##} Hz, which is taken."));
        return Array.Find(UsualRates, usual => Math.Abs(measured - usual) <= UsualTolerance * usual) is > 0 and var near ? near
            : Math.Abs(measured - Math.Round(measured)) <= WholeTolerance * measured ? Math.Round(measured)
            : measured;
    }

    private double Measure(double[] steps, double[] sorted)
    {
        // Gaps must not count as slow sampling, nor the backlog after a stall as fast.
        var longest = steps.Length == 0 ? 0 : 3 * sorted[(int)(0.99 * (steps.Length - 1))];
        var (seconds, count, owed) = (0.0, 0, 0.0);
        foreach (var step in steps)
        {
            var typical = sorted[sorted.Length / 2];
            if (Math.Abs(step) > longest)
                owed = step;
            else if (owed > typical && step < typical / 4)
                owed -= typical;
            else
                (seconds, count, owed) = (seconds + step, count + 1, 0);
        }

        var (rate, columns) = (count / seconds, _layout.Columns);
        var name = _layout.Headings[columns.Time];
        var isTime = columns.IsTimeNamed || columns.Counter is not null;
        var isRising = rate > 0 && double.IsFinite(rate) && sorted[steps.Length / (isTime ? 4 : 100)] >= 0;
        if ((!isRising || (rate == 1 && !isTime)) && !(_layout is { Headset: not null, StatedRate: not null }))
        {
            throw new InputException(isTime
                ? $"{_layout.Path}: column '{name}' must hold rising times in seconds, in two rows or more."
                : $"{_layout.Path} has no time column. Add one called 'time', in seconds. It has {Spelling.List(_layout.Headings)}.");
        }

        if (!isTime)
            _report.Warn($"{_layout.Path} has no column called 'time', so '{name}' is taken as the time in seconds.");
        return rate;
    }
}
