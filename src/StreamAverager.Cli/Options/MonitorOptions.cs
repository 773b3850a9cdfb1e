using StreamAverager.Monitor;

namespace StreamAverager.Cli;

/// <summary>The options of the monitor, and the one that it shares with the reports.</summary>
internal sealed class MonitorOptions
{
    private readonly Option<string> _locs = Locs();
    private readonly Option<string> _address = new("--monitor")
    {
        Description = Invariant($"Serve a live page and an API, by default at {MonitorAddress.Default}."),
        HelpName = "HOST:PORT",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public MonitorOptions(Command command)
    {
        command.Add(_address);
        command.Add(_locs);

        // While parsing, so that a graph that was taken for the address is not just reported as missing.
        _address.Validators.Add(given =>
        {
            if (given.Tokens is [{ Value: var text }] && MonitorAddress.Parse(text) is null)
                given.AddError($"--monitor takes a port, or an IP address and a port, not '{text}'. Put the graph before it.");
        });
    }

    public static Option<string> Locs() =>
        new("--locs") { Description = "Positions for scalp maps: .locs, .ced, .sfp, .elc, .bvef or electrodes.tsv.", HelpName = "FILE" };

    public static LocsFile? ReadLocs(ParseResult call, Option<string> option) =>
        call.GetValue(option) is { } path ? LocsFile.Read(path) : null;

    /// <summary>Null if no monitor is wanted.</summary>
    public MonitorSettings? Read(ParseResult call)
    {
        if (call.GetResult(_address) is null)
            return call.GetValue(_locs) is null ? null : throw new InputException("--locs is for the monitor's scalp maps. Add --monitor.");
        return new(MonitorAddress.Parse(call.GetValue(_address))!, Environment.GetEnvironmentVariable(MonitorSettings.TokenVariable))
        {
            Locs = ReadLocs(call, _locs),
        };
    }
}
