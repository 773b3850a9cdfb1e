using System.Text.Json.Nodes;

namespace StreamAverager.Tests;

public class EdfTests : FolderTests
{
    private static readonly EdfColumn Ramp = new("Cz", 10, i => i - 5);

    [TestCase("100")]
    [TestCase("-1")]
    public void Edf_count_gives_the_whole_records_and_warns_with_both_counts(string promised)
    {
        var contents = Contents.Of(Folder.Write("a.edf", SampleFiles.Edf(61, [Ramp], promised: promised)[..^10]));

        Assert.That(contents.Signal.Values, Is.EqualTo(Enumerable.Range(-5, 600).Select(digits => digits / 10.0)).Within(1e-9));
        Assert.That(contents.Warnings.Single(), Does.Contain($"gives {promised} records").And.Contain("holds 60 and part"));
    }

    [Test]
    public async Task Status_bits_are_raw_without_the_device_flags_and_a_mask_finds_the_code()
    {
        var status = new EdfColumn("Status", 10, i => (i < 13 ? 0x910000 : 0x1C0000) | 0xFF00 | (i % 10 is 5 or 6 ? 202 : 0));
        var path = Folder.Write("a.bdf", SampleFiles.Edf(3, [Ramp, status], isBdf: true));
        const string Boxes = """
            eeg: { type: lsl-inlet }
            codes: { type: trigger, input: eeg, channel: Status }
            epochs: { type: epoch, input: eeg, markers: codes, start: 0, end: 0.1, conditions: { tone: [202] } }
            erp: { type: average, input: epochs, mode: cumulative }
            """;

        var unmasked = await RunAsync(Boxes, path);
        var masked = await RunAsync(Boxes, path, "--set", "codes.mask=255", "--overwrite");

        Assert.That(Contents.Of(path).Signal.Channel(1).Distinct(), Is.EqualTo(new[] { 65280, 65482 }));
        Assert.That(unmasked.Out, Does.Contain("codes seen").And.Contain("'65482' (3)"));
        Assert.That(masked.Out, Does.Contain("0 unmatched + 0 waiting + 0 dropped + 0 rejected + 3 averaged"));
        Assert.That(Table(masked)[0].Number("average"), Is.EqualTo(1.0).Within(1e-9));
    }

    [Test]
    public void Annotations_come_in_order_of_time_and_count_from_the_first_sample()
    {
        var notes = EdfColumn.Notes(record => record == 0
            ? "+0.25\u0014\u0014\0+1.75\u00150.5\u0014Käse\u0014two\u0014\0"
            : "+1.25\u0014\u0014begins\u0014\0+0.5\u0014early\u0014\0");

        var contents = Contents.Of(Folder.Write("a.edf", SampleFiles.Edf(2, [notes, Ramp], kind: "EDF+C")));

        Assert.That(contents.Markers.Texts.Zip(contents.Markers.Stamps),
            Is.EqualTo(new[] { ("early", 0.25), ("begins", 1), ("Käse", 1.5), ("two", 1.5) }));
        Assert.That(contents.Signal.Labels, Is.EqualTo(new[] { "Cz" }));
    }

    [Test]
    public async Task Info_shows_the_gap_of_a_discontinuous_file_and_counts_each_code()
    {
        var notes = EdfColumn.Notes(record =>
            Invariant($"+{(record < 3 ? record : record + 7)}\u0014\u0014{(record == 4 ? "rare" : "2.0")}\u0014\0"));
        var path = Folder.Write("a.edf", SampleFiles.Edf(6, [Ramp, notes], kind: "EDF+D"));

        var text = await Call.RunAsync("info", path);
        var json = JsonNode.Parse((await Call.RunAsync("info", path, "--json")).Out)!["streams"]!;

        Assert.That(text.Out, Does.Contain("samples: 60 in 13 s").And.Contain("10 Hz declared, 10 Hz measured")
            .And.Contain("gaps: 1, 7 s at 2.9"));
        Assert.That(text.Out, Does.Contain("channels in uV: Cz").And.Contain("5 × '2'").And.Contain("1 × 'rare'"));
        Assert.That((double)json[0]!["gaps"]![0]!["seconds"]!, Is.EqualTo(7).Within(1e-9));
        Assert.That(json[1]!["markers"]!.ToJsonString(), Is.EqualTo("""{"2":5,"rare":1}"""));
    }

    [Test]
    public void A_slower_channel_holds_each_value_until_its_next()
    {
        var contents = Contents.Of(Folder.Write("a.edf", SampleFiles.Edf(2, [new("Pulse", 4, i => 10 * i), Ramp])), capacity: 3);

        Assert.That(contents.Signal.Channel(0),
            Is.EqualTo(new[] { 0, 0, 0, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4, 5, 5, 6, 6, 6, 7, 7 }).Within(1e-9));
        Assert.That(contents.Warnings.Single(), Does.Contain("Pulse"));
    }

    [Test]
    public void Absurd_sizes_are_refused()
    {
        var huge = SampleFiles.Edf(0, [.. Enumerable.Repeat(new EdfColumn("Cz", 99_999_999, _ => 0), 64)]);
        var many = SampleFiles.Edf(1, [Ramp]);
        "9999"u8.CopyTo(many.AsSpan(252));

        Assert.That(Contents.Refusal(Folder.Write("huge.edf", huge)), Does.Contain("records of 12,799,999,872 bytes"));
        Assert.That(Contents.Refusal(Folder.Write("many.edf", many)), Does.Contain("damaged header"));
    }
}
