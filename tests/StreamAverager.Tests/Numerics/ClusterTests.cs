using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace StreamAverager.Tests;

public class ClusterTests
{
    private static readonly int[][] Row = [[1], [0, 2], [1]];

    [TestCase(10, 0)]
    [TestCase(8, 8)]
    [TestCase(6, 12)]
    public void Without_an_effect_one_study_in_twenty_is_rejected(int first, int second)
    {
        var random = new Random(first + second);
        var rejected = Enumerable.Range(0, 1000).Count(study =>
        {
            var test = second == 0
                ? ClusterPermutation.Within(Subjects(random, first), Row)
                : ClusterPermutation.Between(Subjects(random, first), Subjects(random, second), Row);
            return test.Run(permutations: 99, seed: study) is [{ P: <= 0.051 }, ..];
        });

        TestContext.Out.WriteLine(Invariant($"Rejected in {rejected / 10.0}%."));
        Assert.That(rejected, Is.InRange(35, 65));
    }

    [TestCase(3, 4)]
    [TestCase(4, 4)]
    public void Few_subjects_get_every_assignment_to_the_groups(int first, int second)
    {
        var values = new Random(2).Normals(first + second).Select((value, i) => value + (i < first ? 2.5 : 0)).ToArray();
        List<double[]> subjects = [.. values.Select(value => new[] { value })];
        var all = Enumerable.Range(0, 1 << values.Length).Where(mask => int.PopCount(mask) == first)
            .Select(mask => TOf(subjects, mask, isBetween: true)[0]).ToList();

        var cluster = ClusterPermutation.Between(subjects[..first], subjects[first..], [[]]).Run(1000, seed: 1).Single();

        Assert.That(cluster.Mass, Is.EqualTo(all[0]).Within(1e-9));
        Assert.That(cluster.P, Is.EqualTo((double)all.Count(t => Math.Abs(t) >= Math.Abs(all[0]) - 1e-9) / all.Count).Within(1e-12));
    }

    // Lengths around the 64 points of a tile, and effects from none to one that fills every channel from end to end.
    [Test]
    public void Clusters_and_their_p_are_those_of_a_plain_flood_under_every_labelling([Values] bool isBetween) =>
        Gen.Select(Gen.Int[1, 6], Gen.OneOfConst(1, 2, 63, 64, 65, 128, 200), Gen.OneOfConst(0, 1.5, -2, 30), Gen.Int).Check(drawn =>
        {
            var (channels, rows, effect, seed) = drawn;
            var (random, all) = (new Random(seed), Enumerable.Range(0, channels).ToArray());
            var joined = random.Next();
            var neighbours = Array.ConvertAll(all, i => Array.FindAll(all, j => i != j && ((joined >> ((i * j) + i + j)) & 1) == 1));
            var subjects = Subjects(random, 5, channels, rows)
                .Select((own, i) => Array.ConvertAll(own, value => value + (isBetween && i >= 2 ? 0 : effect))).ToList();
            var flooded = Enumerable.Range(0, 32).Where(mask => !isBetween || int.PopCount(mask) == 2)
                .Select(mask => Flood(TOf(subjects, mask, isBetween), freedom: isBetween ? 3 : 4, neighbours)).ToList();
            var largest = flooded.ConvertAll(clusters => clusters.Max(cluster => (double?)Math.Abs(cluster.Mass)) ?? 0);

            var test = isBetween
                ? ClusterPermutation.Between(subjects[..2], subjects[2..], neighbours)
                : ClusterPermutation.Within(subjects, neighbours);
            var found = test.Run(1000, seed).OrderBy(cluster => cluster.Points.Min()).ToList();

            Assert.That(found.Select(each => each.Points.Order().ToArray()), Is.EqualTo(flooded[0].Select(each => each.Points)));
            Assert.That(found.Select(each => each.Mass), Is.EqualTo(flooded[0].Select(each => each.Mass)).Within(1e-6).Percent);
            Assert.That(
                found.Select(each => each.P),
                Is.EqualTo(flooded[0].Select(each => largest.Count(mass => mass >= Math.Abs(each.Mass)) / (double)largest.Count)));
        });

