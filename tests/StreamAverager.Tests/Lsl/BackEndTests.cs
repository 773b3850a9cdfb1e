using System.Runtime.InteropServices;
using System.Text;

namespace StreamAverager.Tests;

/// <summary>One set of tests for each pairing of the two back ends.</summary>
[Category("Interoperability")]
[TestFixture("managed", "managed")]
[TestFixture("native", "native")]
[TestFixture("managed", "native")]
[TestFixture("native", "managed")]
public class BackEndTests(string sender, string receiver)
{
    // liblsl takes one configuration for the whole process, so all these tests share a network and keep apart by name.
    // It has many ports, since liblsl cannot take one again for a minute after closing it.
    private static readonly TestNetwork Network = new(firstPort: 19_000, ports: 128);

    private static readonly Lazy<ILsl> Native = new(() =>
    {
        // The runtime keeps its own copy of the environment, which a native library does not see.
        var file = Path.Combine(AppContext.BaseDirectory, "lsl_api.test.cfg");
        File.WriteAllText(file, Network.ConfigText);
        Assert.That(
            OperatingSystem.IsWindows() ? PutEnvironment($"LSLAPICFG={file}") : SetEnvironment(Utf8("LSLAPICFG"), Utf8(file), 1), Is.Zero);
        return NativeLsl.Load();

        static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text + '\0');
    });

    private static IEnumerable<SampleFormat> NumericFormats => WireCaptureTests.NumericFormats;

    [TestCaseSource(nameof(NumericFormats))]
    public async Task Numbers_arrive_with_their_stamps(SampleFormat format)
    {
        using var outlet = Publish(new StreamInfo("", "EEG", 2, 100, format));
        using var inlet = await SubscribeAsync(outlet);

        outlet.Push<double>([1, -2, 3, -4, 127, -128], [10, 10.01, 17.5]);
        var (values, stamps) = await TestNetwork.PullAsync(inlet, 3);

        Assert.That(values, Is.EqualTo(new[] { 1, -2, 3, -4, 127, -128 }));
        Assert.That(stamps, Is.EqualTo(new[] { 10, 10.01, 17.5 }));

        // On a busy machine the first probes may go unanswered, and the native inlet takes up later ones as it pulls.
        await Wait.Until(async () =>
        {
            outlet.Push<double>([0, 0], [20]);
            await TestNetwork.PullAsync(inlet, 1);
            return inlet.ClockOffset is not null;
        });
        Assert.That(inlet.ClockOffset, Is.Zero.Within(1e-3));
    }

    [Test]
    public async Task Text_and_the_description_arrive_whole()
    {
        string[] sent = ["", "µV <&>", new('x', 70_000)];
        using var outlet = Publish(
            new StreamInfo("it's \"µ\" <&>", "Markers", 3, 0, SampleFormat.String).WithChannels([new("a<b", "µV"), new("c"), new("d")]));
        using var inlet = await SubscribeAsync(outlet);

        outlet.PushText(sent, 5);
        var received = new string[3];
        var stamp = await Wait.For(() => inlet.PullText(received, out var time) ? time : double.NaN);

        Assert.That(received, Is.EqualTo(sent));
        Assert.That((stamp, inlet.Info.Name, inlet.Info.Channels[0]), Is.EqualTo((5.0, outlet.Info.Name, new ChannelInfo("a<b", "µV"))));
    }

    [Test]
    public async Task Every_consumer_gets_every_sample()
    {
        using var outlet = Publish(new StreamInfo("", "EEG", 1, 1000, SampleFormat.Float32));
        using IInlet first = await SubscribeAsync(outlet), second = await SubscribeAsync(outlet);
        double[] ramp = [.. Enumerable.Range(1, 5000).Select(i => (double)i)];

        // liblsl answers a request before it subscribes the consumer, so a probe is repeated until both have had it.
        var probes = Task.WhenAll(TestNetwork.PullAsync(first, 1), TestNetwork.PullAsync(second, 1));
        await Wait.Until(() =>
        {
            outlet.Push<double>([0], [1]);
            return probes.IsCompleted;
        });
        outlet.Push<double>(ramp, ramp);

        foreach (var inlet in new[] { first, second })
        {
            while ((await TestNetwork.PullAsync(inlet, 1)).Values[0] == 0)
                continue;
            Assert.That((await TestNetwork.PullAsync(inlet, 4999)).Values, Is.EqualTo(ramp[1..]));
        }
    }

    [Test]
    public async Task A_waiting_pull_ends_when_either_end_closes([Values] bool senderCloses)
    {
        using var outlet = Publish(new StreamInfo("", "EEG", 1, 100, SampleFormat.Float32));
        using var inlet = await SubscribeAsync(outlet);

        var pull = Wait.For(() => inlet.Pull<double>(new double[1], new double[1]));
        (senderCloses ? outlet : (IDisposable)inlet).Dispose();

        // Now and then liblsl leaves a destroyed outlet's connection open. A node then closes its own end, as this does.
        if (sender == "native" && await Task.WhenAny(pull, Task.Delay(5000)) != pull)
            inlet.Dispose();

        Assert.That(await pull, Is.Zero);
    }

    [Test]
    public async Task A_stream_that_has_gone_since_it_was_found_is_refused()
    {
        StreamInfo found;
        using (var outlet = Publish(TestGraph.TextMarkers))
            found = await TestNetwork.FindAsync(BackEnd(receiver), outlet.Info.Name);

        await Assert.ThatAsync(() => BackEnd(receiver).OpenInletAsync(found).WaitAsync(Wait.Patience), Throws.TypeOf<LslException>());
    }

    [Test]
    public async Task A_marker_stamped_now_arrives_while_its_outlet_stays()
    {
        using var outlet = Publish(TestGraph.TextMarkers);
        using var inlet = await SubscribeAsync(outlet);
        var received = new string[1];

        outlet.PushText(["go"], LslClock.Now);

        Assert.That(await Wait.For(() => inlet.PullText(received, out _)) ? received[0] : null, Is.EqualTo("go"));
    }

    [Test]
    public async Task The_shortest_search_finds_every_outlet_of_a_known_peer()
    {
        using IOutlet first = Publish(TestGraph.TextMarkers), second = Publish(TestGraph.TextMarkers);
        var lsl = BackEnd(receiver);

        await Wait.Until(async () => (await lsl.ResolveAsync(StreamQuery.Any, lsl.ShortestSearch))
            .Count(stream => stream.Uid == first.Info.Uid || stream.Uid == second.Info.Uid) == 2);
    }

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetEnvironment(byte[] name, byte[] value, int overwrite);

    [DllImport("ucrtbase", EntryPoint = "_wputenv", CharSet = CharSet.Unicode)]
    private static extern int PutEnvironment(string assignment);

    private static ILsl BackEnd(string name)
    {
        if (name == "managed")
            return Network.Lsl;
        Liblsl.Require();
        return Native.Value;
    }

    private IOutlet Publish(StreamInfo stream)
    {
        BackEnd(receiver);
        return BackEnd(sender).OpenOutlet(stream with { Name = stream.Name + Guid.NewGuid() });
    }

    private async Task<IInlet> SubscribeAsync(IOutlet outlet)
    {
        var inlet = await BackEnd(receiver).OpenInletAsync(await TestNetwork.FindAsync(BackEnd(receiver), outlet.Info.Name));
        await Wait.Until(() => outlet.HasConsumers);
        return inlet;
    }
}
