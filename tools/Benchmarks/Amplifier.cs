using StreamAverager.Lsl;

namespace Benchmarks;

/// <summary>Sends noise in chunks of 10 ms, with a marker every second.</summary>
internal sealed class Amplifier(ILsl lsl, int channels, int rate) : IDisposable
{
    private const int ChunksPerSecond = 100;

    private readonly IOutlet _eeg = lsl.OpenOutlet(new StreamInfo("Amp", "EEG", channels, rate, SampleFormat.Float32));
    private readonly IOutlet _markers = lsl.OpenOutlet(new StreamInfo("Stimuli", "Markers", 1, 0, SampleFormat.Int32));

    /// <summary>Chunks that the node did not take in time.</summary>
    public long Dropped => _eeg.Dropped;

    public void WaitForNode()
    {
        for (var deadline = LslClock.Now + 30; !_eeg.HasConsumers || !_markers.HasConsumers; Thread.Sleep(10))
            ArgumentOutOfRangeException.ThrowIfGreaterThan(LslClock.Now, deadline, "The time at which the node connected");
    }

    /// <param name="from">The first stamp.</param>
    /// <param name="seconds">How much to send. Each second but the last has a marker at its middle.</param>
    /// <param name="conditions">The codes to take turns with.</param>
    /// <param name="isRealTime">Otherwise as fast as the node takes it.</param>
    public void Send(int from, int seconds, int conditions, bool isRealTime)
    {
        // Markers go first, so that none is late because a second passes in a millisecond.
        for (var second = 0; second < seconds - 1; second++)
            _markers.Push([1 + (second % conditions)], [from + second + 0.5]);

        var (random, stamps, began) = (new Random(1), new double[rate / ChunksPerSecond], LslClock.Now);
        float[] noise = [.. Enumerable.Range(0, (stamps.Length * channels) + 997).Select(_ => 40 * (random.NextSingle() - 0.5f))];
        for (var chunk = 0L; chunk < seconds * ChunksPerSecond; chunk++)
        {
            while (isRealTime ? LslClock.Now < began + ((chunk + 1.0) / ChunksPerSecond) : chunk % 16 == 0 && _eeg.Backlog > 512)
                Thread.Sleep(1);
            for (var i = 0; i < stamps.Length; i++)
                stamps[i] = from + ((double)((chunk * stamps.Length) + i) / rate);
            _eeg.Push<float>(noise.AsSpan((int)(chunk % 997), stamps.Length * channels), stamps);
        }

        while (_eeg.Backlog > 0)
            Thread.Sleep(1);
    }

    public void Dispose()
    {
        _eeg.Dispose();
        _markers.Dispose();
    }
}
