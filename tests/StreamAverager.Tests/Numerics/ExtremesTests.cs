using CsCheck;

namespace StreamAverager.Tests;

public class ExtremesTests
{
    [Test]
    public void Each_channel_has_its_own_extremes_and_keeps_a_NaN_to_itself() =>
        Gen.Select(Gen.Int[1, 11], Gen.Int[1, 100], Gen.Int).Check(drawn =>
        {
            var (channels, rows, seed) = drawn;
            var random = new Random(seed);
            var (values, extremes) = (random.Normals(channels * rows), new Extremes(channels));
            foreach (var odd in new[] { double.NaN, double.PositiveInfinity, double.NegativeInfinity })
                values[random.Next(values.Length)] = odd;
            var split = channels * random.Next(rows);

            extremes.Clear();
            extremes.Add(values.AsSpan(..split));
            extremes.Add(values.AsSpan(split..));

            var columns = values.Index().GroupBy(each => each.Index % channels, each => each.Item).ToList();
            Assert.That(extremes.Lowest.ToArray(), Is.EqualTo(columns.Select(column => column.Aggregate(Math.Min))));
            Assert.That(extremes.Highest.ToArray(), Is.EqualTo(columns.Select(column => column.Aggregate(Math.Max))));
        });
}
