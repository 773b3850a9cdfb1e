using System.Runtime.InteropServices;
using static StreamAverager.Formats.SetRows;

namespace StreamAverager.Formats;

/// <summary>All the places that a condition of a set needs a row for.</summary>
internal sealed record SetGrid(SetGrid.Ordered<string> Channels, SetGrid.Ordered<double> Frequencies, SetGrid.Ordered<double> Points)
{
    /// <summary>Some numbers of a whole condition's rows, by frequency, then point, then which of them, then channel.</summary>
    /// <param name="condition">The rows.</param>
    /// <param name="parts">Which of each row's numbers.</param>
    public double[] Matrix(Condition condition, Range parts)
    {
        var (width, channels) = (condition.Values.Count / condition.Rows, Channels.Values.Length);
        var (offset, count) = parts.GetOffsetAndLength(width);
        var matrix = new double[condition.Rows * count];
        var values = CollectionsMarshal.AsSpan(condition.Values);
        foreach (var (first, length) in condition.Stretches)
        {
            var start = Rank(first);
            var points = Points.Ranks.AsSpan(first.Point, length);
            for (var part = 0; part < count; part++)
            {
                var origin = (((start.Frequency * Points.Values.Length * count) + part) * channels) + start.Sensor;
                for (var row = 0; row < length; row++)
                    matrix[origin + (points[row] * count * channels)] = values[(row * width) + offset + part];
            }

            values = values[(length * width)..];
        }

        return matrix;
    }

    /// <summary>The first place for which a condition has no row; null if it is whole.</summary>
    public Place? GapIn(Condition condition)
    {
        if (condition.Rows == (double)Channels.Values.Length * Frequencies.Values.Length * Points.Values.Length)
            return null;
        var taken = condition.Places.Select(Rank).ToHashSet();
        var all = from frequency in Enumerable.Range(0, Frequencies.Values.Length)
                  from point in Enumerable.Range(0, Points.Values.Length)
                  from channel in Enumerable.Range(0, Channels.Values.Length)
                  select new Place(channel, frequency, point);
        return all.First(place => !taken.Contains(place));
    }

    private Place Rank(Place place) => new(Channels.Ranks[place.Sensor], Frequencies.Ranks[place.Frequency], Points.Ranks[place.Point]);

    /// <summary>The values of a column that are in use, in their final order.</summary>
    internal sealed class Ordered<T>
        where T : notnull
    {
        public Ordered(List<T> values, bool[] isUsed, Func<List<T>, IEnumerable<T>> order)
        {
            Values = [.. order([.. values.Where((_, number) => isUsed[number])])];
            var ranks = Values.Index().ToDictionary(each => each.Item, each => each.Index);
            Ranks = [.. values.Select(value => ranks.GetValueOrDefault(value))];
        }

        public T[] Values { get; }

        /// <summary>For each number that the rows have, the place in <see cref="Values"/>.</summary>
        public int[] Ranks { get; }
    }
}
