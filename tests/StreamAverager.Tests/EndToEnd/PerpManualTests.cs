namespace StreamAverager.Tests;

public class PerpManualTests
{
    [Test]
    public async Task The_manuals_commands_lead_from_a_folder_of_sets_to_contrasts()
    {
        using var folder = new TempFolder();
        var page = File.ReadAllText(Path.Combine(Places.Repository, "docs", "perp.md")).ReplaceLineEndings("\n");
        var commands = page.Split('\n').Where(line => line.StartsWith("    streamavg perp ", StringComparison.Ordinal));

        var printed = new Dictionary<string, string>();
        foreach (var words in commands.Select(line => line.Trim().Split(' ')[2..]))
        {
            var call = await Perp.RunAsync([.. words.Select(word => word == "sets" || Path.HasExtension(word) ? folder[word] : word)]);
            Assert.That(call.Error, Does.Not.Contain("warning"));
            printed[words[0]] = call.Out;
        }

        var graph = page.Split("```yaml\n")[1].Split("```")[0].Replace("basis.csv", $"'{folder["basis.csv"]}'");
        Assert.That(() => new GraphLoader(TestGraph.Catalog).Parse(graph, "perp.md"), Throws.Nothing);
        Assert.That(Csv.Parse(printed["select"]).Single(row => row["chosen"] == "*")["pERPs"], Is.EqualTo("5"));
        Assert.That(Csv.Parse(printed["r2"]).Single().Number("R2"), Is.EqualTo(0.67).Within(0.02));
        Assert.That(Csv.Read(folder["tasks.csv"]).Select(row => row["df"]), Is.EqualTo(Enumerable.Repeat("11", 5)));
        Assert.That(Csv.Read(folder["tasks.csv"]).Select(row => row["signif"]), Has.Some.EqualTo("*"));
        Assert.That(File.ReadAllLines(folder["interaction.md"]), Has.Length.EqualTo(7).And.One.Contains("Treatment Mean"));
    }
}
