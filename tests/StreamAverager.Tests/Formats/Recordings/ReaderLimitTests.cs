using System.Text;
using System.Text.Json;
using StreamAverager.Boxes;

namespace StreamAverager.Tests;

/// <summary>Every reader, on damaged files and on long ones.</summary>
public class ReaderLimitTests : FolderTests
{
    private const long MostBytes = 64 << 20;

    private static readonly string[] Files =
        ["a.xdf", "a.xdfz", "a.edf", "a.bdf", "a.vhdr", "a.vmrk", "text.eeg", "a.csv", "openvibe.csv", "spectrum.csv"];
    private static readonly string[] Words =
        ["99999999", "-1", "0", "1e308", "1e-300", "NaN", "\"", "\n", ",", "\0\0\0\0", "\u00FF\u00FF\u00FF\u007F"];

    [TestCaseSource(nameof(Files))]
    public async Task A_mutated_file_gives_data_or_a_clear_error(string name)
    {
        var path = Save(name, seconds: 3);
        var clean = await File.ReadAllBytesAsync(Folder[name]);
        var cases = int.TryParse(Environment.GetEnvironmentVariable("STREAMAVG_MUTATIONS"), out var wanted) ? wanted : 150;
        for (var seed = 0; seed < cases; seed++)
        {
            Folder.Write(name, Mutate(clean, new Random(seed)));

            // Waiting gives up on a reader that never ends.
            var (allocated, fault) = await Wait.For(() => Survey(path));

            Assert.That(fault, Is.Null.Or.TypeOf<InputException>().With.Message.Contains(Folder.Root), Invariant($"seed {seed}"));
            Assert.That(allocated, Is.LessThan(MostBytes), Invariant($"seed {seed}"));
        }
    }

    [TestCaseSource(nameof(Files))]
    public void Reading_ten_times_the_samples_allocates_no_more(string name)
    {
        var (brief, tenfold) = (Read(seconds: 60), Read(seconds: 600));

        Assert.That(tenfold.Samples, Is.EqualTo(10 * brief.Samples).And.Positive);

        // The counter jumps by some kilobytes when another test sets off a collection. One object a sample would be 250 kB.
        Assert.That(tenfold.Bytes, Is.LessThan(brief.Bytes + (32 << 10)));

        (long Samples, long Bytes) Read(int seconds)
        {
            using var recording = (FileRecording)Recording.Open(Save(name, seconds));
            var (chunk, samples) = (new Chunk(recording.Streams[0]), 0L);
            recording.Read(0, chunk);
            var before = GC.GetAllocatedBytesForCurrentThread();
            do
                samples += chunk.Count;
            while (recording.Read(0, chunk));
            return (samples, GC.GetAllocatedBytesForCurrentThread() - before);
        }
    }

    [TestCaseSource(nameof(Files))]
    public void Progress_rises_to_the_end(string name)
    {
        var fractions = new List<double>();
        var report = new ReadReport(progress: (step, done) => fractions.AddRange(step is "Reading" ? [done] : []));
        using var recording = (FileRecording)Recording.Open(Save(name, seconds: 60), report);

        StreamSurvey.Of(recording, CancellationToken.None);

        Assert.That(fractions, Is.Ordered);
        Assert.That(fractions[^1], Is.EqualTo(1).Within(0.01));
    }

    private static (long Allocated, Exception? Fault) Survey(string path)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Exception? fault = null;
        try
        {
            using var recording = Recording.Open(path);

            // JSON has no place for a figure that is not finite.
            JsonSerializer.Serialize(StreamSurvey.Of(recording, CancellationToken.None)
                .SelectMany(survey => survey.Gaps.Select(gap => gap.At + gap.Seconds).Append(survey.Duration + survey.Stream.Rate)));
        }
        catch (Exception error)
        {
            fault = error;
        }

        return (GC.GetAllocatedBytesForCurrentThread() - before, fault);
    }

    private static byte[] Mutate(byte[] clean, Random random)
    {
        var bytes = clean.ToList();
        for (var changes = random.Next(1, 4); changes > 0 && bytes.Count > 0; changes--)
        {
            var (at, word) = (random.Next(bytes.Count), Encoding.Latin1.GetBytes(Words[random.Next(Words.Length)]));
            var kind = random.Next(7);
            if (kind < 2)
                bytes[at] = (byte)random.Next(256);
            else if (kind < 6)
                bytes.RemoveRange(at, Math.Min(kind == 5 ? bytes.Count : word.Length, bytes.Count - at));
            if (kind is 2 or 3 or 6)
                bytes.InsertRange(at, word);
        }

        return [.. bytes];
    }

    private static string Lines(int count, Func<int, FormattableString> line) =>
        string.Concat(Enumerable.Range(0, count).Select(i => Invariant(line(i)) + "\n"));

    private static byte[] Xdf(int seconds)
    {
        var file = new XdfSample().Header(1, "Amp", "EEG", 20, "int16").Header(2, "Keys", "Markers", 0, "string");
        for (var second = 0; second < seconds; second++)
            file.Offset(1, second, 5).Samples(1, [second, .. new double?[19]], (chunk, i) => chunk.Write((short)i))
                .Marker(2, second, "go").Boundary();
        return [.. file.Bytes];
    }

    /// <summary>Writes a recording at 20 Hz of which the named file is a part, and gives the path to open.</summary>
    private string Save(string name, int seconds)
    {
        var samples = 20 * seconds;
        switch (name)
        {
            case "a.xdf" or "a.xdfz":
                return Folder.Write(name, name is "a.xdf" ? Xdf(seconds) : SampleFiles.Gzip(Xdf(seconds)));
            case "a.edf" or "a.bdf":
                EdfColumn[] signals =
                    [new("Cz", 20, i => i), new("Status", 5, i => i % 3), EdfColumn.Notes(i => Invariant($"+{i}\u0014\u0014go\u0014\0"))];
                return Folder.Write(name, SampleFiles.Edf(seconds, signals, isBdf: name is "a.bdf", kind: "EDF+D"));
            case "a.csv":
                return Folder.Write(name, "time,Cz,marker\n" + Lines(samples, i => $"{i / 20.0},{i}.5,{(i % 20 == 0 ? 1 : 0)}"));
            case "openvibe.csv":
                return Folder.Write(name, "Time:20Hz,Epoch,Cz,Event Id,Event Date,Event Duration\n"
                    + Lines(samples, i => $"{i / 20.0},0,{i},7,{i / 20.0},0"));
            case "spectrum.csv":
                return Folder.Write(name, "Time:1x2:20,End Time,Cz:0,Cz:10,Event Id,Event Date,Event Duration\n"
                    + Lines(samples, i => $"{i},{i + 1},1,2,,,"));
            default:
                var isText = name is "text.eeg";
                var data = isText ? Encoding.UTF8.GetBytes(Lines(samples, i => $"{i} 1.5")) : new byte[4 * samples];
                Folder.Write(isText ? name : "a.eeg", data);
                Folder.Write("a.vmrk", SampleFiles.Vmrk(
                    "New Segment,,1,1,0,20250101120000000000", "Stimulus,S  1,5,1,0", "New Segment,,9,1,0"));
                return Folder.Write("a.vhdr", isText ? SampleFiles.Vhdr("DataFormat=ASCII").Replace("a.eeg", name) : SampleFiles.Vhdr());
        }
    }
}
