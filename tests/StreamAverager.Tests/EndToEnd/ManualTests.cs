using System.Text.RegularExpressions;
using StreamAverager.Boxes;

namespace StreamAverager.Tests;

/// <summary>The manual says what the program does.</summary>
public partial class ManualTests
{
    private static IEnumerable<string> Pages =>
        Directory.GetFiles(
            Path.Combine(Places.Repository, "docs"), "*.md").Select(page => $"docs/{Path.GetFileName(page)}").Append("README.md");

    [GeneratedRegex(@"^    streamavg (?<command>.+)$|^```yaml\n(?<graph>version:[^`]+)```", RegexOptions.Multiline)]
    private static partial Regex Step { get; }

    [GeneratedRegex(@"\]\((?!http)(?<file>[^)#]*)#?(?<anchor>[^)]*)\)")]
    private static partial Regex Link { get; }

    [TestCase("README.md", "sub-01/erp.csv")]
    [TestCase("docs/first-experiment.md", "strict.csv")]
    public async Task The_steps_of_a_page_can_be_followed(string page, string result)
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        foreach (Match step in Step.Matches(Read(page)))
        {
            if (step.Groups["graph"].Success)
            {
                folder.Write("graph.yaml", step.Groups["graph"].Value);
                continue;
            }

            // The page's reader has a second terminal, more patience and Ctrl-C.
            var words = step.Groups["command"].Value.Split(' ');
            string[] haste = words switch { ["simulate"] => ["--speed", "5"], ["init", ..] => ["--duration", "1"], _ => [] };
            var command = network.Keep(Child.Streamavg(folder, network, [.. words, .. haste]));
            if (words is ["simulate"])
            {
                await TestNetwork.FindAsync(network.Lsl, "SimMarkers");
                continue;
            }

            if (words is ["run", ..] && !words.Contains("--input"))
            {
                await Wait.Until(() => command.Error.Contains(" averaged (", StringComparison.Ordinal), $"{step}");
                command.Signal("TERM");
            }

            Assert.That(await command.ExitCodeAsync(), Is.Zero, $"{step}\n{command.Error}");
        }

        Assert.That(Csv.Read(folder[result]).Select(row => row["condition"]), Does.Contain("standard"));
    }

    [TestCaseSource(nameof(Pages))]
    public void Its_graphs_load_and_its_links_lead_somewhere(string page)
    {
        // The graph of the pERP page needs the basis that the page makes, so the test of that page loads it.
        foreach (var graph in Step.Matches(Read(page))
            .Select(step => step.Groups["graph"]).Where(graph => graph.Success && page != "docs/perp.md"))
            Assert.That(() => new GraphLoader(BuiltInBoxes.Catalog).Parse(graph.Value, page), Throws.Nothing);

        foreach (Match link in Link.Matches(Read(page)))
        {
            var target = link.Groups["file"].Value is { Length: > 0 } file ? Path.Combine(Path.GetDirectoryName(page)!, file) : page;
            Assert.That(Path.Exists(Path.Combine(Places.Repository, target)), link.Value);
            if (link.Groups["anchor"].Value is { Length: > 0 } anchor)
                Assert.That(Read(target).Replace('-', ' '), Does.Contain($"# {anchor.Replace('-', ' ')}\n").IgnoreCase, link.Value);
        }

        Assert.That(Read("README.md"), page == "README.md" ? Is.Not.Empty : Does.Contain($"({page})"), "The README lists every page.");
    }

    // These need the reader's own files, so they are only parsed.
    [TestCaseSource(nameof(Pages))]
    public void Its_commands_exist_with_their_options(string page)
    {
        var root = Cli.App.Build(new Cli.Terminal(TextWriter.Null, TextWriter.Null));
        var calls = Regex.Matches(Read(page), @"^(?:    )?streamavg ([^#>&|$\n]+)(?:[#>&|].*)?$", RegexOptions.Multiline)
            .Select(line => line.Groups[1].Value.Replace('\'', '"').Trim());

        Assert.That(calls.Where(call => root.Parse(call).Errors.Count > 0), Is.Empty);
    }

    [TestCase("--markdown", "docs/boxes.md")]
    [TestCase("--schema", "docs/graph.schema.json")]
    public async Task A_generated_file_is_not_stale(string option, string file) =>
        Assert.That((await Call.RunAsync("boxes", option)).Out, Is.EqualTo(Read(file)), $"Run 'streamavg boxes {option} > {file}'.");

    [Test]
    public void Every_setting_is_described_in_a_sentence() =>
        Assert.That(
            BuiltInBoxes.Catalog.Types.SelectMany(type => type.Settings).Select(setting => setting.Description), Is.All.EndsWith("."));

    private static string Read(string page) => File.ReadAllText(Path.Combine(Places.Repository, page)).ReplaceLineEndings("\n");
}
