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
                ? ClusterPermutation.Within(Subjects(random, first))
                : ClusterPermutation.Between(Subjects(random, first), Subjects(random, second));
            return test.Run(Row, permutations: 99, seed: study) is [{ P: <= 0.051 }, ..];
        });

        TestContext.Out.WriteLine(Invariant($"Rejected in {rejected / 10.0}%."));
        Assert.That(rejected, Is.InRange(35, 65));
    }

    [TestCase(3, 4)]
    [TestCase(4, 4)]
    public void Few_subjects_get_every_assignment_to_the_groups(int first, int second)
    {
        var values = new Random(2).Normals(first + second).Select((value, i) => value + (i < first ? 2.5 : 0)).ToArray();
        var all = Enumerable.Range(0, 1 << values.Length).Where(mask => int.PopCount(mask) == first).Select(WelchT).ToList();
        double[][] subjects = [.. values.Select(value => new[] { value })];

        var cluster = ClusterPermutation.Between(subjects[..first], subjects[first..]).Run([[]], 1000, seed: 1).Single();

        Assert.That(cluster.Mass, Is.EqualTo(all[0]).Within(1e-9));
        Assert.That(cluster.P, Is.EqualTo((double)all.Count(t => Math.Abs(t) >= Math.Abs(all[0]) - 1e-9) / all.Count).Within(1e-12));

        double WelchT(int mask)
        {
            var sides = values.Index().ToLookup(each => (mask >> each.Index) & 1, each => each.Item);
            return (sides[1].Average() - sides[0].Average())
                / Math.Sqrt(sides.Sum(side => MathNet.Numerics.Statistics.Statistics.Variance(side) / side.Count()));
        }
    }

    [Test]
    public void A_seed_repeats_its_draws_which_come_near_the_exact_p()
    {
        var test = ClusterPermutation.Within(Subjects(new Random(5), 13).ConvertAll(row => Array.ConvertAll(row, value => value + 0.5)));
        double[] p = [.. new[] { (4096, 1), (2000, 1), (2000, 1), (2000, 2) }.Select(run => test.Run(Row, run.Item1, run.Item2)[0].P)];

        Assert.That(p, Is.All.EqualTo(p[0]).Within(0.04));
        Assert.That(p[1], Is.EqualTo(p[2]).And.Not.EqualTo(p[3]));
    }

    [Test]
    public void Points_that_are_zero_for_everyone_and_opposite_signs_join_no_cluster() =>
        Assert.That(
            ClusterPermutation.Within([[0, 5, -5, 0], [0, 6, -6, 0], [0, 7, -7.1, 0]]).Run([[]], 10, 1).Select(each =>
                each.Points.Single()),
            Is.EqualTo(new[] { 1, 2 }));

    [TestCase("Cz", "Fz C3 C4 Pz")]
    [TestCase("O1", "P7 P3 O2")]
    public void Neighbours_are_the_electrodes_around(string site, string around)
    {
        var cap = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".Split(' ');
        var neighbours = ScalpLayout.Neighbours([.. cap.Select(label => (ScalpPoint?)TenTen.Sites[label])]);

        Assert.That(neighbours[Array.IndexOf(cap, site)].Select(i => cap[i]), Is.SupersetOf(around.Split(' ')).And.No.Member("T7"));
        Assert.That(neighbours.Index().All(own => own.Item.All(other => neighbours[other].Contains(own.Index))));
    }

    // Noise that is smooth in time and shared between the three channels.
    private static List<double[]> Subjects(Random random, int count) => [.. Enumerable.Range(0, count).Select(_ =>
    {
        var (values, common) = (random.Normals(3 * 30), random.Normals(30));
        for (var i = 0; i < values.Length; i++)
            values[i] += common[i / 3] + (i >= 3 ? 0.8 * values[i - 3] : 0);
        return values;
    })];
}
