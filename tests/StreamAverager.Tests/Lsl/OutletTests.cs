using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Tests;

public class OutletTests
{
    private static readonly StreamInfo Amp = TestGraph.Eeg(100, "Cz");

    [Test]
    public async Task Three_outlets_on_one_machine_are_all_found([Values("abc", "acb", "bac", "bca", "cab", "cba")] string order)
    {
        using var network = new TestNetwork();
        foreach (var name in order)
            network.Publish(Amp with { Name = $"{name}" });

        IEnumerable<StreamInfo> found = [];
        await Wait.Until(
            async () => (found = await network.Lsl.ResolveAsync(StreamQuery.Any, TimeSpan.FromMilliseconds(200))).Count() == 3);
        Assert.That(found.Select(stream => stream.Name), Is.EquivalentTo(new[] { "a", "b", "c" }));
    }

    [TestCase("")]
    [TestCase("GET / HTTP/1.1\r\n\r\n")]
    [TestCase("LSL:streamfeed/110 another\r\n\r\n")]
    [TestCase("LSL:streamfeed/110\r\nNative-Byte-Order: x")]
    [TestCase("LSL:shortinfo\r\n(((\r\n1 1\r\n")]
    [TestCase("LSL:timedata\r\nx y\r\n")]
    public async Task A_malformed_request_costs_only_its_own_connection(string request)
    {
        using var network = new TestNetwork();
        var outlet = network.Publish(Amp);
        var inlet = await network.SubscribeAsync(Amp.Name);
        using (var tcp = new TcpClient())
        using (var udp = new UdpClient(AddressFamily.InterNetwork))
        {
            await tcp.ConnectAsync(IPAddress.Loopback, outlet.Info.V4.Data);
            await tcp.GetStream().WriteAsync(Encoding.UTF8.GetBytes(request));
            await udp.SendAsync(Encoding.UTF8.GetBytes(request), new IPEndPoint(IPAddress.Loopback, outlet.Info.V4.Service));
        }

        var later = await network.SubscribeAsync(Amp.Name);
        outlet.Push<double>([7], [1]);

        Assert.That(
            (await TestNetwork.PullAsync(inlet, 1)).Values.Concat((await TestNetwork.PullAsync(later, 1)).Values), Is.All.EqualTo(7));
    }

    [Test]
    public async Task A_stalled_consumer_loses_its_oldest_chunks_and_holds_up_nobody()
    {
        using var network = new TestNetwork();
        const int Width = 1 << 15, Chunks = 3000;
        var outlet = network.Publish(new StreamInfo("Wide", "ERP", Width, 0, SampleFormat.Float32));
        var (stalled, reading) = (await network.SubscribeAsync("Wide"), await network.SubscribeAsync("Wide"));

        var (values, stamp) = (new float[Width], new double[1]);
        var received = await Wait.For(() => Enumerable.Range(1, Chunks).Count(i =>
        {
            outlet.Push<float>(values, [i]);
            return reading.Pull<float>(values, stamp) == 1 && stamp[0] == i;
        }));

        Assert.That(received, Is.EqualTo(Chunks));
        Assert.That(outlet.Backlog * Width * 4L, Is.AtMost(LslLimits.QueuedBytes));
        var kept = await Wait.For(
            () => Enumerable.Range(1, Chunks).First(_ => stalled.Pull<float>(values, stamp) == 1 && stamp[0] == Chunks));
        Assert.That(outlet.Dropped, Is.Positive.And.EqualTo(Chunks - kept));
    }

    [TestCase("name='Amp' and starts-with(type,'E')", true)]
    [TestCase("count(desc/channels/channel)=1", true)]
    [TestCase("name='Other'", false)]
    [TestCase("count(//*[count(//*[count(//*[count(//*[count(//*[count(//*)>0])>0])>0])>0])>0])>0", false,
        TestName = "An_endless_query_is_cut_short")]
    public void A_query_is_an_XPath_predicate(string predicate, bool matches) =>
        Assert.That(new QueryMatcher(Amp).Matches(predicate), Is.EqualTo(matches));

    [Test]
    public void Probing_the_clock_of_an_outlet_that_has_gone_gives_no_offset_and_no_crash()
    {
        using var network = new TestNetwork();
        using var prober = new Lsl.Managed.ClockProber(new IPEndPoint(IPAddress.Loopback, network.Config.BasePort));

        prober.WaitForFirstWave(CancellationToken.None);

        Assert.That(prober.Offset, Is.Null);
    }

    [Test]
    public void A_name_stays_text_in_a_query()
    {
        var query = new StreamQuery("x' or \"1\"='1");

        Assert.That(new QueryMatcher(Amp).Matches(query.ToPredicate(null)), Is.False);
        Assert.That(new QueryMatcher(Amp with { Name = query.Name! }).Matches(query.ToPredicate(null)));
    }

    [Test]
    public void A_description_resolves_no_entity() => Assert.That(
        () => StreamInfoXml.Parse(
            StreamInfoXml.Format(Amp).Replace("<info>", "<!DOCTYPE info [<!ENTITY a 'b'>]><info>&a;", StringComparison.Ordinal)),
        Throws.TypeOf<LslException>());

    [Test, SetCulture("de-DE")]
    public void Decimal_commas_in_a_header_are_decimal_points_under_any_locale()
    {
        var ours = StreamInfoXml.Format(Amp with { Rate = 499.5, CreatedAt = 12.25 });
        var theirs = StreamInfoXml.Parse(
            ours.Replace(">1.1<", ">1,1<", StringComparison.Ordinal).Replace("12.25", "12,25", StringComparison.Ordinal));

        Assert.That(CultureInfo.CurrentCulture.NumberFormat.NumberDecimalSeparator, Is.EqualTo(","));
        Assert.That(ours, Does.Contain(">499.5<"));
        Assert.That((theirs.Rate, theirs.CreatedAt), Is.EqualTo((499.5, 12.25)));
        Assert.That(WireText.TryNumber("1,1", out var version) ? version : 0, Is.EqualTo(1.1));
    }

    [Test]
    public void A_configuration_file_is_read_as_liblsl_reads_it()
    {
        var config = LslConfigFile.Parse(
            "; note\n[ports]\nIPv6 = disable\nBasePort=2000\n[multicast]\nResolveScope = machine\n[lab]\nKnownPeers = {a, b}\n");

        Assert.That((config.UseIPv6, config.BasePort, config.TimeToLive), Is.EqualTo((false, 2000, 0)));
        Assert.That(config.QueryAddresses, Is.EqualTo(new[] { IPAddress.Loopback }));
        Assert.That(config.KnownPeers, Is.EqualTo(new[] { "a", "b" }));
    }
}
