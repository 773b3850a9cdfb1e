using MathNet.Numerics.Distributions;
using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>
/// A study drawn from the model of Campos and colleagues. A record is the true components, each times a weight that belongs to the task
/// and electrode plus one that belongs to the subject, with white noise on top.
/// </summary>
public sealed class PerpSimulation(int subjects, int tasks, int electrodes, int points, int components)
{
    private const double FixedVariance = 0.25;

    // A subject's weights are matrix normal. These make up the covariance across tasks, and the one across electrodes.
    private const double Diagonal = 0.5, OffDiagonal = 0.1;

    // In an order that spreads any first few over the scalp.
    private static readonly string[] Labels = (
        "Cz Fz Pz Oz C3 C4 F3 F4 P3 P4 T7 T8 O1 O2 Fp1 Fp2 F7 F8 P7 P8 FC1 FC2 CP1 CP2 FC5 FC6 CP5 CP6 PO3 PO4 AF3 AF4 FCz CPz POz AFz " +
        "C1 C2 C5 C6 F1 F2 P1 P2 F5 F6 P5 P6 FC3 FC4 CP3 CP4 FT7 FT8 TP7 TP8 PO7 PO8 AF7 AF8 Fpz Iz TP9 TP10").Split(' ');

    /// <summary>The same seed gives the same study.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The variance of the noise over that of the signal.</summary>
    public double Noise { get; init; } = 0.5;

    /// <summary>Their names.</summary>
    public IReadOnlyList<string> Tasks { get; } = [.. Enumerable.Range(1, tasks).Select(n => Invariant($"Task_{n}"))];

    /// <summary>Their labels.</summary>
    public IReadOnlyList<string> Electrodes { get; } =
        [.. Enumerable.Range(0, electrodes).Select(i => i < Labels.Length ? Labels[i] : Invariant($"E{i + 1}"))];

    /// <summary>One second from time zero.</summary>
    public Axis Axis { get; } = Axis.OfTime(0, points, rate: points);

    /// <summary>Subjects take turns in two groups, between which the model makes no difference.</summary>
    public IEnumerable<(string Subject, string Group)> Groups =>
        Enumerable.Range(1, subjects).Select(n => (Invariant($"Subject_{n:000}"), n % 2 == 1 ? "Control" : "Treatment"));

    /// <summary>Saves an ERP set for each subject.</summary>
    public void SaveSets(string folder, CancellationToken stop)
    {
        // Made-up subjects among real ones would spoil a study without a sign.
        if (folder.Length == 0 || File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
            throw new InputException($"--sets needs a new or empty folder, and '{folder}' is not one.");
        foreach (var subject in Draw())
        {
            stop.ThrowIfCancellationRequested();
            var conditions = Tasks.Zip(
                subject.Records, (task, records) => new ErpCondition(task, 1, [.. Waves.Transpose(records!).SelectMany(row => row)]));
            var set = new ErpSet(Electrodes, Axis, [.. conditions]);
            ErpSetFile.Write(Path.Combine(folder, subject.Name + ".csv"), set);
        }
    }

    /// <summary>Peaks with a trough on each side, spread over the second and broader the later they come, then made white.</summary>
    public PerpBasis Truth()
    {
        var waves = new List<double[]>();
        for (var k = 0; k < components; k++)
        {
            var latency = (k + 0.6) / (components + 0.6);
            var width = (0.1 + (0.1 * latency)) / components;
            double[] wave = [.. Axis.Points.Select(t => Math.Pow((t - latency) / width, 2)).Select(x => (1 - (x / 2)) * Math.Exp(-x / 2))];
            Waves.Centre(wave);
            if (k > 0)
            {
                var earlier = Regression.On(waves)!;
                earlier.Fit(wave);
                earlier.Residual.CopyTo(wave);
            }

            Waves.ScaleToUnitRms(wave);
            waves.Add(wave);
        }

        return PerpBasis.Numbered(waves, Axis.Points);
    }

    /// <summary>The subjects one at a time, so that a study of any size can be written.</summary>
    public IEnumerable<PerpSubject> Draw()
    {
        var (truth, normal) = (Truth().Waves, new Normal(0, 1, new Random(Seed)));
        var fixedWeights = Waves.Blank(tasks * electrodes, components);
        Array.ForEach(fixedWeights, weights => Normal.Samples(normal.RandomSource, weights, 0, Math.Sqrt(FixedVariance)));
        var signalVariance = fixedWeights.Average(weights => weights.Sum(w => w * w))
            + Enumerable.Range(0, components).Sum(k => Multiplier(k) * Diagonal * Diagonal);
        var noise = Math.Sqrt(Noise * signalVariance);

        foreach (var (name, _) in Groups)
        {
            var own = Enumerable.Range(0, components).Select(_ => MatrixNormal(normal)).ToList();
            var weights = fixedWeights.Select((row, i) => row.Select((w, k) => w + (Math.Sqrt(Multiplier(k)) * own[k][i])).ToArray());
            var records = Waves.Mix(truth, [.. weights]);
            foreach (var record in records)
            {
                for (var t = 0; t < points; t++)
                    record[t] = Math.Round(record[t] + (noise * normal.Sample()), 4);
            }

            yield return new PerpSubject(name, [.. records.Chunk(electrodes)]);
        }
    }

    // 0.1 to 0.5 for five components.
    private double Multiplier(int component) => 0.5 * (component + 1) / components;

    // By task, then electrode. Each of the two covariances is a shared part plus each one's own, which makes four terms.
    private double[] MatrixNormal(Normal normal)
    {
        const double Own = Diagonal - OffDiagonal;
        var ofAll = OffDiagonal * normal.Sample();
        var (ofTask, ofElectrode) = (Crossed(tasks), Crossed(electrodes));
        return [.. ofTask.SelectMany(task => ofElectrode.Select(electrode => ofAll + task + electrode + (Own * normal.Sample())))];

        double[] Crossed(int count) => [.. normal.Samples().Take(count).Select(z => Math.Sqrt(Own * OffDiagonal) * z)];
    }
}
