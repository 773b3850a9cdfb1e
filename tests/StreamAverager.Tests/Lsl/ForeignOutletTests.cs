using System.Net;
using System.Net.Sockets;
using System.Text;
using StreamAverager.Lsl.Managed;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Tests;

/// <summary>What old releases of liblsl, and programs on Windows, put on the wire.</summary>
public class ForeignOutletTests
{
    private static readonly StreamInfo Amp = TestGraph.Eeg(200, "Cz");

    [Test]
    public async Task Text_is_read_from_the_captured_bytes_of_liblsl_1_15()
    {
        static byte[] Captured(string name) => File.ReadAllBytes(Places.Shared($"reference/lsl-wire/old-string.{name}.bin"));
        using var network = new TestNetwork();
        var (refusing, accepting) = (Captured("value-size-0.feed"), Captured("no-value-size.feed"));
        using var outlet = new StandInOutlet(network, StreamInfoXml.Parse(Encoding.UTF8.GetString(Captured("fullinfo"))))
        {
            Greet = headers => headers.GetValueOrDefault("Value-Size", "32") == "32" ? accepting : refusing,
        };
        using var inlet = await network.Lsl.OpenInletAsync(outlet.Info);

        var sample = new string[3];
        Assert.That(await Wait.For(() => inlet.PullText(sample, out _)));
        Assert.That(sample, Is.EqualTo(new[] { "target", "", "µV" }));
    }

    [Test]
    public async Task Names_and_markers_in_Windows_1252_are_chosen_and_kept_apart()
    {
        using var network = new TestNetwork();
        using var outlet = new StandInOutlet(network, TestGraph.TextMarkers with { Name = "Tür", Hostname = "Büro-PC" })
        {
            Encode = Encoding.Latin1.GetBytes,
        };
        await using var node = new LiveNode(
            network, "markers: { type: lsl-markers, stream: { name: Tür, hostname: Büro-PC } }\nout: { type: probe, input: markers }");

        await outlet.SendAsync([.. Stamp(1), 1, 3, 0x54, 0xFC, 0x72, .. Stamp(2), 1, 3, 0x54, 0xF6, 0x72]);
        await Wait.Until(() => node.Probe.Markers.Count == 2);

        Assert.That(node.Probe.Markers.Select(marker => marker.Code), Is.EqualTo(new[] { "Tür", "Tör" }));
        Assert.That(new StreamQuery("Tür", "Markers").ToPredicate("lab"), Is.EqualTo("session_id='lab' and type='Markers'"));
    }

    [Test]
    public void A_description_with_a_name_that_XML_forbids_keeps_its_channels(
        [Values("serial number", "10-20", "a:b", "uV/bit", "x>y", "R&D", "say \"a\"")] string name, [Values] bool isFirst)
    {
        var odd = $"<{name}>7</{name}><{name} />";
        var xml = StreamInfoXml.Format(Amp)
            .Replace(isFirst ? "<desc>" : "</desc>", isFirst ? $"<desc>{odd}" : $"{odd}</desc>", StringComparison.Ordinal);

        var stream = StreamInfoXml.Parse(xml);

        Assert.That(stream.Channels, Is.EqualTo(Amp.Channels));
        Assert.That(stream.Warning, Does.Contain("XML"));
        Assert.That(StreamInfoXml.Parse(StreamInfoXml.Format(stream)).Warning, Is.Null);
    }

    [Test]
    public async Task Samples_before_the_first_stamp_are_skipped()
    {
        using var network = new TestNetwork();
        using var outlet = new StandInOutlet(network, Amp);
        using var inlet = await network.Lsl.OpenInletAsync(outlet.Info);

        byte[] deduced = [1, .. BitConverter.GetBytes(7.0)];
        await outlet.SendAsync([.. deduced, .. deduced, .. Stamp(50), .. BitConverter.GetBytes(8.0), .. deduced]);
        var (values, stamps) = await TestNetwork.PullAsync(inlet, 2);

        Assert.That(values, Is.EqualTo(new[] { 8, 7 }));
        Assert.That(stamps, Is.EqualTo(new[] { 50, 50.005 }).Within(1e-9));
    }

    [Test]
    public async Task A_clock_is_measured_over_a_slow_link([Values(300, 800)] int milliseconds)
    {
        using var network = new TestNetwork();
        using var outlet = new StandInOutlet(network, Amp) { ClockLead = 100, RoundTrip = TimeSpan.FromMilliseconds(milliseconds) };
        using var inlet = await network.Lsl.OpenInletAsync(outlet.Info);

        await Wait.Until(() => Math.Abs(inlet.ClockOffset + 100 ?? 1) < 0.1);
    }

