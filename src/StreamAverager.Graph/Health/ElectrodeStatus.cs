using StreamAverager.Numerics;

namespace StreamAverager.Graph;

/// <summary>How an electrode has been doing over the last few seconds.</summary>
/// <param name="Label">Its channel's label.</param>
/// <param name="State">The verdict.</param>
/// <param name="Rms">Its microvolts about its own level, as a root mean square; NaN without numbers.</param>
/// <param name="Mains">The part of that at 50 or 60 Hz.</param>
/// <param name="IsJudged">Whether enough signal has come for a fault to show.</param>
public sealed record ElectrodeStatus(string Label, ChannelState State, double Rms, double Mains, bool IsJudged)
{
    internal static ElectrodeStatus Of(Electrode electrode) =>
        new(electrode.Label, electrode.State, electrode.Verdict.Rms, electrode.Verdict.Mains, electrode.Verdict.IsFull);
}
