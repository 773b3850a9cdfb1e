using System.Runtime.InteropServices;
using StreamAverager.Boxes;
using StreamAverager.Numerics;

namespace StreamAverager.Cli;

/// <summary>What one stream of a recording holds, with gaps and codes found by the same rules as in a run.</summary>
internal sealed class StreamSurvey(StreamInfo stream)
{
    private const int GapsListed = 1000;

    // No clock is this far from 0, and sums of such stamps would overflow.
    private const double LargestStamp = 1e100;

    private readonly StampSmoother? _smoother = stream.Rate is > 0 and <= Limits.Rate && !stream.IsMarkers() ? new(stream.Rate) : null;
    private readonly MarkerCodes _spelling = new();
    private readonly List<double> _unsettled = [];
    private double[] _settled = [];
    private double _previous, _unbrokenSeconds;
    private long _steps, _markers;
    private bool _hasBegun;

    public StreamInfo Stream => stream;

    public long Samples { get; private set; }

    /// <summary>The first stamp, on the recorder's clock.</summary>
    public double? First { get; private set; }

    public double? Last { get; private set; }

    /// <summary>From the first sample to the end of the last, gaps included.</summary>
    public double Duration => Last - First + (stream.Rate > 1 / LargestStamp ? 1 / stream.Rate : 0) ?? 0;

    /// <summary>The rate between gaps.</summary>
    public double? MeasuredRate => _steps / _unbrokenSeconds is > 0 and < LargestStamp and var rate ? rate : null;

    public long GapCount { get; private set; }

    /// <summary>The first gaps, each at the stamp of the sample before it. Seconds are negative where the stamps leap back.</summary>
    public List<(double At, double Seconds)> Gaps { get; } = [];

    /// <summary>Null for a signal.</summary>
    public CodeCounts? Codes { get; } = stream.IsMarkers() ? [] : null;

    /// <summary>The markers whose codes were too many to list.</summary>
    public long Unlisted => _markers - Codes?.Values.Sum() ?? 0;

    public static List<StreamSurvey> Of(IRecording recording, CancellationToken stop)
    {
        var surveys = recording.Streams.Select(stream => new StreamSurvey(stream)).ToList();
        foreach (var (stream, chunk) in Playback.Interleave(recording, Enumerable.Range(0, surveys.Count)))
        {
            stop.ThrowIfCancellationRequested();
            surveys[stream].Add(chunk);
        }

        surveys.ForEach(survey => survey.Settle(final: true));
        return surveys;
    }

    private void Add(Chunk chunk)
    {
        Samples += chunk.Count;
        for (var i = 0; i < chunk.Count; i++)
        {
            if (Codes is not null)
                NoteCode(chunk, i * chunk.Channels);
            if (chunk.Stamps[i] + chunk.ClockOffset is not (> -LargestStamp and < LargestStamp and var stamp))
                continue;
            (First, Last) = (First ?? stamp, stamp);
            if (_smoother is not null)
                _unsettled.Add(stamp);
        }

        Settle(final: false);
    }

    private void NoteCode(Chunk chunk, int at)
    {
        if (!chunk.IsText && stream.Rate > 0 && chunk.Values[at] == 0)
            return;
        _markers++;
        Codes!.Note(chunk.IsText
            ? _spelling.Of(chunk.Texts[at][..Math.Min(chunk.Texts[at].Length, Limits.MarkerLength)])
            : _spelling.Of(chunk.Values[at], stream.Format));
    }

    private void Settle(bool final)
    {
        if (_settled.Length < _unsettled.Count)
            _settled = new double[2 * _unsettled.Count];
        var stamps = CollectionsMarshal.AsSpan(_unsettled);
        while (!stamps.IsEmpty && _smoother!.Settle(stamps, _settled, final) is ( > 0 and var count, var jump))
        {
            if (jump is { } seconds && GapCount++ < GapsListed)
                Gaps.Add((_previous, seconds));
            var followsOn = jump is null && _hasBegun;
            _unbrokenSeconds += _settled[count - 1] - (followsOn ? _previous : _settled[0]);
            (_steps, _previous, _hasBegun) = (_steps + count - (followsOn ? 0 : 1), _settled[count - 1], true);
            stamps = stamps[count..];
        }

        _unsettled.RemoveRange(0, _unsettled.Count - stamps.Length);
    }
}
