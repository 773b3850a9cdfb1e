using System.Text;

namespace StreamAverager.Tests;

public class BrainVisionTests : FolderTests
{
    private const string Binary = "DataFormat=BINARY\n", Vectorized = "DataOrientation=VECTORIZED\n";

    // Fz is 2, -4, 6 and Cz is 1, 3, 5, before their resolutions.
    private const string Stored = "02000100FCFF030006000500";
    private static readonly double[] Scaled = [1, 2, -2, 6, 3, 10];

    [TestCase("", "BinaryFormat=INT_16", Stored)]
    [TestCase("", "UseBigEndianOrder=YES", "00020001FFFC000300060005")]
    [TestCase("", "DataOffset=3\nTrailerSize=5", $"AAAAAA{Stored}BBBBBBBBBB")]
    [TestCase("", "BinaryFormat=INT_32", "0200000001000000FCFFFFFF030000000600000005000000")]
    [TestCase("", "BinaryFormat=IEEE_FLOAT_32", "000000400000803F000080C0000040400000C0400000A040")]
    [TestCase(Vectorized, "", "0200FCFF0600010003000500")]
    public void Each_binary_layout_gives_the_same_values(string orientation, string format, string bytes)
    {
        var header = SampleFiles.Vhdr(Binary + orientation, $"[Binary Infos]\n{format}");

        var contents = Contents.Of(Save(header, Convert.FromHexString(bytes)), capacity: 2);

        Assert.That(contents.Signal.Values, Is.EqualTo(Scaled));
        Assert.That(contents.Warnings, Is.Empty);
    }

    [TestCase("", "", "2 1\n-4 3\n6 5")]
    [TestCase("", "SkipLines=1\nSkipColumns=1\nDecimalSymbol=,", "n Fz Cz\r\n1\t2,0\t1\r\n\r\n2\t-0,4e1\t3\r\n3\t6\t5\r\n")]
    [TestCase(Vectorized, "SkipColumns=1", "Fz  2 -4.0 6 \nCz  1 3 5\n")]
    public void Each_text_layout_gives_the_same_values(string orientation, string format, string text)
    {
        var header = SampleFiles.Vhdr("DataFormat=ASCII\n" + orientation, $"[ASCII Infos]\n{format}");

        var contents = Contents.Of(Save(header, Encoding.UTF8.GetBytes(text)), capacity: 2);

        Assert.That(contents.Signal.Values, Is.EqualTo(Scaled));
        Assert.That(contents.Warnings, Is.Empty);
    }

    [Test]
    public void Unsigned_values_above_32767_stay_positive() => Assert.That(
        Contents.Of(Save(SampleFiles.Vhdr(Binary, "[Binary Infos]\nBinaryFormat=UINT_16"))).Signal.Channel(0),
        Is.EqualTo(new[] { 1, 32766, 3 }));

    [Test]
    public void Vhdr_ansi_is_Windows_1252_and_its_micro_sign_is_recognised()
    {
        var path = Save("");
        File.WriteAllBytes(path, Encoding.Latin1.GetBytes(SampleFiles.Vhdr(Binary + "Codepage=ANSI").Replace("=Cz", "=C\\1z\u0080")));

        var channels = Contents.Of(path).Signal.Info.Channels;

        Assert.That(File.ReadAllBytes(path).Count(value => value is 0xB5 or 0xC2), Is.EqualTo(1));
        Assert.That(channels, Is.EqualTo(new[] { new ChannelInfo("Fz", "µV"), new("C,z€", "mV") }));
        Assert.That(Units.ToMicrovolts(channels[0].Unit), Is.EqualTo(1));
    }

    [TestCase(Binary, "02000100FCFF03000600")]
    [TestCase(Binary + Vectorized + "DataPoints=3", "0200FCFF060001000300")]
    [TestCase("", "3220310A2D3420330A36")]
    public void A_cut_data_file_gives_its_whole_samples_and_a_warning(string common, string bytes)
    {
        var contents = Contents.Of(Save(SampleFiles.Vhdr(common), Convert.FromHexString(bytes)));

        Assert.That(contents.Signal.Values, Is.EqualTo(Scaled[..4]));
        Assert.That(contents.Warnings, Has.Some.Contains("cut short"));
    }

    [TestCase(",20250101120000000000", ",20250101120005020000", 5.02)]
    [TestCase("", "", 1.02)]
    public void A_new_segment_starts_after_a_gap(string firstDate, string secondDate, double start)
    {
        var path = Save(SampleFiles.Vhdr());
        Folder.Write("a.vmrk", SampleFiles.Vmrk(
            $"New Segment,,1,1,0{firstDate}", "Stimulus,S  1,3,1,0", $"New Segment,,3,1,0{secondDate}"));

        var contents = Contents.Of(path);

        Assert.That(contents.Signal.Stamps, Is.EqualTo(new[] { 0, 0.01, start }).Within(1e-9));
        Assert.That(contents.Markers.Texts, Is.EqualTo(new[] { "New Segment", "S  1" }));
        Assert.That(contents.Markers.Stamps, Is.All.EqualTo(start).Within(1e-9));
    }

    [Test]
    public void Renamed_files_are_found_with_a_warning()
    {
        Save(SampleFiles.Vhdr().Replace("=a.", "=old."));

        var contents = Contents.Of(Folder["a.eeg"]);

        Assert.That(contents.Signal.Values, Is.EqualTo(Scaled));
        Assert.That(contents.Warnings, Has.Count.EqualTo(2).And.All.Contains("is read instead"));
    }

    [TestCase("NumberOfChannels=2", "NumberOfChannels=2000000000", "line 5: NumberOfChannels is '2000000000'")]
    [TestCase("NumberOfChannels=2", "NumberOfChannels=3", "does not give channel Ch3")]
    [TestCase("Interval=10000", "Interval=0", "line 6: SamplingInterval is '0'")]
    [TestCase("=BINARY", "=BINARY\nDataType=FREQUENCYDOMAIN", "only TIMEDOMAIN")]
    public void A_header_that_cannot_be_right_is_refused(string good, string bad, string message) =>
        Assert.That(Contents.Refusal(Save(SampleFiles.Vhdr().Replace(good, bad))), Does.Contain(message));

    private string Save(string header, byte[]? data = null)
    {
        Folder.Write("a.eeg", data ?? Convert.FromHexString(Stored));
        Folder.Write("a.vmrk", SampleFiles.Vmrk("Stimulus,S  1,1,1,0"));
        return Folder.Write("a.vhdr", header);
    }
}
