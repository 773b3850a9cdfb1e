using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using Serilog;
using StreamAverager.Formats;
using static System.IO.Path;

namespace StreamAverager.Graph;

/// <summary>The files of a session, and the reading and writing of its record.</summary>
internal sealed partial class SessionFolder(string path)
{
    public const string RecordName = "session.json", GraphName = "graph.yaml", TrialsName = "trials.csv", LogName = "log.txt",
        ReportName = "report.html", StateName = "state", RawName = "raw.xdf";

    // A crash during the first write may leave a part with no stream in it.
    private const int StubBytes = 4096, MostRecordCharacters = 16 << 20;

    private static readonly StringComparison NameComparison =
        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;

    public string Path => path;

    public string Name => GetFileName(TrimEndingDirectorySeparator(GetFullPath(path)));

    /// <summary>The parts of the raw recording that are there, in order.</summary>
    public IEnumerable<(int Number, string Path)> Parts => Files.NumberedBeside(this[RawName])
        .Where(part => part.Number > 1)
        .Prepend((Number: 1, Path: this[RawName]))
        .Where(part => File.Exists(part.Path));

    /// <summary>The room on its disk; null where the system does not say, as on a network share.</summary>
    public long? FreeBytes
    {
        get
        {
            try
            {
                return new DriveInfo(GetFullPath(path)).AvailableFreeSpace;
            }
            catch (Exception error) when (Files.IsFailure(error) || error is ArgumentException)
            {
                return null;
            }
        }
    }

    [GeneratedRegex(@"^raw(-\d+)?\.xdf$", RegexOptions.IgnoreCase)]
    private static partial Regex Raw { get; }

    [GeneratedRegex(@"^(session\.json|graph\.yaml|trials(-.*)?\.csv|log\.txt|report\.html|state([/\\].*)?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Reserved { get; }

    public string this[string name] => Combine(path, name);

    public static bool IsAt(string folder) => File.Exists(Combine(folder, RecordName));

    public static bool Contains(string folder, string file) =>
        GetFullPath(file).StartsWith(TrimEndingDirectorySeparator(GetFullPath(folder)) + DirectorySeparatorChar, NameComparison);

    public static bool IsRaw(string folder, string file) => Raw.IsMatch(GetRelativePath(folder, file));

    public static string NameOfPart(int number) => number == 1 ? RawName : Invariant($"raw-{number}.xdf");

    /// <summary>Whether a file is one that the session itself writes.</summary>
    public bool Reserves(string file) => IsRaw(path, file) || Reserved.IsMatch(GetRelativePath(path, file));

    public IEnumerable<string> MissingParts(SessionRecord record) =>
        record.Recordings.Select(name => this[name]).Where(part => !File.Exists(part));

    /// <summary>Opens the parts, up to the one with the number <paramref name="last"/>.</summary>
    public List<ReplayPart> OpenParts(
        IReadOnlyList<SessionRecord.Reset> resets, Func<string, IRecording> open, ILogger log, int last = int.MaxValue)
    {
        var parts = new List<ReplayPart>();
        foreach (var (number, file) in Parts.Where(part => part.Number <= last))
        {
            try
            {
                var own = resets.Where(reset => reset.Recording == NameOfPart(number)).Select(reset => reset.Byte ?? ReplayPart.AfterEnd);
                parts.Add(new ReplayPart(open(file)) { Path = file, IsOfSession = true, Resets = [.. own.Order()] });
            }
            catch (InputException error) when (new FileInfo(file).Length < StubBytes)
            {
                log.Warn($"{error.Message} It is left out.");
            }
            catch
            {
                parts.ForEach(part => part.Recording.Dispose());
                throw;
            }
        }

        return parts;
    }

    /// <summary>The rows of its table of trials, as far as that can be read.</summary>
    public long CountTrials()
    {
        var rows = 0L;
        try
        {
            using var table = TableReader.Open(this[TrialsName]);
            while (table.Read())
                rows++;
        }
        catch (InputException)
        {
            // It is about to be written anew.
        }

        return rows;
    }

    /// <exception cref="InputException">The record is damaged, or from a newer version.</exception>
    public SessionRecord Read()
    {
        var file = this[RecordName];
        try
        {
            var text = TextFile.ReadAll(file, MostRecordCharacters);
            var root = JsonElement.Parse(text, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            if (root.TryGetProperty("version", out var version) && version.GetDouble() > SessionRecord.CurrentVersion)
                throw new InputException($"{file} is a session of version {version}, which needs a newer StreamAverager. Update it.");
            return root.Deserialize(SessionJson.Default.SessionRecord) is { IsSound: true } record
                ? record
                : throw new JsonException("An entry is missing or wrong.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            throw new InputException(
                $"{file} is damaged: {error.Message} Nothing was changed. Restore it, or record in a new folder. "
                + $"The raw data can still be read with --input {this[RawName]}.",
                error);
        }
    }

    public void Write(SessionRecord record) => Files.Replace(this[RecordName], stream =>
    {
        // The file is for people to read, and goes into no page.
        using var json = new Utf8JsonWriter(
            stream, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        JsonSerializer.Serialize(json, record, SessionJson.Default.SessionRecord);
    });

    public void Write(GraphPlan graph) => OutputFile.Save(this[GraphName], text => text.Write(graph.TextAsRun));
}
