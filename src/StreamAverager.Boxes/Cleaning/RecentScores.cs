namespace StreamAverager.Boxes;

/// <summary>What a reject box has compared with its limits in the newest epochs, so that the monitor can try other values.</summary>
internal sealed class RecentScores(RejectSettings settings)
{
    private const int Kept = 5000;

    private readonly Queue<Scores> _epochs = new(Kept);

    private readonly Rule[] _rules =
    [
        new("peak_to_peak", settings.PeakToPeak, IsFloor: false, epoch => epoch.WidestSpan),
        new("absolute", settings.Absolute, IsFloor: false, epoch => epoch.Peak),
        new("step", settings.Step, IsFloor: false, epoch => epoch.Step),
        new("flat", settings.Flat, IsFloor: true, epoch => epoch.NarrowestSpan),
    ];

    public IEnumerable<Limit> Limits => _rules.Where(rule => rule.Limit is not null).Select(rule => new Limit(
        rule.Setting, rule.Limit!.Value, rule.IsFloor,
        [.. _epochs.Select(epoch => IsLostAnyway(epoch, rule) ? double.NaN : rule.ScoreOf(epoch))]));

    public void Add(Extremes extremes, int[] channels, double step)
    {
        var scores = new Scores(0, 0, double.PositiveInfinity, step);
        foreach (var channel in channels)
        {
            var (low, high) = (extremes.Lowest[channel], extremes.Highest[channel]);
            scores = new(
                Math.Max(scores.WidestSpan, high - low),
                Math.Max(scores.Peak, Math.Max(high, -low)),
                Math.Min(scores.NarrowestSpan, high - low),
                step);
        }

        if (_epochs.Count == Kept)
            _epochs.Dequeue();
        _epochs.Enqueue(scores);
    }

    public void Clear() => _epochs.Clear();

    private bool IsLostAnyway(Scores epoch, Rule tried) =>
        !double.IsFinite(epoch.WidestSpan) || Array.Exists(_rules, rule => !ReferenceEquals(rule, tried) && rule.Rejects(epoch));

    private readonly record struct Scores(double WidestSpan, double Peak, double NarrowestSpan, double Step);

    private sealed record Rule(string Setting, double? Limit, bool IsFloor, Func<Scores, double> ScoreOf)
    {
        public bool Rejects(Scores epoch) => IsFloor ? ScoreOf(epoch) < Limit : ScoreOf(epoch) > Limit;
    }
}
