namespace StreamAverager.Cli;

internal enum LslBackEnd { Managed, Native }

/// <summary>The choice of the way onto the LSL network.</summary>
internal static class LslOption
{
    public static Option<LslBackEnd> Create() =>
        new ChoiceOption<LslBackEnd>("--lsl", "Speak LSL in managed code, or through the reference liblsl that LSL_LIB names.");

    /// <exception cref="InputException">The configuration has a mistake, or liblsl is missing.</exception>
    public static (ILsl Lsl, LslConfig Config) Open(Terminal terminal, LslBackEnd backEnd = LslBackEnd.Managed, bool forNode = false)
    {
        try
        {
            var config = terminal.LoadLslConfig();
            // A node puts them in its log.
            terminal.Warn(forNode ? [] : config.Warnings);
            return (backEnd == LslBackEnd.Native ? NativeLsl.Load() : new ManagedLsl(config), config);
        }
        catch (LslException error)
        {
            throw new InputException(error.Message, error);
        }
    }
}
