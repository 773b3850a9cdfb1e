using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>The score of one condition in one set; NaN without an average.</summary>
/// <param name="Set">The set's name, or for the jackknife that of the one left out.</param>
/// <param name="Condition">The condition.</param>
/// <param name="Sensor">The channels of which it is the mean, with + between.</param>
/// <param name="Score">In the set's unit, or in seconds.</param>
/// <param name="Count">The epochs behind it.</param>
/// <param name="Sme">Its standardized measurement error, if the set holds that.</param>
public sealed record ScoreRow(string Set, string Condition, string Sensor, double Score, long Count, double Sme);

/// <summary>A score for each set and condition of a study, as the measure box gives it live.</summary>
public sealed class ScoreTable
{
    private readonly List<ScoreRow> _rows = [], _onEdge = [], _cancelled = [];
    private readonly List<string> _warnings;
    private readonly MeasureOptions _options;

    private ScoreTable(Study study, MeasureOptions options) => (_warnings, _options) = ([.. study.Warnings], options);

    /// <summary>By set, then condition, then sensor.</summary>
    public IReadOnlyList<ScoreRow> Rows => _rows;

    /// <summary>What someone who uses them should know, such as that a peak lies on the window's edge.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    /// <exception cref="InputException">A set lacks a channel or the window, or for the jackknife a condition.</exception>
    public static ScoreTable Of(Study study, MeasureOptions options)
    {
        if (options is { LocalPeak: true, Kind: not (MeasureKind.PeakAmplitude or MeasureKind.PeakLatency) })
            throw new InputException("--local-peak is for peaks. Add --kind peak_amplitude or peak_latency.");
        if (study.Sets.FirstOrDefault(set => set.Axis is not { Kind: AxisKind.Time, Rate: > 0 }) is { } timeless)
            throw new InputException($"{timeless.Source} holds {timeless.Axis}. A score needs averages in time.");

        var table = new ScoreTable(study, options);
        var conditions = new List<string>();
        foreach (var set in study.Sets)
            ErpMatching.Merge(conditions, [.. set.Conditions.Select(condition => condition.Name)]);

        List<ErpSet> sets = [.. study.Sets.Select(set => options.Channels.Count > 0 ? set.Only(options.Channels) : set)];
        foreach (var (name, set) in study.Names.Zip(options.Jackknife ? Jackknife.Of(sets) : sets))
            conditions.ForEach(condition => table.Add(name, set, condition));
        table.Review(study, conditions);
        return table;
    }

    private static string Places(IEnumerable<ScoreRow> rows) =>
        Spelling.List(rows.Select(row => $"{row.Set} ({row.Condition})").Distinct());

    private void Add(string name, ErpSet set, string condition)
    {
        var rows = set.RowsBetween(_options.Start, _options.End);
        var (first, length) = rows.GetOffsetAndLength(set.Axis.Count);
        if (length < 2 && _options.Kind != MeasureKind.MeanAmplitude)
            throw new InputException("The window has one sample, and a peak or an area needs more. Times are in seconds.");

        var measure = new WaveMeasure(
            _options.Kind, _options.Polarity, set.Axis.Points[first], set.Axis.Rate)
        { LocalPeak = _options.LocalPeak };
        var (wave, average) = (new double[length], set.AverageOf(condition));
        var eachAlone = _options.EachChannel || _options.Channels.Count == 0;
        foreach (var columns in Enumerable.Range(0, set.Channels.Count).Chunk(eachAlone ? 1 : set.Channels.Count))
        {
            var row = new ScoreRow(name, condition, string.Join('+', columns.Select(i => set.Channels[i])), double.NaN, 0, double.NaN);
            if (average is not null)
            {
                WaveMeasure.Gather(average.Mean, set.Channels.Count, first, columns, wave);
                var sme = _options.Kind == MeasureKind.MeanAmplitude && columns is [var only]
                    ? SmeOf(set, average, rows, only)
                    : double.NaN;
                row = row with { Score = wave.All(double.IsFinite) ? measure.Of(wave) : double.NaN, Count = average.Count, Sme = sme };
                if (measure.IsOnEdge(wave))
                    _onEdge.Add(row);
                if (WaveMeasure.Cancels(average.Mean, set.Channels.Count, first, columns, wave) == true)
                    _cancelled.Add(row);
            }

            _rows.Add(row);
        }
    }

    private double SmeOf(ErpSet set, ErpCondition average, Range rows, int column) =>
    (
        from measure in average.Quality
        where measure.IsSme()
        from window in measure.Windows.Index()
        where rows.Equals(window.Item.RowsIn(set.Axis)) || (window.Item.Start == _options.Start && window.Item.End == _options.End)
        select measure.Values[(window.Index * set.Channels.Count) + column]
    ).FirstOrDefault(double.NaN);

    private void Review(Study study, List<string> conditions)
    {
        foreach (var condition in conditions)
        {
            if (study.Sets.Lacking(condition) is not "" and var lacking)
                _warnings.Add($"'{condition}' has no average in {lacking}, so its score is NaN there.");
        }

        if (_cancelled.Count > 0)
            _warnings.Add($"The channels cancel in {Places(_cancelled)}, as under an average reference. Choose fewer --channels.");
        if (_onEdge.Count > 0)
            _warnings.Add($"The peak lies on the window's edge in {Places(_onEdge)}. Widen the window, or add --local-peak.");
        if (Places(_rows.Where(row => row.Count > 0 && double.IsNaN(row.Score))) is not "" and var unscored)
            _warnings.Add($"The score is NaN in {unscored}: the window has no such peak or area, or has missing values.");
        if (study.Sets is [{ Members.Count: > 1 } grand])
            _warnings.Add($"{grand.Source} is a grand average, so these are not the participants' scores. For those, name their sets.");
    }
}
