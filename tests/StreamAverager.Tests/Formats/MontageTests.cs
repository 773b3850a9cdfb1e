using System.Xml.Linq;

namespace StreamAverager.Tests;

public sealed class MontageTests
{
    private static readonly string[] Numbered = ["E1", "E2", "E3", "E4", "E5", "E6"];

    [Test]
    public void Sites_from_the_geometry_lie_within_eight_degrees_of_those_of_EEGLABs_cap()
    {
        var cap = LocsFile.Read(Places.Shared("recordings/eeglab-attention/attention.locs")).Sites;

        var degreesOff = cap.Where(site => TenTen.Sites.ContainsKey(site.Key))
            .Select(site => 90 * double.Hypot(site.Value.X - TenTen.Sites[site.Key].X, site.Value.Y - TenTen.Sites[site.Key].Y));

        Assert.That(degreesOff.ToList(), Has.Count.EqualTo(30).And.All.LessThan(8));
    }

    [Test]
    public void Labels_are_found_as_amplifiers_spell_them_and_eye_channels_are_left_out()
    {
        var positions = Montage.Of(["EEG C3-Ref", "cz..", "T4", "HEOG", "AUX"]).Positions;

        Assert.That(positions.Select(point => point?.X ?? double.NaN), Is.EqualTo([-0.5, 0, 1, double.NaN, double.NaN]).Within(1e-5));
    }

    [TestCase("TP9 AF7 AF8 TP10", "6 channels, not 4")]
    [TestCase("Fz Cz E3 E4 E5 E6", "2 of 6 channels")]
    [TestCase("Fz FCz Cz CPz Pz Oz", "one line")]
    public void Too_few_positions_give_a_reason_in_place_of_a_map(string labels, string reason) =>
        Assert.That(Montage.Of(labels.Split(' ')).Problem, Does.Contain(reason));

    [Test]
    public void A_stream_may_describe_its_positions_and_a_file_comes_before_them()
    {
        int[][] places = [[0, 0, 90], [90, 0, 0], [-60, 0, 60], [0, 90, 0], [0, -90, 0], [-90, 0, 0]];
        var channels = places.Zip(Numbered, (place, label) => new XElement(
            "channel",
            new XElement("label", label),
            new XElement("location", place.Zip("XYZ", (value, axis) => new XElement($"{axis}", value)))));
        var stream = TestGraph.Eeg(100, Numbered) with { Description = new XElement("desc", new XElement("channels", channels)) };

        var described = Montage.Of(Numbered, stream: stream);

        Assert.That(described.Positions.Select(point => point!.Value.X), Is.EqualTo(new[] { 0, 1, -0.5, 0, 0, -1 }).Within(1e-6));
        Assert.That(described.Positions.Select(point => point!.Value.Y), Is.EqualTo(new[] { 0, 0, 0, 1, -1, 0 }).Within(1e-6));
        Assert.That(
            Montage.Of(Numbered, new LocsFile("cap.locs", TenTen.Sites), stream).Problem, Does.Contain("0 of 6").And.Contain("cap.locs"));
    }

    [TestCase("1 0 0.5 Fpz\n2 ninety 0.5 T8", "cap.locs:2: a line")]
    [TestCase("1 0 85 Fpz", "the radius")]
    [TestCase("1 0 0.5 Cz\n2 0 0 CZ..", "has a position already")]
    [TestCase("% nothing", "no positions")]
    public void A_wrong_locs_file_is_refused_with_its_line(string text, string message)
    {
        using var folder = new TempFolder();

        Assert.That(() => LocsFile.Read(folder.Write("cap.locs", text)), Throws.TypeOf<InputException>().With.Message.Contains(message));
    }
}
