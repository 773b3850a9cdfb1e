using System.Text.Json.Nodes;
using Serilog;

namespace StreamAverager.Tests;

public class LogTests
{
    [Test]
    public void A_repeated_warning_is_held_back_and_then_counted()
    {
        var (clock, sink) = (new TestClock(), new TestLog());
        using var log = new LoggerConfiguration().Filter.With(new RepeatFilter(clock)).WriteTo.Sink(sink).CreateLogger();
        for (var i = 0; i <= 10; i++, clock.Advance(1))
            log.Warning("Gap {Number}", i);
        log.Warning("Another");

        Assert.That(sink.Warnings, Is.EqualTo(new[] { "Gap 0", "Gap 10 (and 9 like it since the last)", "Another" }));
    }

    [Test]
    public void A_warning_about_another_condition_is_no_repeat()
    {
        var sink = new TestLog();
        using var log = new LoggerConfiguration().Filter.With(new RepeatFilter(new TestClock())).WriteTo.Sink(sink).CreateLogger();
        foreach (var condition in new[] { "a", "b", "a" })
            log.Warning("No result for {Condition:l}", condition);

        Assert.That(sink.Warnings, Is.EqualTo(new[] { "No result for a", "No result for b" }));
    }

    [Test]
    public void Text_from_the_network_cannot_steer_the_terminal_or_forge_a_line()
    {
        var log = new TestLog();
        log.Logger.Warning("Lost {Stream:l}", "a\u001b[2J\nerror: b");

        Assert.That(log.Text, Is.EqualTo("Lost a?[2J error: b"));
    }

    [Test]
    public async Task The_log_can_go_to_a_file_as_JSON()
    {
        using var folder = new TempFolder();
        var graph = folder.Write("g.yaml", TestGraph.Yaml(TestGraph.Sources));

        var call = await Call.RunAsync("run", graph, "--duration", "0.1", "--log-json", "--log-file", folder["run.log"]);

        Assert.That(File.ReadAllText(folder["run.log"]).ReplaceLineEndings("\n"), Is.EqualTo(call.Error));
        Assert.That((string)JsonNode.Parse(call.Error.Split('\n')[0])!["@m"]!, Does.StartWith("LSL settings"));
    }
}
