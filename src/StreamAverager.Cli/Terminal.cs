using System.Text;
using Spectre.Console;

namespace StreamAverager.Cli;

/// <summary>What a command has of the outside world. Tests give it their own.</summary>
/// <param name="Out">For results.</param>
/// <param name="Error">For logs and progress.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error)
{
    /// <summary>Whether a person is looking at <see cref="Out"/>, and not a file or a pipe.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>How often to report progress, which is more often if a person is looking at <see cref="Error"/>.</summary>
    public TimeSpan ProgressPause { get; init; } = TimeSpan.FromSeconds(10);

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public Func<LslConfig> LoadLslConfig { get; init; } = LslConfig.Load;

    /// <summary>Is told how to ask which files are not finished, in case the user will not wait for them.</summary>
    public Action<Func<IEnumerable<string>>> Watch { get; init; } = _ => { };

    /// <summary>For tables and live displays on <see cref="Out"/>.</summary>
    public IAnsiConsole Screen => IsInteractive
        ? AnsiConsole.Console
        : AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Out), Ansi = AnsiSupport.No, Interactive = InteractionSupport.No });

    public static Terminal OfProcess()
    {
        if (!Console.IsOutputRedirected || !Console.IsErrorRedirected)
            Console.OutputEncoding = TextFile.Utf8WithoutMark;

        // Console.Out flushes at every write, which is slow for a long table.
        var output = Console.IsOutputRedirected ? Utf8(Console.OpenStandardOutput(), autoFlush: false) : new ScreenWriter(Console.Out);
        if (!Console.IsOutputRedirected)
            Console.SetOut(output);
        return new(output, new ScreenWriter(Utf8(Console.OpenStandardError(), autoFlush: true)))
        {
            IsInteractive = !Console.IsOutputRedirected,
            ProgressPause = TimeSpan.FromSeconds(Console.IsErrorRedirected ? 10 : 2),
        };

        static TextWriter Utf8(Stream stream, bool autoFlush) =>
            TextWriter.Synchronized(new StreamWriter(stream, TextFile.Utf8WithoutMark, 16 << 10) { AutoFlush = autoFlush });
    }

    /// <summary>Tells the user something on <see cref="Error"/>.</summary>
    public void Note(string message) => Error.WriteLine(Printable(message));

    /// <summary>Comes after a table, so that a long one does not scroll the warnings away.</summary>
    public void Warn(params IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
            Note($"warning: {warning}");
    }

    /// <summary>Text from a file or the network, without the control characters that would let it steer a terminal.</summary>
    public static string Printable(string text)
    {
        var printable = new StringBuilder(text);
        for (var i = 0; i < text.Length; i++)
            printable[i] = char.IsControl(text[i]) && text[i] != '\n' ? '?' : text[i];
        return printable.ToString();
    }
}
