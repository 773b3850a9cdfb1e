using System.Numerics.Tensors;
using Serilog.Core;

namespace StreamAverager.Boxes;

/// <summary>What one stream of a recording holds, with gaps and codes found by the code of the source boxes.</summary>
public sealed class StreamSurvey(StreamInfo stream)
{
    private const int GapsListed = 1000;

    // No clock is this far from 0, and sums of such stamps would overflow.
    private const double LargestStamp = 1e100;

    private readonly MarkerCodes _spelling = new();
    private readonly StreamHealth _health = new();
    private readonly double[] _stamps = new double[stream.BlockSamples()];
    private double _previous = double.NaN, _unbrokenSeconds;
    private long _steps, _markers;

    /// <summary>What the stream says about itself.</summary>
    public StreamInfo Stream => stream;

    /// <summary>The channels as a run would name them.</summary>
    public IReadOnlyList<ChannelInfo> Channels => StreamChannels.Of(stream, Logger.None);

    /// <summary>How many it holds.</summary>
    public long Samples { get; private set; }

    /// <summary>The first stamp, on the recorder's clock.</summary>
    public double? First { get; private set; }

    /// <summary>The last stamp.</summary>
    public double? Last { get; private set; }

    /// <summary>From the first sample to the end of the last, gaps included.</summary>
    public double Duration => Last - First + (stream.Rate > 1 / LargestStamp ? 1 / stream.Rate : 0) ?? 0;

    /// <summary>The rate between gaps.</summary>
    public double? MeasuredRate => _steps / _unbrokenSeconds is > 0 and < LargestStamp and var rate ? rate : null;

    /// <summary>All the gaps, listed or not.</summary>
    public long GapCount => _health.Gaps;

    /// <summary>The first gaps, each at the stamp of the sample before it. Seconds are negative where the stamps leap back.</summary>
    public List<(double At, double Seconds)> Gaps { get; } = [];

    /// <summary>Null for a signal.</summary>
    public CodeCounts? Codes { get; } = stream.IsMarkers() ? [] : null;

    /// <summary>The markers whose codes were too many to list.</summary>
    public long Unlisted => _markers - Codes?.Values.Sum() ?? 0;

    private SignalTimer? Timer => field ??= stream.Rate is > 0 and <= Limits.Rate && Codes is null
        ? new(channels: 0, stream.Rate, new LslInletSettings(), _health, Logger.None, NoteRun) { OnGap = NoteGap }
        : null;

    /// <summary>Reads a recording to its end.</summary>
    public static List<StreamSurvey> Of(IRecording recording, CancellationToken stop)
    {
        var surveys = recording.Streams.Select(stream => new StreamSurvey(stream)).ToList();
        foreach (var (stream, chunk) in Playback.Interleave(recording, Enumerable.Range(0, surveys.Count)))
        {
            stop.ThrowIfCancellationRequested();
            surveys[stream].Add(chunk);
        }

        surveys.ForEach(survey => survey.Timer?.Flush());
        return surveys;
    }

    private void Add(in RawBlock block)
    {
        Samples += block.Count;
        for (var i = 0; i < block.Count; i++)
        {
            if (Codes is not null && _spelling.Of(stream, block, i * block.Channels, Logger.None) is { } code)
            {
                _markers++;
                Codes.Note(code);
            }

            if (Math.Abs(block.TimeOf(i)) < LargestStamp)
                (First, Last) = (First ?? block.TimeOf(i), block.TimeOf(i));
        }

        // On the recorder's clock, a sender whose own clock was set has one gap there, of its true length.
        TensorPrimitives.Add(block.Stamps.Span, block.ClockOffset, _stamps);
        Timer?.Add(new RawBlock(_stamps.AsMemory(0, block.Count), default), []);
    }

    private void NoteGap(double seconds)
    {
        if (Gaps.Count < GapsListed && double.IsFinite(seconds + _previous))
            Gaps.Add((_previous, seconds));
    }

    private void NoteRun(SignalBlock run)
    {
        var followsOn = !run.AfterBreak && !double.IsNaN(_previous);
        _unbrokenSeconds += run.Stamps[^1] - (followsOn ? _previous : run.Stamps[0]);
        (_steps, _previous) = (_steps + run.Stamps.Length - (followsOn ? 0 : 1), run.Stamps[^1]);
    }
}
