using System.Buffers;
using System.Text;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Tests;

/// <summary>Bytes that the reference liblsl sent.</summary>
public class WireCaptureTests
{
    private static readonly double[] Stamps = [1000, 1000.01, 1000.02, 1000.5];

    internal static IEnumerable<SampleFormat> NumericFormats =>
        Enum.GetValues<SampleFormat>().Where(format => format != SampleFormat.String);

    [Test]
    public void A_description_and_a_discovery_reply_decode([Values] SampleFormat format)
    {
        var full = Info(format);
        var brief = new DiscoveryQuery("", 0, "42").ParseReply(Text($"{format.WireName()}.discovery-reply.bin"))!;

        Assert.That((full.Name, full.ChannelCount, full.Rate, full.Format), Is.EqualTo(($"Wire-{format.WireName()}", 3, 100.0, format)));
        Assert.That(full.Channels.Select(channel => channel.Label), Is.EqualTo(new[] { "Fz", "Cz", "Pz" }));
        Assert.That((brief.Name, brief.Uid, brief.V4, brief.Channels.Count), Is.EqualTo((full.Name, full.Uid, full.V4, 0)));
    }

    [TestCaseSource(nameof(NumericFormats))]
    public void A_numeric_feed_decodes(SampleFormat format)
    {
        var (values, stamps) = (new double[15], new double[5]);
        Assert.That(FeedHandshake.ReadAnswer(Feed(format), Info(format)).Read<double>(values, stamps), Is.EqualTo(4));
        Assert.That(values[..12], Is.EqualTo(new[] { 1, -2, 3, 4, -5, 6, 7, -8, 9, 10, -11, 12 }));
        Assert.That(stamps[..4], Is.EqualTo(Stamps).Within(1e-9));
    }

    [Test]
    public void A_string_feed_decodes()
    {
        var (decoder, sample) = (FeedHandshake.ReadAnswer(Feed(SampleFormat.String), Info(SampleFormat.String)), new string[3]);
        string[][] expected = [["target", "", "µV"], ["a", "b", "c"], [new('x', 300), "y", "z"], ["d", "e", "f"]];
        foreach (var (texts, time) in expected.Zip(Stamps))
        {
            Assert.That(decoder.ReadText(sample, out var stamp));
            Assert.That(sample, Is.EqualTo(texts));
            Assert.That(stamp, Is.EqualTo(time).Within(1e-9));
        }
    }

    [Test]
    public void Our_test_pattern_is_byte_for_byte_the_same([Values] SampleFormat format)
    {
        var ours = new ArrayBufferWriter<byte>();
        TestPattern.Write(ours, Info(format));

        var feed = Bytes($"{format.WireName()}.feed.bin");
        Assert.That(
            ours.WrittenSpan.ToArray(), Is.EqualTo(feed.AsSpan(feed.AsSpan().IndexOf("\r\n\r\n"u8) + 4, ours.WrittenCount).ToArray()));
    }

    [Test]
    public void A_feed_request_is_accepted([Values(SampleFormat.Float32, SampleFormat.String)] SampleFormat format)
    {
        var wire = new WireReader(new MemoryStream(Bytes($"{format.WireName()}.feed-request.bin")), 8192);
        var command = wire.ReadLine();

        var (refusal, buffer) = FeedHandshake.ReadRequest(command, wire, Info(format) with { Uid = command.Split(' ')[1] });

        Assert.That((refusal, buffer), Is.EqualTo(((string?)null, 36_000)));
    }

    [Test]
    public void A_discovery_query_and_the_clock_probes_decode()
    {
        Assert.That(DiscoveryQuery.Parse(Text("discovery-query.bin"))!.Predicate, Does.StartWith("session_id='default'"));
        Assert.That(ClockProbe.Parse(Text("time-request.bin")), Is.Not.Null);

        var words = Text("time-reply.bin").Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Csv.Number).ToList();
        var reading = new ClockProbe("7", 12.5).ParseReply(Text("time-reply.bin"), arrived: 12.6)!.Value;
        Assert.That(reading.Offset, Is.EqualTo(12.55 - ((words[2] + words[3]) / 2)).Within(1e-9));
    }

    private static byte[] Bytes(string name) => File.ReadAllBytes(Places.Shared($"reference/lsl-wire/{name}"));

    private static string Text(string name) => Encoding.UTF8.GetString(Bytes(name));

    private static StreamInfo Info(SampleFormat format) => StreamInfoXml.Parse(Text($"{format.WireName()}.fullinfo.bin"));

    private static WireReader Feed(SampleFormat format) => new(new MemoryStream(Bytes($"{format.WireName()}.feed.bin")), 8192);
}
