using System.Text;
using StreamAverager.Lsl;
using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>Writes an ERP set as the FIF file that MNE's read_evokeds opens.</summary>
public static class FifAverageWriter
{
    /// <summary>Replaces the file atomically. A condition without epochs is NaN, as in MNE.</summary>
    /// <exception cref="InputException">FIF has no place for such averages.</exception>
    public static void Write(string path, ErpSet set)
    {
        if (set.Axis.Kind != AxisKind.Time)
            throw new InputException($"FIF files are written only for averages in time, and these have {set.Axis}. Write a CSV instead.");
        ChannelInfo[] channels = [.. set.Channels.Select(label => new ChannelInfo(label, set.Unit, "EEG"))];
        var (scales, row) = (Array.ConvertAll(channels, FifWriter.ScaleOf), new float[set.Axis.Count]);
        var (start, rate) = (set.Axis.Points[0], set.Axis.Rate > 0 ? set.Axis.Rate : 1);
        FifWriter.Replace(path, fif =>
        {
            fif.Begin(channels, rate);
            fif.Open(FifBlockKind.Processed);
            foreach (var condition in set.Conditions is [] ? [new("", 0, [])] : set.Conditions)
            {
                fif.Open(FifBlockKind.Evoked);
                fif.Text(FifKind.Comment, FifText.Encode(condition.Name));
                fif.Whole(FifKind.FirstSample, Samples.In(start, rate));
                fif.Whole(FifKind.LastSample, Samples.In(start, rate) + row.Length - 1);
                fif.Real(FifKind.FirstTime, start);
                fif.Whole(FifKind.SampleCount, row.Length);
                fif.Block(FifBlockKind.Aspect, () => WriteAverage(fif, condition, scales, row));
                fif.Close(FifBlockKind.Evoked);
            }

            fif.Close(FifBlockKind.Processed);
            fif.End();
        });
    }

    /// <summary>What the user must be told of names that FIF has no letters for; null if there are none.</summary>
    public static string? DoubtAbout(IEnumerable<string> names) => names.FirstOrDefault(name => !FifText.Fits(name)) is { } name
        ? $"FIF has only Western letters, so MNE will show '{name}' as '{Encoding.Latin1.GetString(FifText.Encode(name))}'."
        : null;

    private static void WriteAverage(FifWriter fif, ErpCondition condition, double[] scales, float[] row)
    {
        var length = scales.Length * row.Length;
        ReadOnlySpan<int> sizes = [row.Length, scales.Length, 2];
        fif.Whole(FifKind.AspectKind, (int)FifAspect.Average);
        fif.Whole(FifKind.Averaged, int.CreateSaturating(condition.Count));
        fif.Header(FifKind.Epoch, FifType.Float | FifType.Matrix, sizeof(float) * (length + sizes.Length));
        fif.ByChannel(condition.IsNull ? [.. Enumerable.Repeat(double.NaN, length)] : condition.Mean, scales, row);
        fif.Numbers(sizes);
    }
}
