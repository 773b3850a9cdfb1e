namespace StreamAverager.Cli;

/// <summary>The way onto the LSL network that a command was told to take.</summary>
internal sealed class LslOption
{
    public static (ILsl Lsl, LslConfig Config) Open(Terminal terminal)
    {
        try
        {
            var config = terminal.LoadLslConfig();
            return (new ManagedLsl(config), config);
        }
        catch (LslException error)
        {
            throw new InputException(error.Message, error);
        }
    }
}
