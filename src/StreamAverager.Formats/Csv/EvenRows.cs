using System.Runtime.InteropServices;
using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>
/// Gives rows the times that a source box will give their samples, so that a marker stays on its row however they jitter.
/// </summary>
internal static class EvenRows
{
    private const int Batch = 4096;

    public static IEnumerable<(T Cell, double Time)> Of<T>(IEnumerable<(T Cell, double Time)> rows, double rate)
    {
        var (smoother, cells, times) = (new StampSmoother(rate), new List<T>(), new List<double>());
        using var next = rows.GetEnumerator();
        var even = new double[2 * Batch];
        for (var hasMore = true; hasMore;)
        {
            for (var i = 0; i < Batch && (hasMore = next.MoveNext()); i++)
            {
                cells.Add(next.Current.Cell);
                times.Add(next.Current.Time);
            }

            if (even.Length < times.Count)
                even = new double[2 * times.Count];
            var done = 0;
            while (smoother.Settle(CollectionsMarshal.AsSpan(times)[done..], even, !hasMore) is ( > 0 and var count, _))
            {
                for (var i = 0; i < count; i++)
                    yield return (cells[done + i], even[i]);
                done += count;
            }

            cells.RemoveRange(0, done);
            times.RemoveRange(0, done);
        }
    }
}
