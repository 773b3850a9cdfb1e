using StreamAverager.Boxes;

namespace StreamAverager.Hosting;

/// <summary>
/// Runs a tiny graph on made-up data while a node looks for its streams, so that the first real average finds its code compiled.
/// It opens no socket and no file.
/// </summary>
internal sealed class Rehearsal(GraphRun run) : IRecording
{
    private const int Rounds = 5, Trials = 50, Rate = 100, Channels = 33;

    // The runtime optimises a method once it has been called 30 times, and starts counting only after 100 ms without new code.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(120);

    private const string Graph = """
        boxes:
          eeg: { type: lsl-inlet }
          markers: { type: lsl-markers }
          scalp: { type: select, input: eeg, exclude: 1 }
          common: { type: reference, input: scalp }
          band: { type: filter, input: common, highpass: 1 }
          epochs: { type: epoch, input: band, markers: markers, start: -0.1, end: 0.1, history: 1, conditions: { a: 1 } }
          baseline: { type: baseline, input: epochs }
          mended: { type: repair, input: baseline }
          clean: { type: reject, input: mended, peak_to_peak: 100 }
          all: { type: average, input: clean, mode: cumulative, interval: student }
          recent: { type: average, input: clean, mode: immediate, interval: student }
          out: { type: lsl-outlet, input: all }
        """;

    private readonly double[] _stamps = new double[Rate / 4], _values = new double[Rate / 4 * Channels], _moment = [0], _code = [1];
    private readonly int[] _trials = [0, 0];
    private readonly GraphRun _run = run;

    public IReadOnlyList<StreamInfo> Streams { get; } =
        [new("", "EEG", Channels, Rate, SampleFormat.Float32), new("", "Markers", 1, 0, SampleFormat.Int32)];

    public static void Start() => _ = Task.Run(PerformAsync);

    /// <summary>Returns the number of averages made.</summary>
    public static async Task<long> PerformAsync()
    {
        var plan = new GraphLoader(BuiltInBoxes.Catalog).Parse(Graph, nameof(Rehearsal));
        using var rehearsal = new Rehearsal(new GraphRun(new RunContext(plan, Serilog.Core.Logger.None) { Lsl = new SilentLsl() }));
        await rehearsal._run.ReplayAsync(rehearsal, seconds: null, CancellationToken.None);
        return (await rehearsal._run.StatusAsync()).Boxes[^1].Inputs[0].Count;
    }

    public RawBlock Read(int stream, int most)
    {
        var trial = _trials[stream]++;
        if (trial >= Rounds * Trials)
            return default;
        if (stream == 1)
        {
            _moment[0] = (trial / 4.0) + 0.12;
            return new(_moment, _code);
        }

        // Status lines are made on the pipeline's thread too.
        _ = RunSummary.StatusLines(_run.StatusAsync().GetAwaiter().GetResult()).Count();
        if (trial % Trials == 0)
            Thread.Sleep(Pause);
        for (var i = 0; i < _stamps.Length; i++)
            (_stamps[i], _values[i * Channels]) = ((trial / 4.0) + ((double)i / Rate), i);
        return new(_stamps, _values) { ArrivedAt = 0 };
    }

    public void Dispose() => _run.Dispose();
}
