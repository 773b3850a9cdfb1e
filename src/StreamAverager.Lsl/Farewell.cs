namespace StreamAverager.Lsl;

/// <summary>
/// As an outlet of liblsl 1.16 or older closes, it may send one sample of stale memory, stamped with the present time. The connection
/// then ends or stays silent. So a sample that could be such a farewell counts only once its outlet has shown that it is still there.
/// </summary>
internal sealed class Farewell(StreamInfo stream)
{
    /// <summary>How long a closing outlet may go on answering.</summary>
    public static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(20);

    private const double Fresh = 0.2, OnGrid = 1e-6;

    private double _last = double.NaN, _before = double.NaN, _earlier = double.NaN;

    /// <summary>Whether the last of the stamps just read is doubtful. One that goes on evenly is not, so most signals never wait.</summary>
    public bool MayEnd(ReadOnlySpan<double> stamps, double? clockOffset)
    {
        foreach (var stamp in stamps[Math.Max(stamps.Length - 3, 0)..])
            (_earlier, _before, _last) = (_before, _last, stamp);
        var step = _last - _before;
        var isEven = stream.Rate > 0 && (Math.Abs(step - (1 / stream.Rate)) < OnGrid || Math.Abs(step - (_before - _earlier)) < OnGrid);
        return !stream.EndsCleanly && !stamps.IsEmpty && !isEven && Math.Abs(_last + (clockOffset ?? 0) - LslClock.Now) < Fresh;
    }
}
