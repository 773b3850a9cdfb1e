using System.Buffers;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace StreamAverager.Tests;

/// <summary>All that one outlet of a <see cref="Device"/> sends. Its times count from the start of the session.</summary>
internal sealed record DeviceStream(StreamInfo Info, double[] Times, double[] Values, string[] Texts, string? Clock, double Lag)
{
    public const double UnixTime = 1.7e9;

    public double[] Stamps(double origin) =>
        Array.ConvertAll(Times, time => time + Lag + Clock switch { "unix" => UnixTime, "start" => 0, _ => origin });
}

/// <summary>One set-up of the reference list, with a known response to each of two kinds of trial.</summary>
internal sealed partial class Device
{
    public const int TrialsOfEachKind = 5;
    public const double Seconds = 13.5;

    private readonly JsonNode _setup;
    private readonly Random _random;
    private readonly Dictionary<string, string> _names = [];
    private readonly (double Time, int Kind)[] _trials;
    private readonly int[] _codes;
    private readonly int _seed;

    /// <param name="id">The set-up.</param>
    /// <param name="seed">With any but 0, its names, labels, order of channels and codes are changed at random.</param>
    public Device(string id, int seed)
    {
        (_setup, _random, _seed) = (All.Single(setup => (string?)setup["id"] == id), new Random(seed + id.Sum(letter => letter)), seed);
        var kinds = Enumerable.Range(0, 2 * TrialsOfEachKind).Select(trial => trial % 2).ToArray();
        _random.Shuffle(kinds);
        _trials = [.. kinds.Select((kind, trial) => (1 + (1.15 * trial) + (0.1 * _random.NextDouble()), kind))];
        _codes = IsDisguised ? [.. Enumerable.Range(1, 250).OrderBy(_ => _random.Next()).Take(2)] : [1, 2];
        Streams = [.. _setup["streams"]!.AsArray().Select(stream => Build(stream!))];
    }

    public static IEnumerable<JsonNode> All => JsonNode.Parse(File.ReadAllText(Places.Shared("devices/senders.json")))!.AsArray()!;

    /// <summary>The latency and the microvolts of each kind's response.</summary>
    public static (double Latency, double Height)[] Responses { get; } = [(0.2, 12), (0.35, 24)];

    public List<DeviceStream> Streams { get; }

    /// <summary>The channels that must be averaged.</summary>
    public List<string> Eeg { get; } = [];

    public List<string> Optional { get; } = [];

    /// <summary>The setting that the streams leave open, if any.</summary>
    public string? OpenSetting => (string?)_setup["expect"]!["or_warn"]?["setting"];

    public double Microvolts => (double)_setup["expect"]!["microvolts"]!;

    private bool IsDisguised => _seed != 0;

    [GeneratedRegex(@"^(.*)\{(\d+)\.\.(\d+)\}$")]
    private static partial Regex Numbered { get; }

    public override string ToString() => Invariant($"{_setup["id"]}, seed {_seed}");

    /// <summary>Opens its outlets. Each sends all that it has as soon as it has a consumer.</summary>
    public async Task SendAsync(TestNetwork network, CancellationToken stop)
    {
        var origin = LslClock.Now - Seconds;
        await Task.WhenAll(Streams.Select(async stream =>
        {
            using var outlet = network.Lsl.OpenOutlet(stream.Info);
            await Wait.Until(() => outlet.HasConsumers || stop.IsCancellationRequested);
            var stamps = stream.Stamps(origin);
            if (stream.Info.Format != SampleFormat.String)
                outlet.Push<double>(stream.Values, stamps);
            foreach (var (text, stamp) in stream.Texts.Zip(stamps))
                outlet.PushText([text], stamp);
            await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }));
    }

    public byte[] ToXdf()
    {
        var file = new ArrayBufferWriter<byte>();
        file.Write([.. new XdfSample().Bytes]);
        foreach (var (id, stream) in Streams.Index())
        {
            var (track, stamps) = (new XdfTrack((uint)id + 1, stream.Info, file), stream.Stamps(origin: 0));
            if (stream.Info.Format != SampleFormat.String)
                track.Add<double>(stream.Values, stamps);
            foreach (var (text, stamp) in stream.Texts.Zip(stamps))
                track.AddText([text], stamp);
            track.End(file);
        }

        return file.WrittenSpan.ToArray();
    }

    private static List<string> Labels(JsonNode? list) =>
    [
        .. ((string?)list ?? "").Split(", ", StringSplitOptions.RemoveEmptyEntries).SelectMany(label =>
            Numbered.Match(label) is { Success: true, Groups: [_, var stem, var from, var to] } && (int)Csv.Number(from.Value) is var first
                ? Enumerable.Range(first, (int)Csv.Number(to.Value) - first + 1).Select(number => Invariant($"{stem}{number}"))
                : [label]),
    ];

    private string Disguise(string name) => !IsDisguised ? name
        : _names.GetValueOrDefault(name) ?? (_names[name] = new string(_random.GetItems<char>("bfhjkvwyz", 6)));

