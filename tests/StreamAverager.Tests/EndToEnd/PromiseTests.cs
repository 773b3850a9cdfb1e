using System.CommandLine;
using System.Net;
using System.Text.RegularExpressions;
using StreamAverager.Boxes;
using StreamAverager.Cli;

namespace StreamAverager.Tests;

/// <summary>What a release offered is still offered, and what it stored still opens.</summary>
public class PromiseTests
{
    private static readonly string Fixtures = Path.Combine(Places.Repository, "tests", "StreamAverager.Tests", "Fixtures");

    private static List<Dictionary<string, string>> ReleasedNumbers => Csv.Read(Path.Combine(Fixtures, "v1", "configs", "numbers.csv"));

    private static IEnumerable<string> ReleasedGraphs => ReleasedNumbers.Select(row => row["graph"]);

    private static IEnumerable<string> Promised => File.ReadLines(Path.Combine(Fixtures, "surface.txt"));

    [Test]
    public void Every_command_flag_and_setting_is_still_offered_and_every_new_one_is_recorded()
    {
        var offered = Describe(App.Build(new Terminal(TextWriter.Null, TextWriter.Null)), "streamavg")
            .Concat(BuiltInBoxes.Catalog.Types.SelectMany(Describe))
            .ToList();
        var promised = Promised.Where(line => !line.StartsWith("route ", StringComparison.Ordinal)).ToList();

        Assert.That(promised.Except(offered), Is.Empty, "A release offered these.");
        Assert.That(offered.Except(promised), Is.Empty, $"Add to surface.txt:\n{string.Join('\n', offered.Except(promised))}\n");
    }

    [Test]
    public async Task Version_1_state_resumes_under_its_graph_and_every_route_answers()
    {
        using var folder = CopyOfVersion1();
        using var network = new TestNetwork();
        using var node = Child.Streamavg(folder, network, "run", "graph.yaml", "--state", "state", "--monitor", "127.0.0.1:0");
        await Wait.Until(() => node.Error.Contains("http://", StringComparison.Ordinal));
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(Regex.Match(node.Error, @"http://[\d.:]+").Value),
        };
        File.Delete(folder["erp.csv"]);

        foreach (var route in Promised.Select(line => line.Split(' ')).Where(words => words[0] == "route"))
        {
            using var answer = await client.SendAsync(new HttpRequestMessage(new HttpMethod(route[1]), route[2]));
            Assert.That(answer.StatusCode.ToString(), Is.EqualTo(route.ElementAtOrDefault(3) ?? nameof(HttpStatusCode.OK)), route[2]);
        }

        // The last route is the reset, which has saved the resumed averages under the next number.
        Csv.AssertSameAverages(Csv.Read(folder["erp-1.csv"]), Csv.Read(Path.Combine(Fixtures, "v1", "erp.csv")), 0);
    }

    // numbers.csv has weighted sums of what release 1.0.0 wrote for this recording.
    [TestCaseSource(nameof(ReleasedGraphs))]
    public async Task A_released_example_gives_the_numbers_that_it_gave(string name)
    {
        var then = ReleasedNumbers.Single(row => row["graph"] == name);
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        folder.Write("g.yaml", File.ReadAllText(Path.Combine(Fixtures, "v1", "configs", name + ".yaml"))
            + $"  saved: {{ type: csv-writer, input: {then["box"]}, path: saved.csv }}\n");
        File.WriteAllLines(folder["in.csv"], Enumerable.Range(0, 6000).Select(Row).Prepend("time,Fz,Cz,Pz,Marker"));

        using var run = Child.Streamavg(folder, network, "run", "g.yaml", "--input", "in.csv");

        Assert.That(await run.ExitCodeAsync(), Is.Zero, run.Error);
        var now = Csv.Read(folder["saved.csv"]);
        Assert.That(now, Has.Count.EqualTo(then.Number("rows")));
        foreach (var column in new[] { "average", "se" })
            Assert.That(now.Select((row, i) => ((i % 7) + 1) * Math.Abs(row.Number(column))).Sum(),
                Is.EqualTo(then.Number(column)).Within(1e-9).Percent);

        static int Value(int i, int channel) => (((i * i * (channel + 3)) + (7 * i)) % 41) - 20;
        static string Row(int i) =>
            Invariant($"{i / 100.0},{Value(i, 0)},{Value(i, 1)},{Value(i, 2)},{(i % 90 != 50 ? 0 : 1 + (i / 90 % 2))}");
    }

    [Test]
    public void A_version_1_ERP_set_opens_whole()
    {
        var path = Path.Combine(Fixtures, "v1", "erp.csv");
        using var folder = new TempFolder();

        ErpSetFile.Write(folder["erp.csv"], ErpSetFile.Read(path, Assert.Fail));

        Csv.AssertSameAverages(Csv.Read(folder["erp.csv"]), Csv.Read(path), 0);
        Assert.That(File.ReadAllLines(folder["erp.json"]), Is.SupersetOf(File.ReadAllLines(Path.ChangeExtension(path, "json"))));
    }

    [Test]
    public async Task A_version_1_basis_gives_the_scores_that_it_gave()
    {
        using var folder = CopyOfVersion1();

        var call = await Call.RunAsync("perp", "score", folder["records.csv"], "--basis", folder["basis.csv"]);

        Assert.That(Scores(Csv.Parse(call.Out)), Is.Not.Empty.And.EqualTo(Scores(Csv.Read(folder["scores.csv"]))).Within(1e-9), call.Error);

        static List<double> Scores(List<Dictionary<string, string>> rows) => rows.ConvertAll(row => row.Number("estimate"));
    }

    [TestCase("graph.yaml", "check graph.yaml")]
    [TestCase("erp.json", "grand-average erp.csv")]
    [TestCase("basis.json", "perp score records.csv --basis basis.csv")]
    public async Task A_file_from_a_newer_version_is_refused_by_name(string file, string command)
    {
        using var folder = CopyOfVersion1();
        folder.Write(file, Regex.Replace(File.ReadAllText(folder[file]), "(?<=version\"?: )1", "99"));

        var call = await Call.RunAsync([.. command.Split(' ').Select(word => word.Contains('.') ? folder[word] : word)]);

        Assert.That(call.ExitCode, Is.EqualTo(2));
        Assert.That(call.Error, Does.Contain(file).And.Contain("99").And.Match("needs a newer|Update it"));
    }

    private static IEnumerable<string> Describe(Command command, string path) =>
    [
        path,
        .. command.Options.SelectMany(option => option.Aliases.Prepend(option.Name)).Select(name => $"{path} {name}"),
        .. command.Subcommands.SelectMany(inner => Describe(inner, $"{path} {inner.Name}")),
    ];

    private static IEnumerable<string> Describe(BoxType type) =>
        from each in BoxReference.Flatten(type.Settings)
        let setting = each.Setting
        let need = setting.IsRequired ? "required" : $"default {BoxReference.DefaultOf(setting) ?? "none"}"
        from fact in (setting.Type.IsEnum ? Enum.GetNames(setting.Type) : []).Select(name => $"may be {Spelling.Snake(name)}").Prepend(need)
        select $"box {type.Name} {each.Name}: {fact}";

    private static TempFolder CopyOfVersion1()
    {
        var (folder, source) = (new TempFolder(), Path.Combine(Fixtures, "v1"));
        Directory.CreateDirectory(folder["state"]);
        Directory.CreateDirectory(folder["configs"]);
        foreach (var file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
            File.Copy(file, folder[Path.GetRelativePath(source, file)]);
        return folder;
    }
}
