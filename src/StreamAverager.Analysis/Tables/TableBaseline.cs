using System.Runtime.InteropServices;
using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>Baseline correction of a long table, with diegr's column names.</summary>
public static class TableBaseline
{
    /// <summary>A column that the correction adds.</summary>
    public const string Level = "baseline", Corrected = "signal_base";

    internal static EegTable Add(EegTable table, double from, double to, string amplitude)
    {
        var epochs = new RowGroups(table.Rows, table.Those(TableKeys.Hierarchy));
        var time = table.Require(TableKeys.Time, " to take a baseline in");
        var times = table.NumbersOf(time, epochs.Rows);
        var values = table.NumbersOf(table.Require(amplitude, " of amplitudes"), epochs.Rows);
        var range = new ValueChoice(Invariant($"The baseline {from}:{to}"), from, to);
        if (!Array.Exists(times, each => range.Holds(each)))
        {
            var known = times.Where(double.IsFinite).DefaultIfEmpty(double.NaN).ToList();
            throw new InputException(Invariant($"{range.Text} has no rows. The times run from {known.Min()} to {known.Max()}."));
        }

        List<double> levels = [.. new double[table.Capacity]], corrected = [.. levels], quiet = [];
        Span<double> level = [0];
        for (var epoch = 0; epoch < epochs.Count; epoch++)
        {
            var (start, end) = (epochs.Starts[epoch], epochs.Starts[epoch + 1]);
            quiet.Clear();
            for (var i = start; i < end; i++)
            {
                if (range.Holds(times[i]) && double.IsFinite(values[i]))
                    quiet.Add(values[i]);
            }

            MeanAmplitude.Of(CollectionsMarshal.AsSpan(quiet), .., level);
            for (var i = start; i < end; i++)
                (levels[epochs.Rows[i]], corrected[epochs.Rows[i]]) = (level[0], values[i] - level[0]);
        }

        var others = table.Cells.Where(column => TableKeys.Plain(column.Name) is not (Level or "signalbase"));
        TableColumn[] cells = [.. others, new(Level, levels), new(Corrected, corrected)];
        return table.With(cells, TableSelection.DoubtsAbout(range, time));
    }
}
