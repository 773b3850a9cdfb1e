namespace StreamAverager.Tests;

public class PerpManualTests
{
    [Test]
    public async Task The_manuals_commands_lead_from_a_folder_of_sets_to_contrasts()
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        var page = File.ReadAllText(Path.Combine(Places.Repository, "docs", "perp.md")).ReplaceLineEndings("\n");
        folder.Write("live.yaml", page.Split("```yaml\n")[1].Split("```")[0]);
        var commands = page.Split('\n').Where(line => line.StartsWith("    streamavg perp ", StringComparison.Ordinal));

        var printed = new Dictionary<string, string>();
        foreach (var words in commands.Select(line => line.Trim().Split(' ')[1..]).Append(["check", "live.yaml"]))
        {
            using var child = Child.Streamavg(folder, network, words);
            Assert.That(await child.ExitCodeAsync(), Is.Zero, child.Error);
            Assert.That(child.Error, Does.Not.Contain("warning"));
            printed[words[1]] = child.Out;
        }

        Assert.That(Csv.Parse(printed["select"]).Single(row => row["chosen"] == "*")["pERPs"], Is.EqualTo("5"));
        Assert.That(Csv.Parse(printed["r2"]).Single().Number("R2"), Is.EqualTo(0.67).Within(0.02));
        Assert.That(Csv.Read(folder["tasks.csv"]).Select(row => row["df"]), Is.EqualTo(Enumerable.Repeat("11", 5)));
        Assert.That(Csv.Read(folder["tasks.csv"]).Select(row => row["signif"]), Has.Some.EqualTo("*"));
        Assert.That(File.ReadAllLines(folder["interaction.md"]), Has.Length.EqualTo(7).And.One.Contains("Treatment Mean"));
    }
}