    private DeviceStream Build(JsonNode stream)
    {
        var (rate, format) = ((double)stream["rate"]!, Enum.Parse<SampleFormat>((string)stream["format"]!, ignoreCase: true));
        var groups = stream["channels"]!.AsArray().Select(group => group!).ToList();
        var columns = groups.SelectMany(group =>
            group["count"] is { } count ? Enumerable.Repeat("", (int)count) : Labels(group["labels"]), (group, label) => (group, label))
            .OrderBy(_ => IsDisguised ? _random.Next() : 0).ToList();

        var description = new XElement("desc", new XElement("channels"));
        foreach (var (index, (group, label)) in columns.Index())
        {
            var name = label is "" ? Invariant($"{index + 1}") : Disguise(label);
            if ((string?)group["holds"] is "eeg" or "steady")
                (Labels(_setup["expect"]!["optional"]).Contains(label) ? Optional : (string?)group["holds"] == "eeg" ? Eeg : []).Add(name);
            var fields = group.AsObject().Where(field => field.Key is "type" or "unit").Concat(group["also"]?.AsObject() ?? []);
            if (label is not "")
                description.Element("channels")!.Add(new XElement(
                    "channel", new XElement("label", name), fields.Select(field => new XElement(field.Key, (string?)field.Value))));
        }

        foreach (var (path, value) in stream["desc"]?.AsObject() ?? [])
            path.Split('/').Aggregate(description, Child).Value = (string)value!;
        var info = new StreamInfo(Disguise((string)stream["name"]!), (string)stream["type"]!, columns.Count, rate, format)
        {
            SourceId = Disguise((string)stream["source_id"]!),
            Description = description,
        };

        var events = rate > 0 ? [] : EventsOf(groups.Find(group => (string?)group["holds"] == "codes")!);
        double[] times = rate > 0
            ? [.. Enumerable.Range(0, (int)(Seconds * rate)).Select(i => i / rate)]
            : [.. events.Select(each => each.Time)];
        var series = format == SampleFormat.String
            ? []
            : columns.ConvertAll(column => rate == 0 && (string?)column.group["holds"] == "codes"
            ? [.. events.Select(each => Csv.Number(each.Code))]
            : Series(column.group, times, rate));
        return new DeviceStream(
            info, times, [.. times.SelectMany((_, i) => series.Select(values => values[i]))],
            format == SampleFormat.String ? [.. events.Select(each => each.Code)] : [], (string?)stream["clock"], (double?)stream["lag"]
                ?? 0);

        static XElement Child(XElement parent, string name)
        {
            parent.Add(parent.Element(name) is null ? new XElement(name) : null);
            return parent.Element(name)!;
        }
    }

    private List<(double Time, string Code)> EventsOf(JsonNode group)
    {
        var events = new List<(double, string)>();
        foreach (var (number, (time, kind)) in _trials.Index().Where(_ => group["trial"] is not null))
        {
            var (code, own) = (group["trial"]![kind]!.ToString(), Invariant($"{kind + 1}"));
            code = double.TryParse(code, System.Globalization.CultureInfo.InvariantCulture, out var value)
                ? Invariant($"{value - kind - 1 + _codes[kind]}")
                : code.All(char.IsLetter) ? Disguise(code)
                : code.Replace($"  {own}", Invariant($"{_codes[kind],3}"), StringComparison.Ordinal)
                    .Replace($">{own}<", Invariant($">{_codes[kind]}<"), StringComparison.Ordinal);
            events.Add((time, code.Replace("{n}", Invariant($"{number + 7}"), StringComparison.Ordinal)
                .Replace("{x}", Invariant($"{_random.Next(1000)}"), StringComparison.Ordinal)));
            if (group["release"] is { } release)
                events.Add((time + (double)group["hold"]!, release.ToString()));
        }

        return events;
    }

    private double[] Series(JsonNode group, double[] times, double rate)
    {
        var (low, high) = ((double?)group["range"]?[0] ?? 0, (double?)group["range"]?[1] ?? 0);
        var (offset, phase) = (low + ((high - low) * _random.NextDouble()), 6 * _random.NextDouble());
        return (string?)group["holds"] switch
        {
            "eeg" => [.. times.Zip(_random.Normals(times.Length, offset, deviation: 2), (time, noise) =>
                (noise + ResponseAt(time)) / Microvolts)],
            "wander" => Array.ConvertAll(times, time => low + ((high - low) * (1 + Math.Sin((6 * time) + phase)) / 2)),
            "counter" => [.. times.Select((_, i) => low + (i % (high - low + 1)))],
            "steady" => Array.ConvertAll(times, _ => low),
            "time" => Array.ConvertAll(times, time => DeviceStream.UnixTime + time),
            _ => Levels(group, times, rate),
        };
    }

    private double[] Levels(JsonNode group, double[] times, double rate)
    {
        var levels = Array.ConvertAll(times, _ => (double)group["idle"]!);
        var length = group["release"] is null ? Math.Max(Samples.In((double?)group["hold"] ?? 0, rate), 1) : 1;
        foreach (var (time, code) in EventsOf(group))
            levels.AsSpan(Samples.In(time, rate), length).Fill(Csv.Number(code));
        return [.. levels.Zip(times, (level, time) => level + (time % 5 > 3 ? (double?)group["flag"] ?? 0 : 0))];
    }

    private double ResponseAt(double time) => Array.FindLastIndex(_trials, trial => trial.Time <= time) is >= 0 and var last
        && Responses[_trials[last].Kind] is var (latency, height)
        ? height * Math.Exp(-Math.Pow((time - _trials[last].Time - latency) / 0.04, 2))
        : 0;
}
