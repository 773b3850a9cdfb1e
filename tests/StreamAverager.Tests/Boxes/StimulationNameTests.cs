using StreamAverager.Boxes;

namespace StreamAverager.Tests;

public class StimulationNameTests
{
    [Test]
    public void Every_name_of_the_reference_has_its_number()
    {
        var table = File.ReadLines(Places.Shared("reference/openvibe/scenarios/README.md"))
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries))
            .Where(cells => cells is [_, _, ['0', 'x', ..], _, _, _, _, _])
            .SelectMany(cells => new (string Name, string Code)[]
            {
                ("OVTK_StimulationId_" + cells[1], cells[3]), ("OVTK_GDF_" + cells[4], cells[6]),
            })
            .Where(entry => entry.Code != "").ToList();

        Assert.That(table, Has.Count.EqualTo(39));
        Assert.That(table.Select(entry => Invariant($"{Stimulations.CodeOf(entry.Name)}")), Is.EqualTo(table.Select(entry => entry.Code)));
    }

    [TestCase("OVTK_StimulationId_Target", "33285", true)]
    [TestCase("33285", "OVTK_StimulationId_Target", true)]
    [TestCase("ovtk_gdf_left", "769", true)]
    [TestCase("OVTK_StimulationId_Target", "33286", false)]
    [TestCase("OVTK_StimulationId_Number_10", "16", true)]
    [TestCase("OVTK_StimulationId_Label_01-OVTK_StimulationId_Label_0C", "33034", true)]
    [TestCase("OVTK_StimulationId_Label_01-OVTK_StimulationId_Label_0C", "33037", false)]
    [TestCase("OVTK_StimulationId_Label_*", "33279", true)]
    [TestCase("OVTK_Mine*", "OVTK_Mine", true)]
    [TestCase("*1", "17", false)]
    public void A_name_and_its_number_are_one_code(string pattern, string code, bool matches) =>
        Assert.That(new CodePattern([pattern]).Matches(code), Is.EqualTo(matches));

    [Test]
    public void Names_serve_conditions_neighbours_and_resets()
    {
        using var graph = new TestGraph(TestGraph.Sources + """
            cut:
              type: epoch
              input: eeg
              markers: markers
              conditions: { hit: { codes: OVTK_StimulationId_Target, followed_by: { codes: OVTK_GDF_Correct, within: [0, 1] } } }
            erp: { type: average, input: cut, mode: cumulative, reset_on: OVTK_StimulationId_Reset }
            out: { type: probe, input: erp }
            """).Open(TestGraph.Eeg(10, "Cz"));
        graph.Send(0, 120, (i, _) => i);
        (int, double)[] markers = [(33285, 1), (897, 1.5), (33285, 3), (33285, 5), (897, 5.5), (33288, 7), (33285, 9), (897, 9.5)];
        foreach (var (code, time) in markers)
            graph.Mark(Invariant($"{code}"), time);

        Assert.That(graph.Probe.Results.Select(each => (each.Time, each.Count)), Is.EqualTo(new[] { (1.0, 1L), (5.0, 2L), (9.0, 1L) }));
    }

    [Test]
    public void A_misspelt_name_is_a_mistake_in_the_graph() => Assert.That(
        () => TestGraph.Plan(TestGraph.Sources + "cut: { type: epoch, input: eeg, markers: markers, conditions: { a: OVTK_GDF_Rihgt } }"),
        Throws.TypeOf<InputException>().With.Message.Contains("Did you mean 'OVTK_GDF_Right'?"));
}
