using System.Text.Json.Nodes;

namespace StreamAverager.Cli.Commands;

internal sealed class StreamsCommand : Command
{
    private readonly Option<bool> _json = new("--json") { Description = "Print a JSON array." };
    private readonly Option<double?> _duration = CommonOptions.Duration("How many seconds to listen for answers.", 1);
    private readonly Option<LslBackEnd> _lsl = LslOption.Create();
    private readonly Terminal _terminal;

    public StreamsCommand(Terminal terminal) : base("streams", "List the LSL streams that can be seen from here.")
    {
        _terminal = terminal;
        this.AddAll(_json, _duration, _lsl);
        SetAction(ListAsync);
    }

    private static JsonNode ToJson(StreamInfo stream) => new JsonObject
    {
        ["name"] = stream.Name,
        ["type"] = stream.Type,
        ["channel_count"] = stream.ChannelCount,
        ["nominal_srate"] = stream.Rate,
        ["channel_format"] = stream.Format.WireName(),
        ["source_id"] = stream.SourceId,
        ["hostname"] = stream.Hostname,
        ["address"] = stream.Address?.ToString(),
    };

    private async Task ListAsync(ParseResult call, CancellationToken stop)
    {
        var (lsl, config) = LslOption.Open(_terminal, call.GetValue(_lsl));
        var found = await lsl.ResolveAsync(StreamQuery.Any, TimeSpan.FromSeconds(call.Number(_duration)), stop);
        var streams = found.OrderBy(stream => stream.Name, StringComparer.Ordinal).ToList();
        if (call.GetValue(_json))
            _terminal.Out.WriteLine(new JsonArray([.. streams.Select(ToJson)]));
        else
            streams.ForEach(stream => _terminal.Out.WriteLine(Terminal.Printable(stream.ToString())));
        if (streams.Count == 0)
            _terminal.Error.WriteLine(config.Advice);
    }
}
