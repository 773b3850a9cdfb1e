// The parts of tools/bench.py that need .NET. Each prints one line of JSON.
using System.Text.Json;
using Benchmarks;

var json = new JsonSerializerOptions { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };
object result = args switch
{
    ["kernels"] => Kernels.InCopies(),
    ["load", var streamavg, var load] => await JsonSerializer.Deserialize<Load>(load, json)!.RunAsync(streamavg),
    ["soak", var streamavg] => await Soak.RunAsync(streamavg),
    ["soak", var streamavg, var seconds] => await Soak.RunAsync(streamavg, int.Parse(seconds, provider: null)),
    _ => throw new ArgumentException("Run this through tools/bench.py."),
};
Console.WriteLine(JsonSerializer.Serialize(result, json));
