using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using StreamAverager.Analysis;

namespace StreamAverager.Tests;

public class ComponentTests
{
    [Test]
    public void Eigenvalues_are_the_librarys_and_eigenvectors_are_orthonormal() =>
        Gen.Select(Gen.Int[1, 20], Gen.Int[0, 3], Gen.Int[-100, 100], Gen.Int).Check(draw =>
        {
            var (size, kind, exponent, seed) = draw;
            var random = new Random(seed);
            var turn = CreateMatrix.Random<double>(size, size, new Normal(0, 1, random)).QR().Q;
            var spectrum = CreateMatrix.DenseDiagonal(size, size, i => kind switch
            {
                0 => random.NextDouble() - 0.5,
                1 => Math.Pow(10, -i),
                _ => random.Next(3),
            });
            var matrix = kind == 3 ? spectrum : turn * spectrum * turn.Transpose();
            var scale = Math.Pow(10, exponent);

            var eigen = new SymmetricEigen([.. (matrix * scale).ToRowArrays().Select((row, i) => row[..(i + 1)])]);

            var values = eigen.Values.Select(value => value / scale).ToArray();
            var vectors = CreateMatrix.DenseOfColumnArrays(eigen.Vectors(size));
            Assert.That(values, Is.EqualTo(matrix.Evd(Symmetricity.Symmetric).D.Diagonal().OrderDescending()).Within(1e-12));
            Assert.That(((matrix * vectors) - (vectors * CreateMatrix.DenseOfDiagonalArray(values))).FrobeniusNorm(), Is.LessThan(1e-12));
            var products = vectors.TransposeThisAndMultiply(vectors);
            Assert.That((products - CreateMatrix.DenseIdentity<double>(size)).FrobeniusNorm(), Is.LessThan(1e-12));
        });

    [TestCase(40, 9, 9)]
    [TestCase(9, 40, 8)]
    public void Principal_components_are_those_of_the_SVD_for_tall_and_wide_data(int points, int count, int rank)
    {
        var waves = CreateMatrix.Random<double>(points, count, seed: 1).ToColumnArrays();
        Array.ForEach(waves, wave => Waves.Centre(wave));
        var svd = CreateMatrix.DenseOfColumnArrays(waves).Svd();

        var pca = new PrincipalComponents(waves);

        Assert.That((pca.Rank, pca.CountFor(1)), Is.EqualTo((rank, rank)));
        foreach (var (k, score) in pca.Scores(5).Index())
            Assert.That(score.Select(Math.Abs), Is.EqualTo((svd.U.Column(k) * svd.S[k]).Select(Math.Abs)).Within(1e-10));
    }

    [Test]
    public void Five_seeds_find_the_same_independent_sources()
    {
        var random = new Random(7);
        IContinuousDistribution[] shapes =
            [new Laplace(0, 1, random), new ContinuousUniform(-1, 1, random), new Exponential(1, random), new Beta(0.3, 0.3, random)];
        double[][] truth = [.. shapes.Select(shape => shape.Samples().Take(1000).ToArray())];
        var data = Mixtures(truth, random);

        var fits = Enumerable.Range(1, 5).Select(seed => PerpFit.Of(new PerpReduction(data, AllVariance with { Seed = seed }), 4)).ToList();

        foreach (var fit in fits)
        {
            Assert.That(fit.Convergence is { Converged: true, ComponentsDetermined: true }, fit.Convergence.Doubt());
            // Not absolute values: order and sign must be the same too.
            Assert.That(fits.SelectMany(other => other.Basis.Waves.Zip(fit.Basis.Waves, Correlation.Pearson)), Is.All.GreaterThan(0.99));
            Assert.That(truth.Select(source => BestMatch(fit, source)), Is.All.GreaterThan(0.95));
        }
    }

    [Test]
    public void Gaussian_sources_and_a_run_cut_short_leave_only_the_span_determined()
    {
        var random = new Random(3);
        var data = Mixtures(CreateMatrix.Random<double>(500, 3, new Normal(0, 1, random)).ToColumnArrays(), random);

        var gaussian = PerpFit.Of(new PerpReduction(data, AllVariance), 3).Convergence;
        var hurried = PerpFit.Of(new PerpReduction(data, AllVariance with { MaxIterations = 1 }), 3).Convergence;

        Assert.That(gaussian.Doubt(), Does.Contain("near Gaussian"));
        Assert.That((hurried.StartsConverged, hurried.ComponentsDetermined), Is.EqualTo((0, false)));
        Assert.That(hurried.Doubt(), Does.Contain("did not converge"));
    }

    [Test]
    public void The_simulated_basis_is_recovered_with_more_columns_than_rows()
    {
        var simulation = new PerpSimulation(subjects: 40, tasks: 2, electrodes: 10, points: 48, components: 3);
        var data = new PerpData(simulation.Axis.Points, simulation.Tasks, simulation.Electrodes, [.. simulation.Draw()]);

        var fit = PerpFit.Of(new PerpReduction(data, new PerpSettings()), 3);

        Assert.That(fit.Reduction.AcrossSubjects.ColumnsIn, Is.GreaterThan(2 * 48));
        Assert.That(simulation.Truth().Waves.Select(source => BestMatch(fit, source)), Is.All.GreaterThan(0.95));
        // Two thirds are signal, and three waves also take 3 of the noise's 47 dimensions.
        Assert.That(new PerpScorer(fit.Basis, data.Times).R2(data), Is.EqualTo((2 + (3 / 47.0)) / 3).Within(0.02));
    }

    [Test]
    public void Simulated_weights_have_the_covariance_of_the_model()
    {
        var simulation = new PerpSimulation(subjects: 4000, tasks: 2, electrodes: 2, points: 8, components: 1) { Noise = 0 };
        var (peak, subjects) = (simulation.Truth().Waves[0][3], simulation.Draw().ToList());

        double[] covariances = [Covariance(0, 0), Covariance(0, 1), Covariance(1, 0), Covariance(1, 1)];

        Assert.That(covariances, Is.EqualTo(new[] { 0.25, 0.05, 0.05, 0.01 }.Select(product => 0.5 * product)).Within(0.008));
        double Covariance(int task, int electrode) => Weights(0, 0).Covariance(Weights(task, electrode));
        IEnumerable<double> Weights(int task, int electrode) => subjects.Select(subject => subject.Records[task][electrode]![3] / peak);
    }

    private static PerpSettings AllVariance { get; } = new() { ElectrodeVariance = 99, SubjectVariance = 99 };

    private static double BestMatch(PerpFit fit, double[] source) =>
        fit.Basis.Waves.Max(wave => Math.Abs(Correlation.Pearson(wave, source)));

    // Four subjects with two tasks and six electrodes, each record a random mixture.
    private static PerpData Mixtures(double[][] sources, Random random)
    {
        Array.ForEach(sources, source => Waves.Standardise(source));
        double[][] Task() => Waves.Mix(sources, CreateMatrix.Random<double>(6, sources.Length, new Normal(0, 1, random)).ToRowArrays());
        var subjects = "abcd".Select(name => new PerpSubject($"{name}", [Task(), Task()]));
        return new PerpData(Axis.OfTime(0, sources[0].Length, 1000).Points, ["x", "y"], ["1", "2", "3", "4", "5", "6"], [.. subjects]);
    }
}
