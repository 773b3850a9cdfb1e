using System.Runtime.InteropServices;
using StreamAverager.Lsl;
using Fields = System.Collections.Generic.OrderedDictionary<string, StreamAverager.Formats.MatValue>;

namespace StreamAverager.Formats;

/// <summary>Writes a recording as an EEGLAB dataset, with its samples in an .fdt file beside it.</summary>
internal static class EeglabWriter
{
    private static readonly string[] EmptyTexts =
        ["filepath", "subject", "group", "condition", "comments", "history", "splinefile", "icasplinefile"];

    private static readonly string[] EmptyArrays =
    [
        "session", "times", "icaact", "icawinv", "icasphere", "icaweights", "icachansind", "urchanlocs", "urevent",
        "eventdescription", "epoch", "epochdescription", "reject", "stats", "specdata", "specicaact", "dipfit", "etc",
    ];

    public static string SamplesOf(string path) => Path.ChangeExtension(path, ".fdt");

    /// <summary>Leaves both files or neither.</summary>
    public static void Write(string path, JoinedRecording recording, ReadReport report)
    {
        double[] scales = [.. recording.Channels.Select(_ => 1.0)];
        Files.Replace(SamplesOf(path), file => recording.CopySamples(scales, rows => file.Write(MemoryMarshal.AsBytes(rows))));
        try
        {
            var dataset = MatValue.Structs(ToFields(path, recording));
            Files.Replace(path, file => MatFile.Write(file, EeglabRecording.Variable, dataset));
        }
        catch
        {
            File.Delete(SamplesOf(path));
            throw;
        }

        if (recording.Bad.Count > 0)
            report.Warn($"A .set file has no mark for a bad channel, so nothing in it says so of {Spelling.List(recording.Bad)}.");
        if (recording.Channels.Where(channel => TypeOf(channel) is "MISC").Select(channel => channel.Label).ToList() is [_, ..] others)
            report.Warn($"A .set file has no units, so these channels may be taken for microvolts: {Spelling.List(others)}.");
    }

    private static Fields ToFields(string path, JoinedRecording recording) => new(new Fields
    {
        ["setname"] = Path.GetFileNameWithoutExtension(path),
        ["filename"] = Path.GetFileName(path),
        ["nbchan"] = recording.Channels.Count,
        ["trials"] = 1,
        ["pnts"] = recording.Samples,
        ["srate"] = recording.Rate,
        ["xmin"] = 0,
        ["xmax"] = (recording.Samples - 1) / recording.Rate,
        ["data"] = Path.GetFileName(SamplesOf(path)),
        ["datfile"] = Path.GetFileName(SamplesOf(path)),
        ["chanlocs"] = MatValue.Structs([.. recording.Channels.Select(ToFields)]),
        ["chaninfo"] = MatValue.Structs(new Fields { ["nosedir"] = "+X" }),
        ["ref"] = "common",
        ["event"] = recording.Events(EeglabRecording.Seam, seamLead: 0.5) is [_, ..] events
            ? MatValue.Structs(events.ConvertAll(ToFields))
            : MatValue.Empty,
        ["saved"] = "yes",
    }.Concat(All(EmptyTexts, "")).Concat(All(EmptyArrays, MatValue.Empty)));

    private static Fields ToFields(ChannelInfo channel) =>
        new(All(ErplabNames.Coordinates, MatValue.Empty)) { ["labels"] = channel.Label, ["type"] = TypeOf(channel), ["ref"] = "" };

    private static Fields ToFields(PlacedEvent placed) =>
        new() { ["type"] = placed.Code, ["latency"] = placed.Position + 1, ["duration"] = placed.Samples };

    private static string TypeOf(ChannelInfo channel) =>
        channel.CarriesCodes() ? "STIM" : channel.Unit != Units.Microvolts ? "MISC" : channel.Type is "" ? "EEG" : channel.Type;

    private static IEnumerable<KeyValuePair<string, MatValue>> All(IEnumerable<string> names, MatValue value) =>
        names.Select(name => KeyValuePair.Create(name, value));
}
