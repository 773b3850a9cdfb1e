using System.IO.Compression;
using System.Text.Json.Nodes;
using StreamAverager.Analysis;

namespace StreamAverager.Tests;

public class ErplabFileTests
{
    [TestCase("set1")]
    [TestCase("set2")]
    [TestCase("set3", 1, 2)]
    [TestCase("set4")]
    [TestCase("set5")]
    public void A_file_saved_by_Octave_is_read(string name, params int[] bins)
    {
        var set = ErpSetFile.Read(Erplab.File($"{name}.erp"));

        Assert.That(set.Conditions.Select(bin => bin.Name), Is.EqualTo(new[] { "Standard", "Target", "Novel" }));
        Assert.That(set.Conditions[2].IsNull, Is.EqualTo(name == "set3"));
        Erplab.AssertMeans(set, name, bins);
        Erplab.AssertErrors(set, name, bins);
        Erplab.AssertQuality(Erplab.Expected($"{name}.quality", bins), set);
        Erplab.AssertCounts(set, name);
    }

    [Test]
    public void A_file_saved_by_MATLAB_is_read_and_its_baseline_noise_is_ours()
    {
        var set = ErpSetFile.Read(Erplab.File("real/1_MMN_avg.erp"));

        Erplab.AssertMeans(set, "real_1_MMN_avg");
        Erplab.AssertErrors(set, "real_1_MMN_avg");
        Erplab.AssertQuality(Erplab.Expected("real_1_MMN_avg.quality"), set);
        Erplab.AssertCounts(set, "1_MMN_avg");
        Assert.That(
            BaselineNoise.Of(set.Conditions[0].Mean, set.Axis).First().Values,
            Is.EqualTo(set.Conditions[0].Quality[0].Values).Within(1e-9));
        Assert.That(QualityWindow.Tiling(set.Axis), Is.EqualTo(set.Conditions[0].Quality[1].Windows));
    }

    [Test]
    public void A_file_from_before_data_quality_is_read()
    {
        var set = ErpSetFile.Read(Erplab.File("real/S1_ERPs.erp"));

        Erplab.AssertMeans(set, "real_S1_ERPs");
        Erplab.AssertCounts(set, "S1_ERPs");
        Assert.That(set.Conditions.Select(bin => bin.Error.Length + bin.Quality.Count), Is.All.Zero);
    }

    [Test]
    public async Task SciPy_finds_in_our_grand_average_the_fields_and_values_of_ERPLABs()
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        GrandAverage.Of(ErpSetPaths.Expand([], Erplab.File("all.txt"))).Save(folder["grand.erp"]);

        using var python = Liblsl.RunScript(
            folder, network, "Formats/ErpSets/load_erp.py", folder["grand.erp"], Erplab.File("expected/grand_unweighted.erp"));
        if (await python.ExitCodeAsync() != 0 && python.Error.Contains("No module named"))
            Places.Missing("Python has no SciPy.");

        Assert.That(await python.ExitCodeAsync(), Is.Zero, python.Error);
        var (ours, theirs) = JsonNode.Parse(python.Out)!.AsArray() is [var a, var b]
            ? (a!.AsObject(), b!.AsObject())
            : throw new FormatException();
        Assert.That(ours.Select(field => field.Key), Is.EqualTo(theirs.Select(field => field.Key)));
        foreach (var (name, value) in theirs)
        {
            var (actual, expected) = (Flat(ours[name]), Flat(value));
            Assert.That(actual.Where(item => item is not double), Is.EqualTo(expected.Where(item => item is not double)), name);
            Assert.That(actual.OfType<double>(), Is.EqualTo(expected.OfType<double>()).Within(Erplab.Tolerance), name);
        }

