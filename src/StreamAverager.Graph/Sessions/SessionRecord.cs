using System.Text.Json.Serialization;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>What session.json holds: all that a session's raw recording lacks.</summary>
/// <param name="Format">Says what the file is.</param>
/// <param name="Version">Of that format.</param>
/// <param name="Name">The folder's name when the session began.</param>
/// <param name="Start">When that was.</param>
/// <param name="End">When it was finished; null while it runs, or if it was cut short.</param>
/// <param name="ProgramVersion">What last ran it.</param>
/// <param name="Recordings">The parts of the raw recording.</param>
/// <param name="Streams">Each stream that has been read.</param>
/// <param name="Resets">The operator's resets.</param>
/// <param name="Changes">The changes of settings.</param>
/// <param name="Boxes">The <see cref="GraphFingerprint"/> of the graph as it began; null if that did not fit its streams.</param>
internal sealed record SessionRecord(
    string Format,
    int Version,
    string Name,
    DateTimeOffset Start,
    DateTimeOffset? End,
    string ProgramVersion,
    IReadOnlyList<string> Recordings,
    IReadOnlyList<SessionRecord.Stream> Streams,
    IReadOnlyList<SessionRecord.Reset> Resets,
    IReadOnlyList<SessionRecord.Change> Changes,
    Dictionary<string, string>? Boxes)
{
    public const string FormatName = "streamaverager-session";
    public const int CurrentVersion = 1;

    [JsonIgnore]
    public SessionLabel Label => new(Name, Start);

    [JsonIgnore]
    public bool IsSound => Format == FormatName && Version > 0
        && Recordings.All(name => name is not null) && Streams.All(stream => stream is not null)
        && Resets.All(reset => reset is { Byte: null or >= 0 })
        && Changes.All(change => change is not null && change.Set.All(set => set is not null));

    /// <summary>The changes in words, for the ERP sets and the report.</summary>
    [JsonIgnore]
    public IReadOnlyList<BoxNote> Notes =>
    [
        .. from change in Changes
           let set = string.Join(", ", change.Set)
           select new BoxNote("session", Invariant($"At {change.Time:yyyy-MM-dd HH:mm:ss} all trials were averaged anew with {set}")),
    ];

    internal sealed record Stream(string Name, string Type, string Hostname, string SourceId, int Channels, double Rate);

    /// <param name="Time">When it was made.</param>
    /// <param name="Recording">The part that it came in.</param>
    /// <param name="Byte">How long that was then; null if it had ended.</param>
    internal sealed record Reset(DateTimeOffset Time, string Recording, long? Byte);

    /// <param name="Time">When it was asked for.</param>
    /// <param name="Set">As <c>--set</c> has it.</param>
    /// <param name="Boxes">The fingerprint of the graph after it.</param>
    internal sealed record Change(DateTimeOffset Time, IReadOnlyList<string> Set, Dictionary<string, string> Boxes);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    AllowTrailingCommas = true,
    ReadCommentHandling = System.Text.Json.JsonCommentHandling.Skip,
    WriteIndented = true,
    NewLine = "\n")]
[JsonSerializable(typeof(SessionRecord))]
internal sealed partial class SessionJson : JsonSerializerContext;
