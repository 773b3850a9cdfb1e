namespace StreamAverager.Tests;

public class PortabilityTests
{
    [TestCase("DOTNET_EnableHWIntrinsic", "0", TestName = "Without_vector_instructions_the_averages_are_the_same")]
    [TestCase("DOTNET_MaxVectorTBitWidth", "128", TestName = "With_the_narrow_vectors_of_ARM_the_averages_are_the_same")]
    public async Task Under(string variable, string value)
    {
        var recording = Places.Shared("recordings/muse-p300/oddball.csv");
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        folder.Write("graph.yaml", TestGraph.Yaml(MuseTests.Filtered));
        string[] moving = ["--set", "erp.mode=immediate", "--set", "erp.count=200"];

        foreach (var changes in new[] { [], moving })
        {
            using var run = new Child(
                folder, network, Child.Dotnet, [Child.Assembly, "run", "graph.yaml", "--input", recording, "--overwrite", .. changes],
                (variable, value));

            Assert.That(await run.ExitCodeAsync(), Is.Zero, run.Error);
            Csv.AssertSameAverages(
                Csv.Read(folder["erp.csv"]), Csv.Read(Places.Shared("recordings/muse-p300/expected-filtered.csv")), 1e-3);
        }
    }
}
