using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using StreamAverager.Analysis;

namespace StreamAverager.Monitor;

/// <summary>What <c>perp report</c> shows. Every score and test is worked out here, and the page only chooses among them.</summary>
internal sealed class PerpReport
{
    private readonly PerpData _data;
    private readonly PerpScorer _scorer;

    /// <exception cref="InputException">The basis or the groups do not fit the study.</exception>
    public PerpReport(PerpData data, PerpBasis basis, SubjectGroups? groups, LocsFile? locs)
    {
        (_data, _scorer) = (data, new PerpScorer(basis, data.Times));
        Basis = _scorer.Basis with { Source = Path.GetFileName(basis.Source) };
        var scores = new PerpScores(_scorer.Score(data));
        Summary = Invariant($"{data}. The basis in {Basis.Source} explains {_scorer.R2(data):0.0%} of the variance.");
        Montage = Montage.Of(data.Electrodes, locs);
        Contrasts = ContrastView.AllOf(scores, groups);
        MeanScores = [.. basis.Names.Select(term => data.Tasks.Select(task => MeansOver(scores, task, term)).ToArray())];
    }

    public string Summary { get; }

    public IReadOnlyList<string> Warnings => _data.Warnings;

    public IReadOnlyList<string> Tasks => _data.Tasks;

    public IReadOnlyList<string> Electrodes => _data.Electrodes;

    public Montage Montage { get; }

    public IReadOnlyList<double> Times => _data.Times;

    /// <summary>The names, waves and times of the components. Their times may be only part of the study's.</summary>
    public PerpBasis Basis { get; }

    /// <summary>Null if there are too few subjects to hold one out.</summary>
    public SweepView? Sweep { get; init; }

    /// <summary>By component, task and electrode.</summary>
    public IReadOnlyList<Series[]> MeanScores { get; }

    public IReadOnlyList<ContrastView> Contrasts { get; }

    public IEnumerable<SubjectView> Subjects => _data.Subjects.Select(subject =>
        new SubjectView(subject.Name, Array.ConvertAll(subject.Records, task => Array.ConvertAll(task, ViewOf))));

    public void Write(TextWriter output) => ReportPage.Write(output, "Principal ERPs", "perp.js", this);

    private Series MeansOver(PerpScores scores, string task, string term) =>
        new([.. Electrodes.Select(electrode => ScoreSummary.Of(scores.Of(task, electrode, term).Values).Mean)]);

    private RecordView? ViewOf(double[]? record)
    {
        if (record is null)
            return null;
        var scores = _scorer.Score(new PerpRecord("", "", "", record));
        var level = _scorer.Reconstruct(record)[0] - scores.Select((score, k) => score.Estimate * Basis.Waves[k][0]).Sum();
        var (least, most) = (TensorPrimitives.Min(record), TensorPrimitives.Max(record));
        var step = (most - least) / ushort.MaxValue;
        var steps = Array.ConvertAll(record, value => (ushort)Math.Round((value - least) / step));
        return new RecordView(
            least, step, MemoryMarshal.AsBytes(steps.AsSpan()).ToArray(), level,
            new([.. scores.Select(score => score.Estimate)]), new([.. scores.Select(score => score.Error)]));
    }

    /// <summary>A subject's records by task and electrode.</summary>
    internal sealed record SubjectView(string Name, RecordView?[][] Records);

    /// <summary>
    /// A record in 16-bit steps from its least value, which no figure can tell from the original and which keeps a large study to tens
    /// of megabytes. Its reconstruction is the level plus the weighted components.
    /// </summary>
    internal sealed record RecordView(double Least, double Step, byte[] Steps, double Level, Series Weights, Series Errors);
}
