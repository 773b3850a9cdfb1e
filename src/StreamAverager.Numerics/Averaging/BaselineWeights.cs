namespace StreamAverager.Numerics;

/// <summary>Weights by the inverse of the baseline variance, such that no epoch can take over an average. Not thread-safe.</summary>
/// <remarks>
/// An epoch that would weigh over ten times the median of the recent ones is a dropout and not a better trial, so it gets the median's
/// weight. The very first cannot be judged as they come. If one of them turns out that heavy, all later weights are scaled up to it.
/// </remarks>
public sealed class BaselineWeights
{
    private const int Remembered = 101, FewestToJudge = 3, Settled = 9;
    private const double MostRatio = 10;

    private readonly SortedHistory _variances = new(length: 1, Remembered);
    private double _scale = 1, _heaviest;

    /// <summary>The weight of an epoch with a positive variance, and whether it or one of the first has had to be capped.</summary>
    public (double Weight, bool IsCapped) Of(double variance)
    {
        _variances.Add([variance]);
        var typical = _variances[0][(_variances.Count - 1) / 2];
        var isQuiet = _variances.Count >= FewestToJudge && variance * MostRatio < typical;
        var wasQuiet = _variances.Count is >= FewestToJudge and <= Settled && _heaviest > MostRatio * _scale / typical;
        if (wasQuiet)
            _scale = _heaviest * typical;

        var weight = _scale / (isQuiet ? typical : variance);
        _heaviest = Math.Max(_heaviest, weight);
        return (weight, isQuiet || wasQuiet);
    }

    /// <summary>Writes its state.</summary>
    public void Save(BinaryWriter writer)
    {
        _variances.Save(writer);
        writer.Write(_scale);
        writer.Write(_heaviest);
    }

    /// <summary>Reads what <see cref="Save"/> wrote.</summary>
    public void Restore(BinaryReader reader)
    {
        _variances.Restore(reader);
        (_scale, _heaviest) = (reader.ReadDouble(), reader.ReadDouble());
    }
}
