using System.CommandLine;
using System.CommandLine.Parsing;
using StreamAverager.Cli;

namespace StreamAverager.Tests;

public class HelpTests
{
    private static RootCommand Root => App.Build(new Terminal(TextWriter.Null, TextWriter.Null));

    private static IEnumerable<string> Commands => Root.Subcommands.SelectMany(
        command => command.Subcommands.Select(inner => $"{command.Name} {inner.Name}").Prepend(command.Name));

    [Test]
    public async Task The_overview_lists_every_command_once_under_a_task()
    {
        var lines = (await Call.RunAsync("--help")).Out.Split('\n');

        Assert.That(lines, Does.Contain("Run a participant:"));
        Assert.That(
            lines.Where(line => line.StartsWith(' ')).Select(line => line.Trim().Split(' ')[0]),
            Is.EquivalentTo(Root.Subcommands.Select(command => command.Name)));
    }

    [TestCase("grand-average", true)]
    [TestCase("grandaverage", false)]
    [TestCase("--help", false)]
    [TestCase("a,b[", false)]
    public void Only_the_command_that_is_called_is_built(string word, bool isCommand) => Assert.That(
        App.Build(new Terminal(TextWriter.Null, TextWriter.Null), word).Subcommands.Select(command => command.Name),
        Is.EqualTo(isCommand ? [word] : Root.Subcommands.Select(command => command.Name)));

    [TestCaseSource(nameof(Commands))]
    public async Task A_commands_help_ends_with_an_example_that_parses(string command)
    {
        var help = await Call.RunAsync([.. command.Split(' '), "--help"]);

        var example = help.Out.Split("Example:\n  streamavg ")[1].Trim();
        Assert.That(help.ExitCode, Is.Zero);
        Assert.That(example, Does.StartWith(command));
        Assert.That(Root.Parse([.. CommandLineParser.SplitCommandLine(example)]).Errors, Is.Empty, example);
    }
}
