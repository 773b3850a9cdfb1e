using System.Text;

namespace StreamAverager.Cli;

/// <summary>
/// Writes to a terminal that may be closed while a command finishes its files. With nobody left to read, that is no error.
/// </summary>
internal sealed class ScreenWriter(TextWriter screen) : TextWriter(screen.FormatProvider)
{
    public override Encoding Encoding => screen.Encoding;

    public override void Write(char value) => Try(() => screen.Write(value));

    public override void Write(char[] buffer, int index, int count) => Try(() => screen.Write(buffer, index, count));

    public override void Write(string? value) => Try(() => screen.Write(value));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Flush() => Try(screen.Flush);

    private static void Try(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            // The terminal has gone.
        }
    }
}