        static object[] Flat(JsonNode? node) => node is JsonArray items
            ? [items.Count, .. items.SelectMany(Flat)]
            : [node!.AsValue().TryGetValue(out double number) ? number : node.ToString()];
    }

    [Test]
    public void What_we_write_reads_back_with_its_labels_and_channel_locations()
    {
        using var folder = new TempFolder();
        var set = ErpSetFile.Read(Erplab.File("real/1_MMN_avg.erp"));
        set = set with { Conditions = [set.Conditions[1] with { Name = "=Größe 大" }] };
        ErplabWriter.Write(folder["one.erp"], set);
        var back = ErpSetFile.Read(folder["one.erp"]);

        Assert.That(back.Channels, Is.EqualTo(set.Channels));
        Assert.That(back.Axis.Points, Is.EqualTo(set.Axis.Points));
        Assert.That(back.Locations["FP1"][..2], Is.EqualTo(new[] { -17.926, 0.51498889 }).Within(1e-8));
        Assert.That(back.Conditions, Is.EqualTo(set.Conditions).UsingPropertiesComparer());
    }

    [TestCase(true, "channel_rows")]
    [TestCase(false, "channel_columns")]
    public void The_text_export_is_ERPLABs_to_the_byte(bool channelsInRows, string name)
    {
        using var folder = new TempFolder();
        GrandAverage.Of(ErpSetPaths.Expand([], Erplab.File("all.txt"))).Save(folder[$"{name}.txt"], channelsInRows);

        Assert.That(
            File.ReadAllText(folder[$"{name}_Target.txt"]), Is.EqualTo(File.ReadAllText(Erplab.File($"text_export/{name}_Target.txt"))));
    }

    [TestCase(125, 2, "version 7.3")]
    [TestCase(126, 0, "not a level 5 MAT-file")]
    [TestCase(135, 0x7F, "cut short")]
    [TestCase(2000, 0, "compressed data is damaged")]
    public void A_file_that_cannot_be_read_is_refused_with_the_cause(int at, byte value, string cause)
    {
        var bytes = File.ReadAllBytes(Erplab.File("set1.erp"));
        bytes[at] = value;

        Assert.That(() => Read(bytes), Throws.TypeOf<InputException>().With.Message.Contains(cause));
    }

    [Test]
    public void Nesting_that_nothing_needs_is_not_followed()
    {
        var nested = MatValue.Empty;
        for (var depth = 0; depth < 200; depth++)
            nested = MatValue.Structs(new OrderedDictionary<string, MatValue> { ["nchan"] = nested });
        using var file = new MemoryStream();
        MatFile.Write(file, "ERP", nested);

        Assert.That(() => Read(file.ToArray()), Throws.TypeOf<InputException>().With.Message.Contains("'nchan' does not hold numbers"));
    }

    // A small file is mostly tags and sizes, so nearly every change hits one.
    [TestCase(false, 3000)]
    [TestCase(true, 300)]
    public void A_mutated_file_is_averaged_or_refused_within_bounded_memory(bool compressed, int cases)
    {
        var (original, random, refused) = (SmallFile(compressed), new Random(5), 0);
        int[] extremes = [0, -1, 1, 14, 15, 255, 65_536, 1 << 24, int.MaxValue, int.MinValue];
        for (var i = 0; i < cases; i++)
        {
            var bytes = i % 10 == 0 ? original[..random.Next(original.Length)] : original[..];
            for (var changes = random.Next(1, 4); changes > 0 && bytes.Length > 132; changes--)
            {
                var at = random.Next(128, bytes.Length - 4);
                if (random.Next(2) == 0)
                    bytes[at] = (byte)random.Next(256);
                else
                    BitConverter.GetBytes(extremes[random.Next(extremes.Length)]).CopyTo(bytes, at & ~3);
            }

            var before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                GrandAverage.OfSets([Read(bytes)], new());
            }
            catch (InputException)
            {
                refused++;
            }

            Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(8 << 20), Invariant($"case {i}"));
        }

        Assert.That(refused, compressed ? Is.GreaterThan(cases * 0.95) : Is.InRange(cases / 5, cases * 0.95));
    }

    private static ErpSet Read(byte[] bytes) => ErplabReader.Read(new MemoryStream(bytes), "test.erp");

    private static byte[] SmallFile(bool compressed)
    {
        using var folder = new TempFolder();
        double[] values = [1, 2, 3, 4, 5, 6];
        var bin = new ErpCondition("a", 3, values) { Error = values, Quality = [new(QualityMeasure.Sme, [new(0, 0.1)], [1, 2])] };
        ErplabWriter.Write(folder["small.erp"], new ErpSet(["Fz", "Cz"], Axis.OfTime(-1, 3, 10), [bin, bin with { Name = "b" }]));
        var bytes = File.ReadAllBytes(folder["small.erp"]);
        if (compressed)
            return bytes;

        using var plain = new MemoryStream();
        using var zlib = new ZLibStream(new MemoryStream(bytes[136..]), CompressionMode.Decompress);
        zlib.CopyTo(plain);
        return [.. bytes[..128], .. plain.ToArray()];
    }
}
