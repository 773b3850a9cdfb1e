using System.Text;
using System.Xml.Linq;
using StreamAverager.OpenVibe;

namespace StreamAverager.Tests;

public class ScenarioReaderTests
{
    private const string Open = "<OpenViBE-Scenario>", Close = "</OpenViBE-Scenario>";

    private static readonly string[] OddValues =
        ["", "0", "-1", "1", "2", "1e308", "1e-320", "NaN", "99999999999", "1/0", "()", "1:16384", ":", "*", "'", "\n", "$var{a}", "true"];

    private static IEnumerable<TestCaseData> Refusals =>
    [
        Case("", "not valid XML"),
        Case("<html/>", "begins with <html>"),
        Case(Open + Close, "no chain of boxes"),
        Case($"{Open}<FormatVersion>3</FormatVersion>{Close}", "up to format version 2"),
        Case($"{Open}<Boxes>\n<Box/></Boxes>{Close}", ":2: <Box> needs a <Identifier>"),
        Case($"<!DOCTYPE a [<!ENTITY e SYSTEM 'other.txt'>]>{Open}&e;{Close}", "has a DOCTYPE"),
        Case(Open + string.Concat(Enumerable.Repeat("<a>", 100_000)), "more than 32 deep"),
        Case(Open + new string(' ', 5 << 20) + Close, "has more than"),
    ];

    [TestCaseSource(nameof(Refusals))]
    public void What_is_not_a_scenario_is_refused_by_its_cause(string text, string message)
    {
        using var folder = new TempFolder();

        Assert.That(() => Import(folder.Write("a.xml", text)), Throws.TypeOf<InputException>().With.Message.Contains(message));
    }

    [Test]
    public void The_longest_chain_of_boxes_is_followed()
    {
        using var folder = new TempFolder();
        var scenario = new ScenarioBuilder();
        for (var i = 0; i < 498; i++)
            scenario.Then(BoxClass.Crop);
        var boxes = scenario.Then(BoxClass.TimeEpoching, "1", "1").Root.Element("Boxes")!;
        boxes.ReplaceNodes(boxes.Elements().Reverse());
        scenario.Root.Save(folder["a.xml"]);

        Assert.That(Import(folder["a.xml"]), Does.Contain("type: window, input: eeg"));
    }

    [Test]
    public void The_encoding_makes_no_difference([Values(65001, 1200, 1252)] int codePage)
    {
        using var folder = new TempFolder();
        var xml = new ScenarioBuilder().Then(BoxClass.ReferenceChannel, "Référence").Root.ToString();
        File.WriteAllText(folder["a.xml"], xml, codePage == 1252 ? TextFile.Windows1252 : Encoding.GetEncoding(codePage));

        Assert.That(Import(folder["a.xml"]), Does.Contain("to: ['Référence']"));
    }

    [TestCase("scenarios/p300-speller-2-train-classifier.xml"), TestCase("scenarios/neurofeedback.xml")]
    [TestCase("scenarios/InstantOscilloscope.xml"), TestCase("cases/stim-edge.xml")]
    [CancelAfter(60_000)]
    public void A_damaged_scenario_gives_a_valid_graph_or_a_clear_error(string name, CancellationToken deadline)
    {
        using var folder = new TempFolder();
        var original = XElement.Load(Places.Shared($"reference/openvibe/{name}"));
        original.Descendants().Where(element => element.Name.LocalName is "Attributes" or "Comments" or "Metadata" or "VisualisationTree")
            .Remove();
        var (graphs, errors) = (0, 0);
        for (var seed = 0; seed < 60; seed++)
        {
            deadline.ThrowIfCancellationRequested();
            File.WriteAllBytes(folder["a.xml"], Damage(original, new Random(seed)));
            var before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                Import(folder["a.xml"]);
                graphs++;
            }
            catch (InputException error)
            {
                Assert.That(error.Message, Does.Contain("a.xml"), Invariant($"seed {seed}"));
                errors++;
            }

            Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(32 << 20), Invariant($"seed {seed}"));
        }

        Assert.That(new[] { graphs, errors }, Is.All.GreaterThan(5));
    }

    // Most damage keeps the XML whole, or it would never get past the parser.
    private static byte[] Damage(XElement original, Random random)
    {
        var xml = new XElement(original);
        for (var changes = random.Next(1, 6); changes > 0; changes--)
        {
            var all = xml.Descendants().ToArray();
            var element = Pick(all);
            switch (random.Next(5))
            {
                case 0: element.Remove(); break;
                case 1: element.AddAfterSelf(new XElement(element)); break;
                case 2: element.ReplaceWith(new XElement(Pick([.. xml.Descendants(element.Name)]))); break;
                default: Pick([.. xml.Descendants("Value"), element]).Value = Pick(OddValues); break;
            }
        }

        var bytes = Encoding.UTF8.GetBytes(xml.ToString());
        if (random.Next(8) == 0)
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        return random.Next(12) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;

        T Pick<T>(T[] items) => items[random.Next(items.Length)];
    }

    private static TestCaseData Case(string text, string message) => new TestCaseData(text, message).SetArgDisplayNames(message);

    private static string Import(string path) => ScenarioImporter.Import(path, _ => { });
}
