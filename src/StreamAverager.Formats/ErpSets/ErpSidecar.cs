using System.Text.Json;
using System.Text.Json.Serialization;
using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>The JSON half of an ERP set.</summary>
internal sealed record ErpSidecar(
    string Format,
    int Version,
    IReadOnlyList<string> Channels,
    string Unit,
    string Axis,
    IReadOnlyList<ErpSidecar.Condition> Conditions,
    double? Rate = null,
    Averaging? Averaging = null,
    string? Graph = null,
    IReadOnlyList<string>? Overrides = null,
    IReadOnlyList<string>? Members = null,
    IReadOnlyList<string>? Runs = null,
    IReadOnlyList<string>? Recordings = null,
    IReadOnlyList<BoxNote>? Notes = null,
    IReadOnlyDictionary<string, long>? RepairedByChannel = null)
{
    /// <summary>The <see cref="MapGrid.Edges"/> of time-frequency maps.</summary>
    public IReadOnlyList<SpoiltEdge>? Edges { get; init; }

    public SessionLabel? Session { get; init; }

    public static Sidecar Kind { get; } = new("streamaverager-erp-set", version: 1, "an ERP set");

    public static void Write(string path, ErpSet set)
    {
        var conditions = set.Conditions.Select(c => new Condition(
            c.Name, c.Count, c.Accepted, c.Rejected.Values.Sum(), c.Rejected, c.Dropped.Values.Sum(), c.Dropped, c.Sets,
            [.. c.Quality.Select(measure => Quality.From(measure, set.Channels))]));
        var sidecar = new ErpSidecar(
            Kind.Format, Kind.Version, set.Channels, set.Unit, set.Axis.Name, [.. conditions], set.Axis.Rate > 0 ? set.Axis.Rate : null,
            set.Averaging, set.Graph, set.Overrides, set.Members.Count > 0 ? set.Members : null,
            set.Runs.Count > 0 ? set.Runs : null, set.Recordings.Count > 0 ? set.Recordings : null,
            set.Notes.Count > 0 ? set.Notes : null, set.Repaired.Count > 0 ? set.Repaired : null)
        { Session = set.Session };
        if (set.Axis.Grid is { } grid)
            sidecar = sidecar with { Rate = grid.Times.Rate, Edges = [.. SpoiltEdge.AllOf(grid)] };
        Files.Replace(path, stream => JsonSerializer.Serialize(stream, sidecar, ErpSidecarJson.Default.ErpSidecar));
    }

    /// <summary>Null if the file is some other JSON that only shares the name.</summary>
    /// <exception cref="InputException">It is damaged, or from a newer version.</exception>
    public static ErpSidecar? Read(string path)
    {
        try
        {
            if (Kind.Read(path) is not { } root)
                return null;
            return root.Deserialize(ErpSidecarJson.Default.ErpSidecar) is { IsSound: true } sidecar
                ? sidecar
                : throw new JsonException("A count is negative, or an entry is missing or repeated.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException($"{path} is damaged: {error.Message} Restore it, or move it away to read the CSV alone.", error);
        }
    }

    /// <summary>Adds what this knows to the averages that were read from the CSV, which someone may have edited since.</summary>
    public ErpSet Describe(ErpSet set, Action<string> warn)
    {
        var averages = set.Conditions.ToDictionary(condition => condition.Name);
        var conditions = new List<ErpCondition>();
        foreach (var described in Conditions)
        {
            // A condition with epochs but no rows was taken out of the CSV on purpose.
            if (!averages.Remove(described.Name, out var average) && described.N > 0)
                continue;
            average ??= new ErpCondition(described.Name, 0, []);
            if (average.Count != described.N)
                warn(Invariant($"has n = {described.N} for '{described.Name}' and the CSV has {average.Count}, so the CSV alone counts."));
            conditions.Add(average.Count == described.N ? described.Describe(average, set) : average);
        }

        if (averages.Count > 0)
            warn($"has no condition {Spelling.List(averages.Keys)}, so its counts and data quality are not known. Rename it there too.");
        conditions.AddRange(set.Conditions.Where(condition => averages.ContainsKey(condition.Name)));
        return set with
        {
            Axis = SpoiltEdge.Mark(set.Axis, Edges ?? []),
            Conditions = conditions,
            Unit = Unit,
            Averaging = Averaging,
            Graph = Graph,
            Overrides = Overrides ?? [],
            Members = Members ?? [],
            Runs = Runs ?? [],
            Recordings = Recordings ?? [],
            Notes = Notes ?? [],
            Session = Session,
            Repaired = RepairedByChannel ?? set.Repaired,
        };
    }

    private bool IsSound => Channels.Concat(Overrides ?? []).Concat(Members ?? []).Concat(Runs ?? []).Concat(Recordings ?? [])
        .All(text => text is not null)
        && (Notes ?? []).All(note => note is not null)
        && Conditions.All(condition => condition is not null && condition.IsSound())
        && Conditions.DistinctBy(condition => condition.Name).Count() == Conditions.Count;

    internal sealed record Condition(
        string Name,
        long N,
        long Accepted,
        long Rejected,
        IReadOnlyDictionary<string, long> RejectedByReason,
        long Dropped,
        IReadOnlyDictionary<string, long> DroppedByReason,
        int? Sets = null,
        IReadOnlyList<Quality>? Quality = null)
    {
        public bool IsSound() =>
            RejectedByReason.Values.Concat(DroppedByReason.Values).Append(N).Append(Accepted).All(count => ErpCondition.IsCount(count))
            && (Quality ?? []).All(measure => measure is not null && measure.Windows.All(window => window is [_, _]));

        public ErpCondition Describe(ErpCondition average, ErpSet set) => average with
        {
            Accepted = Accepted,
            Sets = Sets,
            Rejected = RejectedByReason,
            Dropped = DroppedByReason,
            Quality = [.. (Quality ?? []).Select(measure => measure.For(set)).OfType<QualityMeasure>()],
        };
    }

    /// <summary>A measure with its values listed by channel. JSON has no NaN, so null stands for it.</summary>
    internal sealed record Quality(
        string Measure, double[][] Windows, IReadOnlyDictionary<string, double?[]> Values, string? Combined = null)
    {
        public static Quality From(QualityMeasure measure, IReadOnlyList<string> channels) => new(
            measure.Name,
            [.. measure.Windows.Select(window => new[] { window.Start, window.End })],
            channels.Index().ToDictionary(channel => channel.Item, channel => Enumerable.Range(0, measure.Values.Length / channels.Count)
                .Select(row => measure.Values[(row * channels.Count) + channel.Index])
                .Select(value => double.IsFinite(value) ? value : (double?)null)
                .ToArray()),
            measure.Combined);

        /// <summary>Null if it does not cover the set's channels and points.</summary>
        public QualityMeasure? For(ErpSet set)
        {
            var rows = Windows.Length > 0 ? Windows.Length : set.Axis.Count;
            if (set.Channels.Any(channel => Values.GetValueOrDefault(channel)?.Length != rows))
                return null;
            var values = from row in Enumerable.Range(0, rows) from channel in set.Channels select Values[channel][row] ?? double.NaN;
            return new(Measure, [.. Windows.Select(window => new QualityWindow(window[0], window[1]))], [.. values])
            {
                Combined = Combined,
            };
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    AllowTrailingCommas = true,
    ReadCommentHandling = JsonCommentHandling.Skip,
    WriteIndented = true,
    NewLine = "\n")]
[JsonSerializable(typeof(ErpSidecar))]
internal sealed partial class ErpSidecarJson : JsonSerializerContext;
