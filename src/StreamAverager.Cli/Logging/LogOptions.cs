using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Compact;

namespace StreamAverager.Cli;

/// <summary>The options that say where a long-running command logs, and the logger that they make.</summary>
internal sealed class LogOptions
{
    private const int QueuedLines = 10_000;

    private readonly Option<string> _file = new("--log-file")
    {
        Description = "Log to this file too. It rolls over at 10 MB, and the newest 20 are kept.",
        HelpName = "FILE",
    };

    private readonly Option<bool> _json = new("--log-json") { Description = "Log one JSON object per line." };

    public LogOptions(Command command)
    {
        command.Add(_file);
        command.Add(_json);
    }

    /// <summary>A readable log on standard error.</summary>
    public static Logger Plain(Terminal terminal, LogEventLevel least = LogEventLevel.Information) =>
        Configure(new WriterSink(terminal.Error, new ReadableFormatter())).MinimumLevel.Is(least).CreateLogger();

    /// <summary>A log that ends in one sink.</summary>
    public static LoggerConfiguration Configure(ILogEventSink sink) =>
        // On Windows a click in the console stops its output, and the pipeline must not stop with it.
        new LoggerConfiguration().WriteTo.Async(to => to.Sink(sink), QueuedLines);

    public Logger Create(ParseResult call, Terminal terminal)
    {
        var isJson = call.GetValue(_json);
        var log = Configure(new WriterSink(terminal.Error, isJson ? new RenderedCompactJsonFormatter() : new ReadableFormatter()));
        if (call.GetValue(_file) is { } path)
        {
            CheckWritable(path);
            ITextFormatter format = isJson ? new RenderedCompactJsonFormatter() : new ReadableFormatter(withDate: true);
            log.WriteTo.Async(
                to => to.File(format, path, fileSizeLimitBytes: 10 << 20, rollOnFileSizeLimit: true, retainedFileCountLimit: 20),
                QueuedLines);
        }

        return log.CreateLogger();
    }

    // Serilog would swallow the failure.
    private static void CheckWritable(string path)
    {
        try
        {
            if (OutputFile.HoldsRecording(path))
                throw new InputException($"--log-file {path} is a recording, which the log would spoil. Choose another name.");
            Files.CreateFolderOf(path);
            File.Open(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite).Dispose();
        }
        catch (Exception error) when (Files.IsFailure(error) || error is ArgumentException)
        {
            throw new InputException($"--log-file {path} cannot be written. {error.Message}", error);
        }
    }

    private sealed class WriterSink(TextWriter output, ITextFormatter format) : ILogEventSink
    {
        public void Emit(LogEvent logEvent)
        {
            using var line = new StringWriter();
            format.Format(logEvent, line);
            output.Write(line.ToString());
        }
    }
}
