using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>Opens a FIF file of continuous data or of epochs.</summary>
internal static class FifRecording
{
    /// <summary>What MNE calls the place where two recordings were joined.</summary>
    public const string Seam = "BAD_boundary";

    // The channels in which MNE looks for codes first.
    private static readonly string[] CodeChannels = ["STI101", "STI 014"];

    public static FileRecording Open(string path, ReadReport report)
    {
        var parts = FifFile.Read(path).Parts(report);
        if (parts[0] is { Raw: null, Epochs: null })
            throw new InvalidDataException(
                parts[0].IsCutShort ? "it is cut short" : "it is a FIF file with no recording, epochs or averages");
        foreach (var part in parts.Where(part => part.IsCutShort))
            report.Warn($"{part.Path} is cut short. What comes before the cut is read.");

        // What follows a cut would have the wrong times.
        parts = parts[..(parts.FindIndex(part => part.IsCutShort) is >= 0 and var cut ? cut + 1 : parts.Count)];
        var info = new FifInfo(parts[0], report);
        if (parts.Skip(1).FirstOrDefault(part => new FifInfo(part, new()).Stored != info.Stored) is { } stranger)
            throw new InvalidDataException($"its part {stranger.Path} has other channels");
        var signal = RecordedStreams.Signal(path, info.Rate, info.Channels.ConvertAll(channel => channel.Info)).WithBadChannels(info.Bad);
        return parts[0].Raw is not null ? OpenRaw(parts, info, signal, report) : OpenEpochs(parts, info, signal, report);
    }

    /// <summary>For each epoch, the sample of its event in the recording, and its name.</summary>
    public static IEnumerable<(double Sample, string Name)> Events(FifBlock epochs, int count)
    {
        // Each event is its sample, the number before it, and its own number.
        var events = epochs.Blocks(FifBlockKind.Events).FirstOrDefault() ?? new(FifBlockKind.Events);
        var (list, names) = (events.Numbers(FifKind.EventList), FifText.DecodeEventNames(events.Bytes(FifKind.Comment)));
        return list.Length == 3L * count
            ? list.Chunk(3).Select(row => (row[0], names.GetValueOrDefault(row[2]) ?? Numbers.ToText(row[2])))
            : throw new InvalidDataException("it has more or fewer events than epochs");
    }

    private static StoredRecording OpenRaw(List<FifFile> parts, FifInfo info, StreamInfo signal, ReadReport report)
    {
        var (stretches, skips) = Buffers(parts, info.Stored);
        var timeline = new Timeline(info.Rate);
        foreach (var (sample, missing) in skips)
            timeline.Pause(sample, missing);
        Annotate(timeline, parts[0], info, skips);

        var stims = info.Channels.FindAll(channel => channel.Info.Type is "stim");
        var stim = CodeChannels.SelectMany(name => stims.Where(channel => channel.Info.Label == name)).Concat(stims).FirstOrDefault();
        var scales = info.Channels.Select(channel => channel.Scale * channel.Range).ToArray();
        return new(parts[0].Path, signal, new FifSamples(stretches, info.Stored, info.Channels), timeline, report, scales,
            stim is null ? null : (() => new FifSamples(stretches, info.Stored, [stim]), stim.Scale * stim.Range));
    }

    /// <summary>Where the samples are, and how many were not stored before which of them.</summary>
    private static (List<FifStretch>, SortedDictionary<long, double>) Buffers(List<FifFile> parts, int channels)
    {
        var (stretches, skips, samples) = (new List<FifStretch>(), new SortedDictionary<long, double>(), 0L);
        double skippedBuffers = 0, skippedSamples = 0;
        foreach (var (part, tag) in parts.SelectMany(part => part.Raw?.Tags ?? [], (part, tag) => (part, tag)))
        {
            if (tag.Kind == FifKind.SkippedBuffers)
                skippedBuffers += tag.Numbers().FirstOrDefault();
            if (tag.Kind == FifKind.SkippedSamples)
                skippedSamples += tag.Numbers().FirstOrDefault();
            if (tag.Kind != FifKind.Buffer)
                continue;

            var (count, rest) = Math.DivRem(tag.Size, channels * tag.Format.Width());
            if (rest > 0 && !(part.IsCutShort && tag == part.Raw!.Tags[^1]))
                throw new InvalidDataException("a buffer does not hold whole samples");
            if ((skippedBuffers * count) + skippedSamples is > 0 and var missing)
                skips[samples] = missing;
            stretches.Add(new(part, tag.Position, count, tag.Format, IsByChannel: false));
            (samples, skippedBuffers, skippedSamples) = (samples + count, 0, 0);
        }

        return (stretches, skips);
    }

    private static void Annotate(Timeline timeline, FifFile file, FifInfo info, SortedDictionary<long, double> skips)
    {
        if (file.Root.Blocks(FifBlockKind.Annotations).FirstOrDefault() is not { } notes || notes.Numbers(FifKind.Onsets) is [])
            return;
        var (onsets, ends, codes) =
            (notes.Numbers(FifKind.Onsets), notes.Numbers(FifKind.Ends), FifText.DecodeList(notes.Bytes(FifKind.Comment)));
        if (codes.Length != onsets.Length || ends.Length != onsets.Length)
            throw new InvalidDataException("its annotations have more or fewer descriptions than times");

        // Onsets count from the start of the acquisition, which may be long before the first sample.
        var (shift, first) = (FifInfo.DateOf(notes) - info.Date ?? 0, file.Raw!.Number(FifKind.FirstSample) ?? 0);
        for (var i = 0; i < onsets.Length; i++)
        {
            var position = ((onsets[i] + shift) * info.Rate) - first;
            foreach (var (sample, missing) in skips)
                position -= sample == 0 ? missing : Math.Clamp(position - sample, 0, missing);
            if (codes[i] is Seam or "BAD boundary" or "EDGE boundary" or "boundary")
                timeline.MarkSeam(position, codes[i]);
            else
                timeline.Mark(position, codes[i], ends[i] - onsets[i]);
        }
    }

    private static StoredRecording OpenEpochs(List<FifFile> parts, FifInfo info, StreamInfo signal, ReadReport report)
    {
        var (stretches, codes) = (new List<FifStretch>(), new List<string>());
        foreach (var part in parts)
        {
            if (part.Epochs?.All(FifKind.Epoch) is not [var data] || data.Sizes() is not [var count, var channels, > 0 and var length]
                || channels != info.Stored || (stretches is [var earlier, ..] && earlier.Samples != length))
            {
                throw new InvalidDataException(
                    part.IsCutShort ? "it is cut short within its epochs" : "its epochs do not fit its channels");
            }

            var bytes = (long)channels * length * data.Format.Width();
            stretches.AddRange(
                Enumerable.Range(0, count).Select(i => new FifStretch(part, data.Position + (i * bytes), length, data.Format, true)));
            codes.AddRange(Events(part.Epochs, count).Select(each => each.Name));
        }

        if (stretches.Count == 0)
            throw new InputException($"{parts[0].Path} holds no epochs.");
        var start = parts[0].Epochs!.Number(FifKind.FirstSample) ?? throw new InvalidDataException("it does not say when its epochs start");
        var epochs = new StoredEpochs(
            new FifSamples(stretches, info.Stored, info.Channels), info.Channels.Count, stretches[0].Samples, start);
        return new(parts[0].Path, signal, epochs, epochs.TimelineOf(info.Rate, epoch => codes[epoch]), report,
            [.. info.Channels.Select(channel => channel.Scale)]);
    }
}
