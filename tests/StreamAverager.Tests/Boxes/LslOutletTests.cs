namespace StreamAverager.Tests;

public class LslOutletTests
{
    // Student's t for 95% at one degree of freedom.
    private const double T = 12.706204736;

    [Test]
    public async Task Rows_carry_time_count_condition_means_and_interval()
    {
        var (info, values, stamps) = await PublishAsync("layout: rows", samples: 4);

        Assert.That(
            info.Channels.Select(channel => channel.Label),
            Is.EqualTo("time n condition Fz Cz Fz.se Cz.se Fz.ci_low Cz.ci_low Fz.ci_up Cz.ci_up".Split(' ')));
        Assert.That((info.Type, info.Rate, info.Format), Is.EqualTo(("ERP", 0.0, SampleFormat.Float32)));
        Assert.That(
            info.Description.Descendants("condition").Select(condition => condition.Element("name")!.Value),
            Is.EqualTo(new[] { "a", "b" }));
        Assert.That(stamps, Is.EqualTo(new[] { 0.1, 0.1, 0.3, 0.3 }));
        Assert.That(values[5..11], Is.All.NaN);
        Assert.That(
            values[^11..],
            Is.EqualTo(new[] { 0.01, 2, 1, 21, 42, 10, 20, 21 - (10 * T), 42 - (20 * T), 21 + (10 * T), 42 + (20 * T) }).Within(1e-4));
    }

    [Test]
    public async Task A_flat_average_is_one_sample()
    {
        var (info, values, _) = await PublishAsync("layout: flat", samples: 2);

        Assert.That(
            info.Channels.Select(channel => channel.Label).Take(7), Is.EqualTo("n condition Fz@0 Cz@0 Fz@0.01 Cz@0.01 Fz@0.se".Split(' ')));
        Assert.That(values[18..25], Is.EqualTo(new[] { 2.0, 1, 20, 40, 21, 42, 10 }));
    }

    [Test]
    public async Task As_a_signal_the_means_of_one_condition_go_out_at_the_rate_of_the_epochs()
    {
        var (info, values, stamps) = await PublishAsync("layout: signal, condition: b", samples: 4, "1");

        Assert.That(info.Rate, Is.EqualTo(100));
        Assert.That(values, Is.EqualTo(new[] { 10.0, 20, 11, 22, 20, 40, 21, 42 }));
        Assert.That(stamps, Is.EqualTo(new[] { 0.1, 0.11, 0.3, 0.31 }).Within(1e-12));
    }

    [Test]
    public async Task A_burst_of_hundreds_of_results_reaches_a_consumer()
    {
        var (_, values, _) = await PublishAsync("layout: rows", samples: 2 * 502, [.. Enumerable.Repeat("2", 500)]);

        Assert.That(values.Chunk(22).Select(average => average[1]), Is.EqualTo(Enumerable.Range(1, 502)));
    }

    // The consumer subscribes before any data. Then come the early markers, and condition b at 0.1 and 0.3 s.
    private static async Task<(
        StreamInfo Info, double[] Values, double[] Stamps)> PublishAsync(string settings, int samples, params string[] early)
    {
        using var network = new TestNetwork();
        using var graph = new TestGraph(TestGraph.Sources + $$"""
            cut: { type: epoch, input: eeg, markers: markers, start: 0, end: 0.01, conditions: { a: 1, b: 2 } }
            erp: { type: average, input: cut, mode: cumulative, interval: student }
            out: { type: lsl-outlet, input: erp, name: ERP, {{settings}} }
            """, context => context with { Lsl = network.Lsl }).Open(TestGraph.Eeg(100, "Fz", "Cz"));
        var inlet = await network.SubscribeAsync("ERP");

        graph.Send(0, 100, (i, channel) => i * (channel + 1));
        Array.ForEach(early, code => graph.Mark(code, 0));
        graph.Mark("2", 0.1);
        graph.Mark("2", 0.3);
        var (values, stamps) = await TestNetwork.PullAsync(inlet, samples);
        graph.End();
        return (inlet.Info, values, stamps);
    }
}
