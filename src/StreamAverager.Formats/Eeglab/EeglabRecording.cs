using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>Opens an EEGLAB dataset, continuous or epoched, with its samples inside or in an .fdt file.</summary>
internal static class EeglabRecording
{
    public const string Variable = "EEG", Seam = "boundary";

    // What EEGLAB and ERPLAB call a seam where the types of events are numbers.
    private const string NumberedSeam = "-99";

    public static bool Fits(FileStart file) =>
        file.IsMat || (file.Extension is ".fdt" && File.Exists(Path.ChangeExtension(file.Path, ".set")));

    public static FileRecording Open(string path, ReadReport report)
    {
        path = new FileStart(path).IsMat ? path : Path.ChangeExtension(path, ".set");
        using IMatFields set = new FileStart(path).IsHdf5Mat
            ? new Hdf5Fields(path, Variable, "data")
            : new MatFields(path, Variable, "data", "nbchan", "pnts", "trials", "srate", "xmin", "chanlocs", "event");
        if (set["srate"] == MatScalar.None && set["nbchan"] == MatScalar.None)
            throw new InputException($"{path} is a MAT-file, but no EEGLAB dataset. Import it into EEGLAB, and save it with pop_saveset.");

        var (channels, length, trials) = (Size(set, "nbchan", RecordedStreams.MostChannels), Size(set, "pnts"), Size(set, "trials"));
        var promised = (long)length * trials;
        var signal = RecordedStreams.Signal(path, RecordedStreams.CheckRate(set["srate"].Number), Channels(set, channels));
        var store = set["data"].Text is { Length: > 0 } name ? OpenFdt(path, name, channels, report) : set.OpenSamples(channels);
        try
        {
            if (store.Samples < promised)
                report.Warn(Invariant($"{path} is cut short: it gives {promised} samples, and its data have {store.Samples}."));
            if (store.Samples > promised)
                report.Warn(Invariant($"{path} gives {promised} samples, but its data have {store.Samples}. Do they belong together?"));

            var events = Events(set);
            if (trials == 1 && !(set["xmin"].Number < 0 && set.Column("event", "epoch") is [{ Number: 1 }, ..]))
                return new StoredRecording(path, signal, store, Continuous(events, signal.Rate), report);

            var start = set["xmin"].Number * signal.Rate;
            var epochs = new StoredEpochs(store, channels, length, start);
            var codes = CodesAtZero(events, length, start);
            var timeline = epochs.TimelineOf(signal.Rate, epoch => codes.GetValueOrDefault(epoch, "epoch"));
            if (codes.Count < epochs.Count)
                report.Warn(
                    Invariant($"{path}: {epochs.Count - codes.Count} epochs have no event at time zero, and get the code 'epoch'."));
            return new StoredRecording(path, signal, epochs, timeline, report);
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    private static int Size(IMatFields set, string field, int most = int.MaxValue) =>
        set[field].Number is >= 1 and var size && size <= most && double.IsInteger(size)
            ? (int)size
            : throw new InvalidDataException(Invariant($"'{field}' is not a whole number from 1 to {most:N0}"));

    // Channels without a label are numbered as MNE-Python does it, so that one list of channels serves both.
    private static ChannelInfo[] Channels(IMatFields set, int count)
    {
        var (labels, types) = (set.Column("chanlocs", "labels"), set.Column("chanlocs", "type"));
        return [.. Enumerable.Range(0, count).Select(i => new ChannelInfo(
            labels.ElementAtOrDefault(i).Text is { Length: > 0 } label ? label : Invariant($"EEG {i:000}"),
            Units.Microvolts,
            types.ElementAtOrDefault(i).Text ?? ""))];
    }

    private static MatSamples OpenFdt(string path, string name, int channels, ReadReport report)
    {
        name = name.Split('/', '\\')[^1];
        if (FileStart.ExtensionOf(name) is ".dat")
            throw new InputException($"{path} keeps its samples in '{name}', in a layout of old versions. Save it again in EEGLAB.");

        // People rename the two files and leave the name inside.
        string[] places = [Files.Beside(path, name), Path.ChangeExtension(path, ".fdt")];
        var version = new FileStart(path).IsHdf5Mat ? "7.3" : "6 or 7";
        var fdt = Array.Find(places, File.Exists)
            ?? throw new InputException($"{path}, a MAT-file of version {version}, keeps its samples in '{name}', which is not there. "
                + "Put that in the same folder, or have EEGLAB save one file: pop_saveset with 'savemode', 'onefile', 'version', '7'.");
        if (fdt != places[0])
            report.Warn($"{path} names the data file '{name}', which is not there. {fdt} is read instead.");
        using var file = InputBytes.OpenSeekable(fdt);
        return new MatSamples(new(() => InputBytes.OpenSeekable(fdt)), 0, MatType.Single, channels, file.Length / sizeof(float) / channels);
    }

    // A latency counts samples from 1, through all epochs, and may lie between two.
    private static List<PlacedEvent> Events(IMatFields set)
    {
        var (types, durations) = (set.Column("event", "type"), set.Column("event", "duration"));
        return [.. set.Column("event", "latency")
            .Select((latency, i) =>
                new PlacedEvent(latency.Number - 1, types.ElementAtOrDefault(i).Text ?? "", durations.ElementAtOrDefault(i).Number))
            .Where(noted => noted.Code is not "")];
    }

    private static Timeline Continuous(List<PlacedEvent> events, double rate)
    {
        var timeline = new Timeline(rate);
        foreach (var (position, code, samples) in events)
        {
            // A seam's duration is what was cut out there.
            if (code is Seam or NumberedSeam)
                timeline.MarkSeam(position, code, missing: samples > rate ? samples : double.NaN);
            else
                timeline.Mark(position, code, samples / rate);
        }

        return timeline;
    }

    private static Dictionary<int, string> CodesAtZero(List<PlacedEvent> events, int length, double start) =>
        (from noted in events
         let epoch = Math.Round((noted.Position + start) / length)
         let distance = Math.Abs(noted.Position + start - (epoch * length))
         where distance < 1.5 && epoch is >= 0 and < int.MaxValue && noted.Code is not (Seam or NumberedSeam)
         orderby Math.Round(distance, 3)
         group noted.Code by (int)epoch)
        .ToDictionary(codes => codes.Key, codes => codes.First());
}