    [Test]
    public void A_seed_repeats_its_draws_which_come_near_the_exact_p()
    {
        var subjects = Subjects(new Random(5), 13).ConvertAll(row => Array.ConvertAll(row, value => value + 0.5));
        var test = ClusterPermutation.Within(subjects, Row);
        double[] p = [.. new[] { (4096, 1), (2000, 1), (2000, 1), (2000, 2) }.Select(run => test.Run(run.Item1, run.Item2)[0].P)];

        Assert.That(p, Is.All.EqualTo(p[0]).Within(0.04));
        Assert.That(p[1], Is.EqualTo(p[2]).And.Not.EqualTo(p[3]));
    }

    [Test]
    public void Points_that_are_zero_for_everyone_and_opposite_signs_join_no_cluster() =>
        Assert.That(
            ClusterPermutation.Within([[0, 5, -5, 0], [0, 6, -6, 0], [0, 7, -7.1, 0]], [[]]).Run(10, 1).Select(each =>
                each.Points.Single()),
            Is.EqualTo(new[] { 1, 2 }));

    // Twice the t of 10, 11 and 12.
    [Test]
    public void The_rehearsal_gets_as_far_as_a_cluster() =>
        Assert.That(Analysis.ClusterTest.Rehearse().Clusters.Single().Mass, Is.EqualTo(2 * 11 * Math.Sqrt(3)).Within(1e-9));

    [TestCase("Cz", "Fz C3 C4 Pz")]
    [TestCase("O1", "P7 P3 O2")]
    public void Neighbours_are_the_electrodes_around(string site, string around)
    {
        var cap = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".Split(' ');
        var neighbours = ScalpLayout.Neighbours([.. cap.Select(label => (ScalpPoint?)TenTen.Sites[label])]);

        Assert.That(neighbours[Array.IndexOf(cap, site)].Select(i => cap[i]), Is.SupersetOf(around.Split(' ')).And.No.Member("T7"));
        Assert.That(neighbours.Index().All(own => own.Item.All(other => neighbours[other].Contains(own.Index))));
    }

    // Noise that is smooth in time and shared between the channels.
    private static List<double[]> Subjects(Random random, int count, int channels = 3, int rows = 30) =>
    [
        .. Enumerable.Range(0, count).Select(_ =>
        {
            var (values, common) = (random.Normals(channels * rows), random.Normals(rows));
            for (var i = 0; i < values.Length; i++)
                values[i] += common[i / channels] + (i >= channels ? 0.8 * values[i - channels] : 0);
            return values;
        }),
    ];

    // The mask has a bit for each subject who is flipped, or is of the first group.
    private static double[] TOf(List<double[]> subjects, int mask, bool isBetween) => [.. subjects[0].Select((_, at) =>
    {
        var sides = subjects.Index().ToLookup(each => (mask >> each.Index) & 1, each => each.Item[at]);
        double[] flipped = [.. sides[0], .. sides[1].Select(value => -value)];
        return isBetween
            ? (sides[1].Average() - sides[0].Average()) / Math.Sqrt(sides.Sum(side => side.Variance() / side.Count()))
            : flipped.Average() / Math.Sqrt(flipped.Variance() / flipped.Length);
    })];

    private static List<(double Mass, int[] Points)> Flood(double[] t, int freedom, int[][] neighbours)
    {
        var (width, limit) = (neighbours.Length, StudentT.InvCDF(0, 1, freedom, 0.975));
        var left = new SortedSet<int>(Enumerable.Range(0, t.Length).Where(at => Math.Abs(t[at]) > limit));
        List<(double, int[])> clusters = [];
        while (left.Count > 0)
        {
            List<int> members = [left.Min];
            left.Remove(left.Min);
            for (var next = 0; next < members.Count; next++)
            {
                var at = members[next];
                int[] around = [at - width, at + width, .. neighbours[at % width].Select(other => at - (at % width) + other)];
                members.AddRange(around.Where(other => left.Contains(other) && t[other] * t[at] > 0 && left.Remove(other)));
            }

            clusters.Add((members.Sum(at => t[at]), [.. members.Order()]));
        }

        return clusters;
    }
}
