using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>A weighted sum of each set's conditions. Since it is made in each set, its interval across sets is a paired one.</summary>
/// <param name="Name">The new condition.</param>
/// <param name="Formula">The sum.</param>
/// <param name="Option">What messages call it.</param>
internal sealed record Wave(string Name, string Formula, string Option)
{
    public static Wave Parse(string text) => text.Split('=', 2, StringSplitOptions.TrimEntries) is [not "" and var name, var formula]
        ? new(name, formula, $"--wave {name}")
        : throw new InputException($"--wave must be a name and a formula, as in \"P3=target - standard\", not '{text}'.");

    /// <summary>The sum of some averages, with the counts of all and the n of the smallest.</summary>
    public static ErpCondition Sum(string name, IReadOnlyList<(ErpCondition Average, double Weight)> terms)
    {
        var mean = new double[terms[0].Average.Mean.Length];
        foreach (var (average, weight) in terms)
        {
            for (var (values, at) = (average.Mean, 0); at < mean.Length; at++)
                mean[at] += weight * values[at];
        }

        var averages = terms.Select(term => term.Average).ToList();
        var sources = averages.SelectMany(average => average.Terms.DefaultIfEmpty(average.Name)).ToList();
        var wave = new ErpCondition(name, averages.Min(average => average.Count), mean)
        {
            Terms = [.. sources.Distinct()],
            Accepted = averages.Sum(average => average.Accepted),
            Rejected = ErpCondition.Total(averages.Select(average => average.Rejected)),
            Dropped = ErpCondition.Total(averages.Select(average => average.Dropped)),
        };

        // Errors add in quadrature only where the terms share no epochs and no people.
        return wave.Terms.Count < sources.Count || averages.Exists(average => average.Sets is not null) ? wave : wave with
        {
            Error = InQuadrature(average => average.Error),
            Quality =
            [
                .. from measure in averages[0].Quality
                   where measure.IsSme()
                   let values = InQuadrature(average => average.Like(measure)?.Values ?? [])
                   where values.Length > 0
                   select measure with { Values = values },
            ],
        };

        double[] InQuadrature(Func<ErpCondition, double[]> errorOf) => averages.Exists(average => errorOf(average).Length == 0) ? [] :
            [.. errorOf(averages[0]).Select((_, at) => Math.Sqrt(terms.Sum(term => Math.Pow(term.Weight * errorOf(term.Average)[at], 2))))];
    }

    /// <exception cref="InputException">The name is taken, or the formula has a mistake or a condition that no set has.</exception>
    public List<ErpSet> AddTo(IReadOnlyList<ErpSet> sets, Action<string> warn)
    {
        var weights = Weights(sets);
        if (sets.FirstOrDefault(set => set.Find(Name) is not null) is { } taken)
            throw new InputException($"{Option}: {taken.Source} has a condition '{Name}' already. Choose another name.");
        foreach (var term in weights.Keys)
        {
            sets.Require(term, Option, " In a formula, a name with spaces or signs goes in quotes.");
            if (sets.Lacking(term) is not "" and var lacking)
                warn($"'{term}' has no average in {lacking}, so '{Name}' cannot be made there.");
        }

        return [.. sets.Select(set => weights.Keys.Any(term => set.AverageOf(term) is null) ? set : AddTo(set, weights))];
    }

    /// <summary>The weight of each condition. A formula may also be just the name of one, whatever signs it has.</summary>
    public IReadOnlyDictionary<string, double> Weights(IReadOnlyList<ErpSet> sets)
    {
        try
        {
            return sets.Any(set => set.Meant(Formula) is not null)
                ? new Dictionary<string, double> { [Formula] = 1 }
                : LinearFormula.Parse(Formula);
        }
        catch (FormatException error)
        {
            throw new InputException($"{Option}: the formula '{Formula}' cannot be used: {error.Message}.", error);
        }
    }

    private ErpSet AddTo(ErpSet set, IReadOnlyDictionary<string, double> weights)
    {
        List<(ErpCondition Average, double Weight)> terms = [.. weights.Select(term => (set.AverageOf(term.Key)!, term.Value))];
        var wave = Sum(Name, terms);

        // What follows a score in a set of scores describes its error.
        var smes = ScoreFeatures.SmesIn(set.Axis, set.Channels.Count);
        if (smes.End.Value > 0)
            wave.Mean.AsSpan(smes.Start).Fill(double.NaN);
        for (var at = smes.Start.Value; at < smes.End.Value && terms.TrueForAll(term => term.Average.Terms.Count == 0); at++)
            wave.Mean[at] = Math.Sqrt(terms.Sum(term => Math.Pow(term.Weight * term.Average.Mean[at], 2)));
        return set with { Conditions = [.. set.Conditions, wave] };
    }
}
