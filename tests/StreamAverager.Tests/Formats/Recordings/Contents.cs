namespace StreamAverager.Tests;

/// <summary>All of one stream of a recording, with its stamps on the recorder's clock.</summary>
internal sealed record StreamContents(StreamInfo Info)
{
    public List<double> Stamps { get; } = [];

    public List<double> Values { get; } = [];

    public List<string> Texts { get; } = [];

    public IEnumerable<string> Labels => Info.Channels.Select(channel => channel.Label);

    public double[] Channel(int index) => [.. Values.Where((_, i) => i % Info.ChannelCount == index)];
}

/// <summary>All of a recording, and what its reader warned of.</summary>
internal sealed record Contents(List<StreamContents> Streams, List<string> Warnings)
{
    public StreamContents Signal => Streams.Single(stream => !stream.Info.IsMarkers());

    public StreamContents Markers => Streams.SingleOrDefault(stream => stream.Info.IsMarkers()) ?? new(TestGraph.TextMarkers);

    /// <summary>A small capacity makes chunks end in the middle of the file's own blocks.</summary>
    public static Contents Of(string path, int capacity = 37)
    {
        var warnings = new List<string>();
        using var recording = (FileRecording)Recording.Open(path, new ReadReport(warnings.Add));
        var streams = recording.Streams.Select(info => new StreamContents(info)).ToList();
        foreach (var (index, stream) in streams.Index())
        {
            for (var chunk = new Chunk(stream.Info, capacity); recording.Read(index, chunk);)
            {
                stream.Stamps.AddRange(chunk.Stamps.Take(chunk.Count).Select(stamp => stamp + chunk.ClockOffset));
                stream.Values.AddRange(chunk.Values.Take(chunk.Count * chunk.Channels));
                stream.Texts.AddRange(chunk.Texts.Take(chunk.Count * chunk.Channels));
            }
        }

        return new(streams, warnings);
    }

    public static string Refusal(string path) => Assert.Throws<InputException>(() => Of(path))!.Message;
}
