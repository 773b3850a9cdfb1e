using System.Collections.Concurrent;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using StreamAverager.Cli;

namespace StreamAverager.Tests;

internal sealed class TestLog : ILogEventSink
{
    private readonly ConcurrentQueue<LogEvent> _events = new();

    public ILogger Logger => field ??= new LoggerConfiguration().WriteTo.Sink(this).CreateLogger();

    public string Text => string.Join('\n', _events.Select(entry => Terminal.Printable(entry.ToSentence())));

    public List<string> Warnings => [.. _events.Where(entry => entry.Level >= LogEventLevel.Warning).Select(Logs.ToSentence)];

    public void Emit(LogEvent logEvent) => _events.Enqueue(logEvent);
}
