namespace StreamAverager.Tests;

public class SteadyRunTests
{
    [Test]
    public async Task The_rehearsal_at_start_up_goes_all_the_way_to_an_outlet() =>
        Assert.That(await Rehearsal.PerformAsync(), Is.EqualTo(250));

    [Test]
    public async Task A_steady_run_allocates_nothing_per_sample_or_epoch([Values] AverageMode mode)
    {
        using var network = new TestNetwork();
        using var folder = new TempFolder();
        using var graph = new TestGraph(TestGraph.Sources + $$"""
            scalp: { type: select, input: eeg, exclude: a }
            common: { type: reference, input: scalp }
            band: { type: filter, input: common, highpass: 1, lowpass: 30, notch: 50 }
            slow: { type: decimate, input: band, factor: 2 }
            cut: { type: epoch, input: slow, markers: markers, start: -0.1, end: 0.1, conditions: { odd: [1], any: [1-9] } }
            base: { type: baseline, input: cut }
            clean: { type: reject, input: base, peak_to_peak: 100 }
            erp: { type: average, input: clean, mode: {{mode}}, interval: student }
            out: { type: lsl-outlet, input: erp, name: ERP }
            table: { type: csv-writer, input: erp, path: '{{folder["erp.csv"]}}' }
            """, context => context with { Lsl = network.Lsl });
        graph.Open(TestGraph.Eeg(200, "a", "b", "c")).Open(new StreamInfo("M", "Markers", 1, 0, SampleFormat.Int32), "markers");
        var inlet = await network.SubscribeAsync("ERP");
        var (eeg, markers) = (graph.Source(), graph.Source("markers"));
        Chunk samples = new(eeg.Stream!, 50) { Count = 50 }, marker = new(markers.Stream!, 1) { Count = 1 };
        var (received, stamps, read) = (new float[21 * inlet.Info.ChannelCount], new double[21], 0L);
        var results = graph["out"].Inputs[0];

        Trials(0, 200);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Trials(200, 1000);

        // A buffer may still be added to a pool, but one object for each trial would be 24,000 bytes.
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(12_000));
        Assert.That(graph.Account.Count(Outcome.Arrived), Is.GreaterThan(1700));
        graph.End();

        void Trials(int first, int count)
        {
            for (var trial = first; trial < first + count; trial++)
            {
                for (var i = 0; i < 150; i++)
                    (samples.Stamps[i / 3], samples.Values[i]) = (((trial * 50) + (i / 3)) / 200.0, 10 * Math.Sin(trial + i));
                (marker.Stamps[0], marker.Values[0]) = (samples.Stamps[25], 1 + (trial % 2));
                markers.Receive(marker);
                eeg.Receive(samples);
                while (read < 21 * results.Count)
                    read += inlet.Pull<float>(received, stamps);
            }
        }
    }
}
