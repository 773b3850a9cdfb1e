namespace StreamAverager.Tests;

public class LimitTests
{
    [TestCase("type: epoch, input: eeg, markers: markers, start: -200, end: 800000", "Times are in seconds")]
    [TestCase("type: epoch, input: eeg, markers: markers, start: -1e300, end: 1e300", "values that an epoch may hold")]
    [TestCase("type: epoch, input: eeg, markers: markers, history: 3600", "Lower history")]
    [TestCase("type: window, input: eeg, length: 1e6", "values that an epoch may hold")]
    [TestCase("type: average, input: cut, count: 2000000000", "Lower count")]
    public void Past_a_limit_comes_a_refusal_before_the_memory_is_taken(string box, string message)
    {
        using var graph = new TestGraph(TestGraph.Sources + $"cut: {{ type: window, input: eeg, length: 0.01 }}\nbox: {{ {box} }}");
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.That(
            () => graph.Open(new StreamInfo("Amp", "EEG", 64, 10_000, SampleFormat.Float32)),
            Throws.TypeOf<InputException>().With.Message.Contains(message));
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(5e6));
    }

    [TestCase(20_000, 100, "16,384 channels")]
    [TestCase(1, 1e9, "at most 1,000,000 Hz")]
    [TestCase(1, 0, "Set 'rate'")]
    public void An_absurd_stream_is_refused(int channels, double rate, string message)
    {
        using var graph = new TestGraph(TestGraph.Sources);

        Assert.That(
            () => graph.Open(new StreamInfo("Amp", "EEG", channels, rate, SampleFormat.Float32)),
            Throws.TypeOf<InputException>().With.Message.Contains(message));
    }

    [Test]
    public void Codes_past_the_limit_of_conditions_are_counted_as_dropped()
    {
        using var graph = EpochTests.Cutting("start: 0, end: 0.01");
        graph.Send(0, 100, EpochTests.Ramp);
        for (var code = 0; code < Limits.Conditions + 3; code++)
            graph.Mark(Invariant($"trial {code}"), 0.5);

        Assert.That(graph.Account.ByReason(Outcome.Dropped), Is.EqualTo(new Dictionary<string, long> { ["overflow"] = 3 }));
    }

    [Test, SetCulture("de-DE")]
    public void A_German_locale_changes_no_number()
    {
        using var folder = new TempFolder();
        using var graph = new TestGraph(TestGraph.Sources + $$"""
            cut: { type: epoch, input: eeg, markers: markers, start: -0.01, end: 0, conditions: { a: 1.5 } }
            erp: { type: average, input: cut, count: 1 }
            out: { type: csv-writer, input: erp, path: '{{folder["erp.csv"]}}' }
            """).Open(TestGraph.Eeg(100, "Cz"));
        graph.Send(0, 10, (i, _) => 1000.25 + i);
        graph.Mark("1.50", 0.05);
        graph.End();

        Assert.That(File.ReadLines(folder["erp.csv"]).ElementAt(1), Is.EqualTo("a,Cz,-0.01,1004.25,1,NaN,NaN,NaN"));
    }
}
