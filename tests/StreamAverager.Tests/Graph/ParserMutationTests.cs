using System.Buffers;
using System.Text;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Tests;

[Category("Mutation")]
public class ParserMutationTests
{
    private static readonly StreamInfo Amp = TestGraph.Eeg(100, "Fz", "Cz") with { Uid = "uid" };

    [Test]
    public void A_graph_gives_a_plan_or_a_clear_error() => Mutation.Survives<InputException>(
        Encoding.UTF8.GetBytes(Examples.Read("p300").Replace(
            "[2]", "&t { codes: [2, 5-9], followed_by: { codes: 'r*', within: [0.2, 1] } }, again: *t", StringComparison.Ordinal)),
        bytes => new GraphLoader(TestGraph.Catalog).Parse(Encoding.UTF8.GetString(bytes), "g.yaml"));

    [Test]
    public void A_description_gives_a_stream_or_a_clear_error() => Mutation.Survives<LslException>(
        Encoding.UTF8.GetBytes(StreamInfoXml.Format(Amp)),
        bytes => Assert.That(StreamInfoXml.Parse(Encoding.UTF8.GetString(bytes)).ChannelCount, Is.Positive));

    [Test]
    public void A_feed_gives_samples_or_a_clear_error([Values(SampleFormat.Float32, SampleFormat.String)] SampleFormat format)
    {
        var (stream, feed) = (Amp with { Format = format }, new ArrayBufferWriter<byte>());
        feed.Write(FeedHandshake.Answer(stream).Span);
        for (var i = 0; i < 20; i++)
        {
            if (format == SampleFormat.String)
                SampleEncoder.WriteText(feed, ["target", ""], i);
            else
                SampleEncoder.Write<double>(feed, stream, [i, -i], [i]);
        }

        Mutation.Survives<IOException>(feed.WrittenSpan.ToArray(), bytes =>
        {
            var decoder = FeedHandshake.ReadAnswer(new WireReader(new MemoryStream(bytes), 8192), stream);
            while (format == SampleFormat.String
                ? decoder.ReadText(new string[2], out _)
                : decoder.Read<double>(new double[8], new double[4]) > 0)
                continue;
        });
    }

    [Test]
    public void A_request_to_an_outlet_is_answered_or_refused() => Mutation.Survives<IOException>(FeedHandshake.Request(Amp), bytes =>
    {
        var wire = new WireReader(new MemoryStream(bytes), 8192);
        if (FeedHandshake.ReadRequest(wire.ReadLine(), wire, Amp).Refusal is { } refusal)
            throw new LslException(refusal);
    });

    [Test]
    public void A_datagram_is_answered_or_ignored()
    {
        var matcher = new QueryMatcher(Amp);
        Mutation.Survives<KeyNotFoundException>(new DiscoveryQuery("name='Amp' and count(desc//label)>1", 1234, "7").ToBytes(), bytes =>
        {
            var text = Encoding.UTF8.GetString(bytes);
            ClockProbe.Parse(text.Replace(DiscoveryQuery.Command, "LSL:timedata", StringComparison.Ordinal));
            if (DiscoveryQuery.Parse(text) is not { } query || !matcher.Matches(query.Predicate))
                throw new KeyNotFoundException("Ignored.");
        });
    }

    [Test]
    public async Task State_resumes_or_is_refused_even_with_a_right_checksum()
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        await StateTests.RunOneTrialAsync(network, folder);
        var context = new RunContext(TestGraph.Plan(LiveFaultTests.Averaging), Serilog.Core.Logger.None);

        Mutation.Survives<InputException>(File.ReadAllBytes(folder["state.bin"])[..^8], bytes =>
        {
            File.WriteAllBytes(folder["state.bin"], StateTests.Sealed(bytes));
            using var run = new GraphRun(context, folder.Root);
        });
    }
}
