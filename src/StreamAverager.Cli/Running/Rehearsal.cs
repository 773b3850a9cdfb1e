using System.Buffers;
using System.Numerics;
using StreamAverager.Boxes;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Cli;

/// <summary>
/// Runs a tiny graph on made-up data while a node looks for its streams, so that the first real average finds its code compiled.
/// It opens no socket and no file.
/// </summary>
internal sealed class Rehearsal : ILsl
{
    private const int Rounds = 5, Trials = 50, Rate = 100;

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

    public static void Start() => new Thread(() => Perform()) { IsBackground = true, Name = nameof(Rehearsal) }.Start();

    /// <summary>Returns the number of averages made.</summary>
    public static long Perform()
    {
        var plan = new GraphLoader(BuiltInBoxes.Catalog).Parse(Graph, nameof(Rehearsal));
        var nodes = Node.Build(new RunContext(plan, Serilog.Core.Logger.None) { Lsl = new Rehearsal() });
        nodes.ForEach(node => node.Call(box => box.OnStart()));
        var (eeg, markers) = ((SourceBox)nodes[0].Box, (SourceBox)nodes[1].Box);
        eeg.Open(new StreamInfo("", "EEG", 33, Rate, SampleFormat.Float32));
        markers.Open(new StreamInfo("", "Markers", 1, 0, SampleFormat.Int32));

        Chunk samples = new(eeg.Stream!, Rate / 4) { Count = Rate / 4 }, marker = new(markers.Stream!, 1) { Count = 1 };
        for (var trial = 0; trial < Rounds * Trials; trial++)
        {
            for (var i = 0; i < samples.Count; i++)
                (samples.Stamps[i], samples.Values[i * samples.Channels]) = ((trial / 4.0) + ((double)i / Rate), i);
            (marker.Stamps[0], marker.Values[0]) = (samples.Stamps[samples.Count / 2], 1);
            markers.Receive(marker);
            eeg.Receive(samples);
            // Ticks and status lines run on the pipeline's thread too.
            nodes.ForEach(node => node.Tick());
            _ = RunSummary.StatusLines(RunStatus.Of(nodes)).Count();
            if (trial % Trials == 0)
                Thread.Sleep(Pause);
        }

        return nodes[^1].Inputs[0].Count;
    }

    public IOutlet OpenOutlet(StreamInfo stream) => new EncodingOutlet(stream);

    Task<IReadOnlyList<StreamInfo>> ILsl.ResolveAsync(StreamQuery query, TimeSpan wait, CancellationToken cancellation) =>
        throw new NotSupportedException();

    Task<IInlet> ILsl.OpenInletAsync(StreamInfo stream, CancellationToken cancellation) => throw new NotSupportedException();

    private sealed class EncodingOutlet(StreamInfo info) : IOutlet
    {
        private readonly ArrayBufferWriter<byte> _bytes = new();

        public StreamInfo Info => info;

        public bool HasConsumers => true;

        public int Backlog => 0;

        public long Dropped => 0;

        public void Push<T>(ReadOnlySpan<T> values, ReadOnlySpan<double> stamps) where T : unmanaged, INumberBase<T>
        {
            _bytes.ResetWrittenCount();
            SampleEncoder.Write(_bytes, info, values, stamps);
        }

        public void PushText(ReadOnlySpan<string> values, double stamp) => throw new NotSupportedException();

        public void Dispose() => _bytes.Clear();
    }
}
