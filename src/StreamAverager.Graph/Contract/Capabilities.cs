namespace StreamAverager.Graph;

/// <summary>A box that shows its results on the monitor. It is asked only when someone looks, so it costs nothing in between.</summary>
public interface IHoldsResults
{
    /// <summary>Whether it holds results that it has not emitted, which no writer would save before a reset.</summary>
    bool HasUnsentResults => false;

    /// <summary>Puts the newest matrix of each condition, in the layout of the box's output.</summary>
    void CopyResults(LatestResults results);
}

/// <summary>A box whose results the monitor shows as numbers with a target, and not as waves.</summary>
public interface IHoldsScores : IHoldsResults
{
    /// <summary>Where each condition stands.</summary>
    IEnumerable<Score> Scores { get; }
}

/// <summary>One condition's score.</summary>
/// <param name="Kind">What is scored, such as mean_amplitude.</param>
/// <param name="Unit">The unit of the value and the SME.</param>
/// <param name="Condition">Its name.</param>
/// <param name="Count">Its epochs.</param>
/// <param name="Value">NaN without epochs.</param>
/// <param name="Sme">The standardized measurement error; NaN below two epochs.</param>
/// <param name="Target">The SME that it must reach; null if it need not.</param>
/// <param name="TrialsNeeded">An estimate of the further epochs that the target takes; null without a target or an SME.</param>
public sealed record Score(
    string Kind, string Unit, string Condition, long Count, double Value, double Sme, double? Target, double? TrialsNeeded)
{
    /// <summary>Why its SME means nothing and cannot meet the target, in a few words; null if it can.</summary>
    public string? Doubt { get; init; }
}

/// <summary>A box that saves its input's results, so that a reset need not save them again.</summary>
public interface IWritesResults
{
    /// <summary>Makes a call on the box that may write a file, and gives that file once it is on disk; null if none was written.</summary>
    Task<string?> FileFromAsync(Action makeCall);

    /// <summary>What the summary must say of the file that it wrote at the end.</summary>
    IReadOnlyList<string> Caveats => [];
}

/// <summary>A box that makes recordings. When its graph is run on its own file, it writes nothing.</summary>
public interface IRecorder;

/// <summary>A box at which markers enter a graph.</summary>
public interface ISeesCodes
{
    /// <summary>The codes so far, for the summary and the monitor. The runtime saves them.</summary>
    CodeCounts Codes { get; }
}

/// <summary>A box that cuts epochs at markers, and lets the monitor's traces use what it holds anyway.</summary>
public interface ICutsEpochs
{
    /// <summary>The recent past of its first input; null until that has a layout.</summary>
    Numerics.SignalHistory? History { get; }

    /// <summary>The markers whose epochs are not complete, each with its condition if it has one yet.</summary>
    IEnumerable<(Marker Marker, string Condition)> Waiting { get; }
}

/// <summary>A box that rejects epochs at limits, and lets the monitor show what other values would keep.</summary>
public interface IHasLimits
{
    /// <summary>A copy of each limit that is set.</summary>
    IEnumerable<Limit> Limits { get; }
}

/// <summary>One limit, and the recent epochs that were held against it.</summary>
/// <param name="Setting">The setting, as the graph spells it.</param>
/// <param name="Value">Its value.</param>
/// <param name="IsFloor">Whether a score below it is rejected, and not one above.</param>
/// <param name="Scores">What was compared with it in each epoch; NaN for one that no value would keep.</param>
public sealed record Limit(string Setting, double Value, bool IsFloor, IReadOnlyList<double> Scores);
