using StreamAverager.Lsl;
using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>Reads the averages of a FIF file, which MNE calls evoked data.</summary>
internal static class FifAverages
{
    private const int MostValues = 1 << 26;

    public static ErpSet Read(string path, ReadReport report)
    {
        var file = FifFile.Read(path);
        var info = new FifInfo(file, report);
        var channels = info.Channels.FindAll(channel => channel.Info.Unit == Units.Microvolts);
        if (channels.Count == 0)
            throw new InputException($"{path} has no channel that holds a voltage.");
        if (info.Channels.Except(channels).Where(channel => channel.Info.Type is not "stim").ToList() is [_, ..] others)
            report.Warn(
                $"{path}: these channels hold no voltage, and are left out: {Spelling.List(others.Select(other => other.Info.Label))}.");
        if (info.Bad.Length > 0)
            report.Warn($"{path} marks these channels as bad, and they are read like the rest: {Spelling.List(info.Bad)}.");

        var aspects = Aspects(file, info);
        var averages = aspects.FindAll(aspect => aspect.Kind != FifAspect.StandardError);
        if (averages.Count == 0)
            throw new InvalidDataException(file.IsCutShort ? "it is cut short" : "it holds no averages");
        if (file.IsCutShort)
            report.Warn(Invariant($"{path} is cut short. The {averages.Count} averages before the cut are read."));

        var (start, length) = SharedWindow(averages, path, report);
        if ((double)aspects.Count * length * channels.Count > MostValues)
            throw new InvalidDataException(Invariant($"it has more than {MostValues:N0} values"));
        using var bytes = file.Open();
        var values = aspects.Select(aspect => aspect.Values(bytes, channels, start, length)).ToList();
        var names = Spelling.Distinct([.. averages.Select(average => average.Name)], averages.Count, "average ");
        var labels = Spelling.Distinct([.. channels.Select(channel => channel.Info.Label)], channels.Count, "");
        return new ErpSet(labels, Axis.OfTime(Enumerable.Range(0, length).Select(i => (start + i) / info.Rate), info.Rate),
            [.. averages.Zip(names, ToCondition)])
        {
            Source = path,
            Locations = labels.Zip(channels).Where(pair => pair.Second.Location.Length() > 0)
                .ToDictionary(pair => pair.First, pair => ErplabNames.CoordinatesOf(pair.Second.Location)),
        };

        ErpCondition ToCondition(Aspect average, string name)
        {
            // Where names repeat, the second error of a name belongs to the second average of it.
            var rank = averages.FindAll(other => other.Name == average.Name).IndexOf(average);
            var error = aspects.Where(other =>
                other.Kind == FifAspect.StandardError && other.Name == average.Name).ElementAtOrDefault(rank);
            var mean = values[aspects.IndexOf(average)];
            return average.Count == 0 && mean.All(value => value is 0 or double.NaN)
                ? new(name, 0, [])
                : new(name, average.Count, mean) { Error = error is null ? [] : values[aspects.IndexOf(error)] };
        }
    }

    private static List<Aspect> Aspects(FifFile file, FifInfo info) =>
    [
        .. from evoked in file.Root.Blocks(FifBlockKind.Evoked)
           from block in evoked.Blocks(FifBlockKind.Aspect, FifBlockKind.ShieldedAspect)
           let data = block.All(FifKind.Epoch)
           where !file.IsCutShort || data.Count == info.Stored || (data is [var only] && only.Sizes().Length == 2)
           select new Aspect(evoked, block, data, info),
    ];

    private static (double Start, int Length) SharedWindow(List<Aspect> averages, string path, ReadReport report)
    {
        var (start, end) = (averages.Max(average => average.Start), averages.Min(average => average.Start + average.Length));
        if (end - start < 1)
            throw new InputException($"{path}: its averages have no time in common. Save them in a file each.");
        if (averages.Exists(average => average.Length > end - start + 0.5))
            report.Warn($"{path}: its averages cover different times. Only the stretch that all have is read.");
        return (start, (int)Math.Round(end - start));
    }

    /// <summary>An average or its standard error.</summary>
    private sealed class Aspect
    {
        private readonly List<FifTag> _data;

        public Aspect(FifBlock evoked, FifBlock block, List<FifTag> data, FifInfo info)
        {
            // Old files have a row for each channel in place of one matrix.
            (_data, Length) = (data, data.ConvertAll(tag => tag.Sizes()) switch
            {
                [[var channels, var length]] when channels == info.Stored => length,
                [[var length], ..] rows when rows.Count == info.Stored && rows.TrueForAll(row => row is [var other] && other == length) =>
                    length,
                _ => throw new InvalidDataException("an average does not fit its channels"),
            });
            Name = block.Text(FifKind.Comment) is { Length: > 0 } own ? own : evoked.Text(FifKind.Comment);
            Kind = (FifAspect)(int)(block.Number(FifKind.AspectKind) ?? (int)FifAspect.Average);
            Count = (block.Number(FifKind.Averaged) ?? 1) is var count && ErpCondition.IsCount(count)
                ? (long)count
                : throw new InvalidDataException("an average has a negative count");

            // The time is the more exact only where it lies between samples.
            var first = evoked.Number(FifKind.FirstTime) * info.Rate ?? evoked.Number(FifKind.FirstSample);
            Start = first is not (> -1e9 and < 1e9 and { } samples)
                ? throw new InvalidDataException("an average does not say when it starts")
                : Math.Abs(samples - Math.Round(samples)) < 0.01 ? Math.Round(samples)
                : samples;
        }

        public string Name { get; }

        public FifAspect Kind { get; }

        public long Count { get; }

        /// <summary>The samples from time zero to its first.</summary>
        public double Start { get; }

        public int Length { get; }

        /// <summary>A window of it, time-major. Empty if it does not hold all of that.</summary>
        public double[] Values(ByteSource bytes, List<FifChannel> channels, double start, int length)
        {
            var skipped = (long)Math.Round(start - Start);
            if (skipped < 0 || skipped + length > Length)
                return [];
            var (values, row) = (new double[length * channels.Count], new double[length]);
            foreach (var (column, channel) in channels.Index())
            {
                var (tag, first) = _data.Count > 1 ? (_data[channel.Index], skipped) : (_data[0], ((long)channel.Index * Length) + skipped);
                var width = tag.Format.Width();
                StoredNumbers.Decode(bytes.At(tag.Position + (first * width), length * width), tag.Format, isBigEndian: true, row);
                for (var i = 0; i < length; i++)
                    values[(i * channels.Count) + column] = row[i] * channel.Scale;
            }

            return values;
        }
    }
}
