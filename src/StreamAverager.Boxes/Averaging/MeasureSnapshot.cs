namespace StreamAverager.Boxes;

/// <summary>Where a measure box stands. It shares nothing with the box, so another thread may have it.</summary>
/// <param name="Kind">The score as graphs spell it, such as mean_amplitude.</param>
/// <param name="Channels">The channels whose mean is scored, such as Cz+Pz.</param>
/// <param name="Unit">The unit of the scores and SMEs: microvolts or seconds.</param>
/// <param name="Start">Seconds to the window's first sample.</param>
/// <param name="End">Seconds to its last.</param>
/// <param name="IsMet">Whether the marker has been given out.</param>
/// <param name="Conditions">Every condition so far, in the graph's order.</param>
internal sealed record MeasureSnapshot(
    string Kind, string Channels, string Unit, double Start, double End, bool IsMet, IReadOnlyList<ConditionScore> Conditions);

/// <summary>One condition's score.</summary>
/// <param name="Condition">Its name.</param>
/// <param name="Count">Its epochs.</param>
/// <param name="Score">NaN without epochs.</param>
/// <param name="Sme">NaN below two epochs.</param>
/// <param name="Target">The SME that it must reach; null if it need not.</param>
/// <param name="TrialsNeeded">An estimate of the further epochs that the target takes; null without a target or an SME.</param>
internal sealed record ConditionScore(string Condition, long Count, double Score, double Sme, double? Target, double? TrialsNeeded);
