namespace StreamAverager.Tests;

public class CrashTests
{
    private const int Kills = 20, Rate = 200, Every = 10;

    private const string Graph = TestGraph.Sources + """
        cut: { type: epoch, input: eeg, markers: markers, start: 0, end: 0.01, conditions: { a: 1 } }
        erp: { type: average, input: cut, mode: cumulative, interval: student }
        out: { type: lsl-outlet, input: erp, name: ERP, layout: flat }
        table: { type: csv-writer, input: erp, path: erp.csv }
        """;

    /// <remarks>
    /// Every sample holds its own number, so an average's stamp tells which epoch it added. The count in the first average after a restart
    /// tells how many of the earlier epochs the state had kept.
    /// </remarks>
    [Test]
    public async Task Each_of_twenty_kills_resumes_to_the_average_of_the_epochs_counted()
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        var (eeg, markers) = (network.Publish(TestGraph.Eeg(Rate, "Cz")), network.Publish(TestGraph.TextMarkers));
        var (random, counted, sample, mostLost) = (new Random(1), new List<double>(), 0, 0);
        folder.Write("graph.yaml", TestGraph.Yaml(Graph));

        for (var life = 0; life <= Kills; life++)
        {
            using var node = Child.Streamavg(folder, network, "run", "graph.yaml", "--state", "state");
            await Wait.Until(() => node.Error.Split("Reading").Length == 3, "the node to connect");
            using var inlet = await network.Lsl.OpenInletAsync(await TestNetwork.FindAsync(network.Lsl, "ERP"));
            using var pace = new PeriodicTimer(TimeSpan.FromSeconds((double)Every / Rate));
            for (var (trial, trials) = (0, random.Next(1, 25)); trial < trials; trial++, sample += Every)
            {
                double[] numbers = [.. Enumerable.Range(sample, Every).Select(i => (double)i)];
                markers.PushText(["1"], 1 + ((double)sample / Rate));
                eeg.Push<double>(numbers, Array.ConvertAll(numbers, i => 1 + (i / Rate)));
                var average = (await TestNetwork.PullAsync(inlet, 1)).Values;

                var lost = counted.Count + 1 - (int)average[0];
                Assert.That(lost, trial == 0 ? Is.Not.Negative : Is.Zero, "An epoch was counted twice, or lost in mid-run.");
                counted.RemoveRange(counted.Count - lost, lost);
                counted.Add(sample);
                mostLost = Math.Max(mostLost, lost);
                Assert.That(average[2], Is.EqualTo(counted.Average()).Within(1e-3));
                await pace.WaitForNextTickAsync();
            }

            if (life < Kills)
                continue;
            node.Signal("TERM");
            Assert.That(await node.ExitCodeAsync(), Is.Zero, node.Error);
        }

        var row = Csv.Read(folder["erp.csv"])[0];
        var error = Math.Sqrt(counted.Sum(x => Math.Pow(x - counted.Average(), 2)) / counted.Count / (counted.Count - 1));
        Assert.That(
            new[] { row.Number("n"), row.Number("average"), row.Number("se") },
            Is.EqualTo(new[] { counted.Count, counted.Average(), error }).Within(1e-9));
        Assert.That(counted, Has.Count.GreaterThan(25), "No life has more epochs than this, so some must have survived a kill.");
        TestContext.Out.WriteLine(
            Invariant($"{counted.Count} of {sample / Every} epochs kept; at most {(double)mostLost * Every / Rate} s lost in one kill"));
    }

    [Test]
    public async Task Without_liblsl_the_native_back_end_says_how_to_get_it()
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        using var node = new Child(
            folder, network, Child.Dotnet, [Child.Assembly, "streams", "--lsl", "native"], ("LSL_LIB", folder["absent"]));

        Assert.That(await node.ExitCodeAsync(), Is.EqualTo(2));
        Assert.That(node.Error, Does.Contain("sccn/liblsl/releases").And.Contain("LSL_LIB").And.Not.Contain("   at "));
    }
}
