namespace StreamAverager.Tests;

public class LoadFaultTests
{
    [Test]
    public async Task Over_an_hour_a_stalled_consumer_loses_counted_results_and_holds_up_nobody()
    {
        using var network = new TestNetwork();
        using var graph = new TestGraph("""
            eeg: { type: lsl-inlet }
            cut: { type: window, input: eeg, length: 1 }
            erp: { type: average, input: cut, mode: cumulative, interval: student }
            out: { type: lsl-outlet, input: erp, name: ERP }
            """, context => context with { Lsl = network.Lsl }).Open(TestGraph.Eeg(500, [.. "abcdefghijkl".Select(c => $"{c}")]));
        var (stalled, reading) = (await network.SubscribeAsync("ERP"), await network.SubscribeAsync("ERP"));
        var second = new Chunk(graph.Source().Stream!, 500) { Count = 500 };
        var (rows, stamps) = (new float[500 * reading.Info.ChannelCount], new double[500]);

        for (var n = 1; n <= 3600; n++)
        {
            for (var i = 0; i < 500; i++)
                second.Stamps[i] = n + (i / 500.0);
            graph.Source().Receive(second);
            for (var got = 0; got < 500;)
                got += reading.Pull<float>(rows, stamps);
            Assert.That(rows[1], Is.EqualTo(n));
        }

        graph.Call(box => box.OnTick());
        var lost = RunStatus.Of(graph.Nodes).Boxes[^1].LostResults;
        // What is neither lost nor within the queue's limit can only be in the sockets' buffers.
        Assert.That((3600 - lost) * rows.Length * sizeof(float), Is.LessThan(LslLimits.QueuedBytes + (32 << 20)));
        Assert.That(graph.Log.Warnings, Has.Some.Contain("reading too slowly").And.Some.Contain(Invariant($"{lost} in all")));
        stalled.Dispose();
        graph.End();
    }

    [Test]
    public async Task A_quiet_node_does_not_spin_and_stops_when_asked()
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        var eeg = network.Publish(TestGraph.Eeg(2, "Cz"));
        folder.Write("g.yaml", TestGraph.Yaml("eeg: { type: lsl-inlet }\nout: { type: lsl-outlet, input: eeg, name: Copy }"));
        using var node = Child.Streamavg(folder, network, "run", "g.yaml");
        var inlet = await network.SubscribeAsync("Copy");

        using var pace = new PeriodicTimer(TimeSpan.FromSeconds(0.5));
        var cpu = new List<TimeSpan>();
        for (var i = 0; i < 10; i++, await pace.WaitForNextTickAsync())
        {
            eeg.Push<double>([i], [i / 2.0]);
            Assert.That((await TestNetwork.PullAsync(inlet, 1)).Values[0], Is.EqualTo(i));
            cpu.Add(node.CpuTime);
        }

        node.Signal("TERM");
        // One spinning thread would take most of each half second. The quietest is used, as start-up may reach into the others.
        Assert.That(cpu.Zip(cpu.Skip(1), (before, after) => after - before).Min(), Is.LessThan(TimeSpan.FromMilliseconds(50)));
        Assert.That(await node.ExitCodeAsync(), Is.Zero);
    }
}
