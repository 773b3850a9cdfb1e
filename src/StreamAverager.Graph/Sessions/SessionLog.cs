using Serilog.Core;
using Serilog.Events;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>The sink that a session's log must write to. It holds the lines until the session has its folder.</summary>
public sealed class SessionLog : ILogEventSink, IDisposable
{
    private readonly List<byte> _early = [];
    private GrowingFile? _file;

    /// <inheritdoc/>
    public void Emit(LogEvent logEvent)
    {
        var level = logEvent.Level switch { >= LogEventLevel.Error => "error: ", LogEventLevel.Warning => "warning: ", _ => "" };
        Write(Invariant($"{logEvent.Timestamp:yyyy-MM-dd HH:mm:ss.fff} {level}{logEvent.ToSentence()}\n{logEvent.Exception}").TrimEnd());
    }

    /// <summary>Adds lines that are not for the screen's log, such as the summary.</summary>
    public void Write(string text)
    {
        var bytes = TextFile.Utf8WithoutMark.GetBytes(
            [.. text.Select(letter => char.IsControl(letter) && letter != '\n' ? '?' : letter), '\n']);
        lock (_early)
        {
            if (_file is null)
                _early.AddRange(bytes);
            else
                _file.Append(bytes);
        }
    }

    /// <inheritdoc/>
    public void Dispose() => _file?.Dispose();

    internal void Open(RunContext session, string path)
    {
        lock (_early)
            (_file = new GrowingFile(session, path, Growth.Log, Logger.None)).Append([.. _early]);
    }
}
