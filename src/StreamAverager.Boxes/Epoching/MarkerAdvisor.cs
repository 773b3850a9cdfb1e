namespace StreamAverager.Boxes;

/// <summary>Tells the user why markers are giving no epochs, while there is still time to act.</summary>
internal sealed class MarkerAdvisor(BoxHost host)
{
    private const int UnmatchedBeforeWarning = 10;

    // No stimulus program announces a trial this far ahead.
    private const double ForeignSeconds = 30;

    // A marker is seldom sent this long after its moment.
    private const double LateSeconds = 5;

    // A fast replay may send its markers ahead of its samples or behind them, but not for long.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private const string ClockAdvice = "the two streams seem to use different clocks. Make both senders stamp with LSL's clock, "
        + "or set 'restamp: true' on the box of the wrong one, which is less accurate{Culprit:l}";

    private const string TooLate = "Marker '{Code:l}' came too late, {Seconds:0.0} s behind the signal, and {History:0.#} s are kept. "
        + "Raise 'history', or check that the streams use one clock";

    private readonly CodeCounts _unmatched = [];
    private int _unmatchedCount;
    private long? _leadingSince, _laggingSince;
    private bool _hasDoubtedLag;

    /// <summary>Call it while no marker has matched yet.</summary>
    public void NoteUnmatched(string code)
    {
        _unmatched.Note(code);
        if (++_unmatchedCount % UnmatchedBeforeWarning == 0)
            host.Log.Warning(
                "None of {Count} markers fits a condition. Codes seen: {Codes:l}", _unmatchedCount, CodeCounts.List(_unmatched));
    }

    /// <summary>A clock that is behind by less than the history drops nothing, and gives every marker the wrong samples.</summary>
    /// <param name="age">Seconds from a marker that has just come to the newest sample.</param>
    public void NoteAge(double age)
    {
        _laggingSince = age > LateSeconds ? _laggingSince ?? host.Run.Clock.GetTimestamp() : null;
        if (!_hasDoubtedLag && _laggingSince is { } since && host.Run.Clock.GetElapsedTime(since) > Patience)
        {
            _hasDoubtedLag = true;
            host.Log.Warning(
                "The markers come {Seconds:0.0} s after their stamps. Unless they are sent that late, " + ClockAdvice, age, Culprit());
        }
    }

    /// <param name="code">The marker's code.</param>
    /// <param name="reason">Why it gave no epoch.</param>
    /// <param name="age">Seconds from the marker to the newest sample.</param>
    /// <param name="history">The box's history.</param>
    public void NoteDrop(string code, string reason, double age, double history)
    {
        if (reason != DropReason.TooLate && age > history + ForeignSeconds)
            host.Log.Warning(
                "The markers are {Seconds:0.0} s behind the signal and do not line up with it: " + ClockAdvice, age, Culprit());
        else if (reason == DropReason.TooLate)
            host.Log.Warning(TooLate, code, age, history);
        else
            host.Log.Warning("Dropped the epoch of marker '{Code:l}': {Reason:l}", code, DropReason.Explain(reason));
    }

    /// <param name="lead">Seconds from the newest sample to the first waiting marker.</param>
    public void NoteLead(double lead)
    {
        _leadingSince = lead > ForeignSeconds ? _leadingSince ?? host.Run.Clock.GetTimestamp() : null;
        if (_leadingSince is { } since && host.Run.Clock.GetElapsedTime(since) > Patience)
            Conclude(lead);
    }

    /// <summary>No more will come.</summary>
    public void Conclude(double lead)
    {
        if (lead > ForeignSeconds)
            host.Log.Warning(
                "The markers are {Seconds:0.0} s ahead of the signal and do not line up with it: " + ClockAdvice, lead, Culprit());
    }

    // Only live can it be seen whose stamps are far from the times at which they come.
    private string Culprit()
    {
        var (signal, markers) = (host.Source as LslInletBox, host.BoxOf(host.Plan.Inputs[1].Name) as LslMarkersBox);
        var (ofSignal, ofMarkers) = (Math.Abs(signal?.StampLead ?? double.NaN), Math.Abs(markers?.StampLead ?? double.NaN));
        return ofSignal > ofMarkers ? $". That is '{signal!.Name}'" : ofMarkers > ofSignal ? $". That is '{host.Plan.Inputs[1].Name}'" : "";
    }
}
