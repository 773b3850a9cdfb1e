namespace StreamAverager.Cli;

/// <summary>Where an HTML report goes. A terminal is no place for one, so there it gets a file.</summary>
internal sealed class ReportOutput(string usualName, Terminal terminal)
{
    public Option<string> Option { get; } =
        new("--output", "-o") { Description = $"The HTML file. By default {usualName}, unless redirected.", HelpName = "FILE" };

    /// <summary>Null for standard output.</summary>
    public string? PathIn(ParseResult call) => call.GetValue(Option) switch
    {
        null => terminal.IsInteractive ? usualName : null,
        "-" => null,
        var path => path,
    };

    public void Write(ParseResult call, Action<TextWriter> write)
    {
        if (PathIn(call) is not { } path)
        {
            write(terminal.Out);
            return;
        }

        OutputFile.Save(path, write);
        terminal.Error.WriteLine(Terminal.Printable($"Wrote {Path.GetFullPath(path)}. Open it in a browser."));
    }
}
