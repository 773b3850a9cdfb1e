using StreamAverager.Cli;

namespace StreamAverager.Tests;

/// <summary>A call of the command line within this process, and how it ended.</summary>
internal sealed record Call(int ExitCode, string Out, string Error)
{
    public static async Task<Call> RunAsync(params string[] arguments)
    {
        using var network = new TestNetwork();
        return await RunAsync(network, CancellationToken.None, arguments);
    }

    public static async Task<Call> RunAsync(TestNetwork network, CancellationToken stop, params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        var terminal = new Terminal(
            TextWriter.Synchronized(output), TextWriter.Synchronized(error))
        { LoadLslConfig = () => network.Config };
        var exitCode = await Task.Run(() => App.RunAsync(arguments, terminal, stop), CancellationToken.None)
            .WaitAsync(2 * Wait.Patience, CancellationToken.None);
        return new Call(exitCode, output.ToString().ReplaceLineEndings("\n"), error.ToString().ReplaceLineEndings("\n"));
    }
}
