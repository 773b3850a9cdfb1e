namespace StreamAverager.Graph;

/// <summary>What became of one marker in one of its conditions.</summary>
/// <param name="Time">The marker's time.</param>
/// <param name="Code">Its code.</param>
/// <param name="Condition">Empty if it has none.</param>
/// <param name="Fate">Arrived, rejected, dropped or unmatched; or waiting, if the run ended first.</param>
/// <param name="Reason">Why it was rejected or dropped; otherwise empty.</param>
/// <param name="Channel">The channel to blame; empty if there is none.</param>
internal readonly record struct Trial(double Time, string Code, string Condition, Outcome Fate, string Reason, string Channel)
{
    /// <summary>The fate as the accounts word it.</summary>
    public string FateWord => Fate switch
    {
        Outcome.Arrived => "averaged",
        Outcome.Rejected => "rejected",
        Outcome.Dropped => "dropped",
        Outcome.Unmatched => "unmatched",
        _ => "waiting",
    };
}
