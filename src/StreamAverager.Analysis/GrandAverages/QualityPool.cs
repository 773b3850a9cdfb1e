using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>Combines the data-quality measures that all sets have. Each set counts once, so the result describes a typical set.</summary>
internal sealed class QualityPool
{
    // Seconds. ERPLAB keeps milliseconds, and converting them leaves rounding.
    private const double EdgeTolerance = 1e-7;

    private readonly GrandAverageOptions _options;
    private readonly Action<string> _warn;
    private readonly HashSet<string> _warned = [];
    private readonly int _channels;

    /// <exception cref="InputException">The options name a measure that no set has.</exception>
    public QualityPool(IReadOnlyList<ErpSet> sets, GrandAverageOptions options, Action<string> warn)
    {
        (_options, _warn, _channels) = (options, warn, sets[0].Channels.Count);
        var known = sets.SelectMany(set => set.Conditions).SelectMany(MeasuresOf).Select(measure => measure.Name)
            .Union([QualityMeasure.BaselineSd, QualityMeasure.Sem, QualityMeasure.Sme])
            .ToList();
        if (options.QualityByMeasure.Keys.Except(known).FirstOrDefault() is { } unknown)
            throw new InputException($"There is no data-quality measure '{unknown}'. Choose from: {Spelling.List(known)}.");
    }

    /// <summary>Combines the measures of one condition over the sets that have an average of it.</summary>
    public List<QualityMeasure> Combine(IReadOnlyList<(string Source, ErpCondition Average)> members)
    {
        var combined = new List<QualityMeasure>();
        var byName = members.SelectMany(member => MeasuresOf(member.Average), (member, measure) => (member.Source, Measure: measure));
        foreach (var found in byName.GroupBy(each => each.Measure.Name))
        {
            var tooFew = members.Where(member => HasTooFewEpochs(member.Average, found.Key)).Select(member => member.Source).ToList();
            var usable = found.Where(each => !tooFew.Contains(each.Source)).ToList();
            if (usable.Count == 0)
                continue;
            if (tooFew.Count > 0)
                _warn($"'{members[0].Average.Name}' has one epoch in {Spelling.List(tooFew)}, so its {found.Key} is of the other sets.");

            if (usable.Count + tooFew.Count < members.Count)
            {
                var lacking = members.Select(member => member.Source).Except(found.Select(each => each.Source)).Except(tooFew);
                // ERPLAB does not keep this one by default, so it is no loss to speak of.
                if (found.Key != QualityMeasure.BaselineRms)
                    LeaveOut(found.Key, $"it is missing from {Spelling.List(lacking)}");
            }
            else if (Combine([.. usable.Select(each => each.Measure)]) is { } measure)
            {
                combined.Add(measure);
            }
            else
            {
                LeaveOut(found.Key, "the sets have it for different windows");
            }
        }

        return combined;
    }

    private static bool HasTooFewEpochs(ErpCondition average, string measure) => average.Count == 1 && QualityKinds.NeedsEpochs(measure);

    // A set that is itself a grand average has some measures twice. Those taken on its own waveform come first.
    private static IEnumerable<QualityMeasure> MeasuresOf(ErpCondition average) => average.Quality
        .Concat(average.Error.Length > 0 ? [new QualityMeasure(QualityMeasure.Sem, [], average.Error)] : [])
        .OrderBy(measure => measure.Combined is not null)
        .DistinctBy(measure => measure.Name);

    private static int RowOf(QualityMeasure measure, QualityWindow window) => measure.Windows.ToList()
        .FindIndex(other => Math.Abs(other.Start - window.Start) < EdgeTolerance && Math.Abs(other.End - window.End) < EdgeTolerance);

    private QualityMeasure? Combine(List<QualityMeasure> measures)
    {
        var shared = measures[0].Windows.Where(window => measures.TrueForAll(measure => RowOf(measure, window) >= 0)).ToList();
        if (shared.Count == 0 && measures.Exists(measure => measure.Windows.Count > 0))
            return null;

        var values = measures.ConvertAll(measure => shared.Count == 0
            ? measure.Values
            : [.. shared.SelectMany(window => new ArraySegment<double>(measure.Values, RowOf(measure, window) * _channels, _channels))]);
        var pooling = _options.QualityByMeasure.GetValueOrDefault(measures[0].Name, _options.Quality);
        return new(measures[0].Name, shared, DataQuality.Pool(values, byRms: pooling == QualityPooling.Rms))
        {
            Combined = pooling.ToString().ToLowerInvariant(),
        };
    }

    private void LeaveOut(string measure, string reason)
    {
        if (_warned.Add(measure + reason))
            _warn($"The data-quality measure {measure} is not combined, because {reason}.");
    }
}
