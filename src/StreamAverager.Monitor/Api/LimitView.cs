using System.Globalization;

namespace StreamAverager.Monitor;

/// <summary>How many of the recent trials a limit keeps, and how many other values would, with all else as it is.</summary>
internal sealed record LimitView(string Key, double Value, int Trials, int Kept, IReadOnlyList<LimitChoice> Others)
{
    private static readonly double[] Round = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12];
    private static readonly double[] Shares = [0.5, 0.8, 0.9, 0.95, 1];

    public static LimitView Of(string box, Limit limit)
    {
        // With the sign turned, a floor is a ceiling.
        var sign = limit.IsFloor ? -1 : 1;
        var scores = limit.Scores.Where(double.IsFinite).Select(score => sign * score).Order().ToList();
        var worthTrying = Shares.Where(_ => scores.Count > 0)
            .Select(share => sign * scores[(int)Math.Ceiling(share * scores.Count) - 1])
            .Concat([limit.Value * 0.75, limit.Value * 1.25])
            .Where(value => value is > 1e-9 and < 1e15)
            .Select(value =>
                limit.IsFloor ? RoundNear(value).Last(round => round <= value) : RoundNear(value).First(round => round >= value));
        var others = worthTrying.Distinct().Where(value => value != limit.Value).Order().Select(value =>
            new LimitChoice(value, KeptBy(value)));
        return new($"{box}.{limit.Setting}", limit.Value, limit.Scores.Count, KeptBy(limit.Value), [.. others]);

        int KeptBy(double value) => scores.Count(score => score <= sign * value);
    }

    // Through text, so that 0.3 is not 0.30000000000000004.
    private static IEnumerable<double> RoundNear(double value) => Round.Prepend(0.8)
        .Select(digits => double.Parse(Invariant($"{digits}e{Math.Floor(Math.Log10(value))}"), CultureInfo.InvariantCulture));
}

internal sealed record LimitChoice(double Value, int Kept);
