using StreamAverager.Cli.Commands;

namespace StreamAverager.Cli;

/// <summary>The command line: its commands, and how their endings become exit codes.</summary>
internal static class App
{
    public const int Success = 0, Failure = 1, Mistake = 2;

    /// <summary>Every class in <c>Commands</c> is a command. Its constructor takes the <see cref="Terminal"/>.</summary>
    /// <param name="terminal">Where the commands write.</param>
    /// <param name="called">The first word of the call. If that is a command, the time to build the others is saved.</param>
    public static RootCommand Build(Terminal terminal, string called = "")
    {
        var root = new RootCommand("Live event-related potentials from Lab Streaming Layer.");
        var (own, space) = (typeof(App).Assembly, typeof(RunCommand).Namespace);
        var commands = called.All(letter => char.IsAsciiLetterLower(letter) || letter == '-')
            && Create(own.GetType($"{space}.{called.Replace("-", "")}Command", throwOnError: false, ignoreCase: true)) is { } only
            && only.Name == called
                ? [only]
                : own.GetTypes().Where(type => type.Namespace == space).Select(Create).OfType<Command>();
        foreach (var command in commands.OrderBy(command => command.Name, StringComparer.Ordinal))
            root.Add(command);
        Help.AddTo(root);
        return root;

        Command? Create(Type? type) =>
            type?.IsSubclassOf(typeof(Command)) is true ? (Command?)Activator.CreateInstance(type, terminal) : null;
    }

    public static async Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken stop)
    {
        // Without the null, an argument that starts with @ would be read as a file of more arguments.
        var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var call = Build(terminal, arguments.FirstOrDefault("")).Parse(arguments is [] ? ["--help"] : arguments, parsing);
        if (call.Action is System.CommandLine.Invocation.ParseErrorAction || UnknownOption(call) is not null)
            return Refuse(call, terminal);

        try
        {
            var configuration = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return await call.InvokeAsync(configuration, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return Success;
        }
        catch (Exception error)
        {
            var isExpected = error is InputException || Files.IsFailure(error);
            terminal.Note(isExpected ? $"error: {error.Message}" : $"error: a fault in StreamAverager. Please report it.\n{error}");
            return error is InputException ? Mistake : Failure;
        }
        finally
        {
            terminal.Out.Flush();
        }
    }

    // The parser takes a misspelt option for the name of a file, and then blames the words after it.
    private static string? UnknownOption(ParseResult call) => call.CommandResult.Children
        .OfType<System.CommandLine.Parsing.ArgumentResult>()
        .SelectMany(argument => argument.Tokens, (_, token) => token.Value)
        .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(word));

    private static int Refuse(ParseResult call, Terminal terminal)
    {
        var command = call.CommandResult.Command;
        var known = command.Subcommands.Select(sub => sub.Name).Concat(command.Options.Select(option => option.Name)).ToList();
        if (UnknownOption(call) is { } unknown)
        {
            terminal.Note($"error: There is no option '{unknown}'. {Spelling.Hint(unknown.Split('=')[0], known)}");
        }
        else
        {
            foreach (var error in call.Errors)
                terminal.Error.WriteLine($"error: {error.Message}");
            foreach (var nearest in call.UnmatchedTokens.Select(token => Spelling.Nearest(token, known)).OfType<string>())
                terminal.Error.WriteLine($"Did you mean '{nearest}'?");
        }

        terminal.Error.WriteLine($"See '{string.Join(' ', ["streamavg", .. Help.PathOf(call), "--help"])}'.");
        return Mistake;
    }
}