    [Test]
    public async Task A_fresh_marker_counts_only_if_its_outlet_is_still_there(
        [Values("stays", "hangs up", "falls silent")] string outletThen)
    {
        using var network = new TestNetwork();
        using var outlet = new StandInOutlet(network, TestGraph.TextMarkers);
        using var inlet = await network.Lsl.OpenInletAsync(outlet.Info);
        await Wait.Until(() => inlet.ClockOffset is not null);

        outlet.IsDeaf = outletThen != "stays";
        // A little ahead, so that it is still fresh when a busy machine gets to read it.
        var pull = Wait.For(() => inlet.PullText(new string[1], out _));
        await outlet.SendAsync([.. Stamp(LslClock.Now + 0.19), 1, 1, (byte)'1']);
        if (outletThen == "hangs up")
            outlet.HangUp();
        if (outletThen == "falls silent" && await Task.WhenAny(pull, Task.Delay(300)) != pull)
            inlet.Dispose();

        Assert.That(await pull, Is.EqualTo(outletThen == "stays"));
    }

    [Test]
    public async Task A_twin_that_misses_a_round_is_still_noticed()
    {
        using var network = new TestNetwork();
        var first = network.Publish(Amp with { Hostname = "room-a" });
        using var second = new StandInOutlet(network, Amp with { Hostname = "room-b" }) { IsDeaf = true };
        var lsl = new WatchedLsl(network.Lsl, afterRound: () => second.IsDeaf = false);

        await using var node = new LiveNode(network, "eeg: { type: lsl-inlet }", context => context with { Lsl = lsl });
        await Wait.Until(() => node.Log.Warnings.Count > 0 || first.HasConsumers);

        Assert.That(node.Log.Warnings, Has.Some.Contain("room-a").And.Some.Contain("room-b"));
    }

    [Test]
    public async Task Boxes_that_choose_by_one_source_id_each_take_their_own_kind(
        [Values(SampleFormat.String, SampleFormat.Int32)] SampleFormat format)
    {
        using var network = new TestNetwork();
        var amp = TestGraph.Eeg(200, "Cz", "Pz") with { SourceId = "box" };
        var markers = network.Publish(TestGraph.TextMarkers with { Format = format, SourceId = "box" });
        await using var node = new LiveNode(
            network, "eeg: { type: lsl-inlet, stream: { source_id: box } }\nmarkers: { type: lsl-markers, stream: { source_id: box } }");
        await Wait.Until(() => markers.HasConsumers);

        for (var start = 0; start < 2; start++)
        {
            using var eeg = network.Lsl.OpenOutlet(amp);
            await Wait.Until(() => eeg.HasConsumers);
        }

        Assert.That((await node.Run.StatusAsync()).Sources.Select(source => source.Stream!.Name), Is.EqualTo(new[] { "Amp", "Stimuli" }));
    }

    [Test]
    public async Task The_version_on_the_wire_has_no_decimal_point_and_a_refused_consumer_is_named()
    {
        using var network = new TestNetwork();
        var outlet = network.Publish(Amp);

        Assert.That(await AskAsync("LSL:fullinfo"), Does.Contain("<version>11e-1<"));
        Assert.That(StreamInfoXml.Format(Amp), Does.Contain("<version>1.1<"));
        Assert.That(await AskAsync("LSL:streamfeed"), Does.Contain("505"));
        Assert.That(outlet.Refusal, Does.Contain("127.0.0.1").And.Contain("1.10"));

        async Task<string> AskAsync(string command)
        {
            using var client = new TcpClient();
            await client.ConnectAsync(IPAddress.Loopback, outlet.Info.V4.Data);
            await client.GetStream().WriteAsync(WireText.Lines(command));
            using var reader = new StreamReader(client.GetStream());
            return await reader.ReadToEndAsync();
        }
    }

    [Test]
    public void Probes_of_a_local_outlet_leave_from_loopback()
    {
        using var socket = Sockets.Towards(IPAddress.Loopback);

        Assert.That(((IPEndPoint)socket.LocalEndPoint!).Address, Is.EqualTo(IPAddress.Loopback));
    }

    [Test]
    public void A_port_counts_as_held_only_on_the_wildcard_address()
    {
        using Socket open = new(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp),
            local = Sockets.Towards(IPAddress.Loopback);
        open.Bind(new IPEndPoint(IPAddress.Any, 0));

        Assert.That(Sockets.HeldOnEveryAddress(SocketType.Dgram), Does.Contain(open.Port()).And.Not.Contain(local.Port()));
    }

    [Test]
    public void An_old_library_is_named_by_its_version() =>
        Assert.That(NativeLsl.TooOld(112), Does.Contain("version 1.12").And.Contain("1.13 or newer"));

    private static byte[] Stamp(double time) => [2, .. BitConverter.GetBytes(time)];

    private sealed class WatchedLsl(ILsl lsl, Action afterRound) : ILsl
    {
        public async Task<IReadOnlyList<StreamInfo>> ResolveAsync(StreamQuery query, TimeSpan wait, CancellationToken cancellation)
        {
            var found = await lsl.ResolveAsync(query, wait, cancellation);
            afterRound();
            return found;
        }

        public Task<IInlet> OpenInletAsync(StreamInfo stream, CancellationToken cancellation) => lsl.OpenInletAsync(stream, cancellation);

        public IOutlet OpenOutlet(StreamInfo stream) => lsl.OpenOutlet(stream);
    }
}
