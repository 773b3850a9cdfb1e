using Serilog;
using StreamAverager.Formats;
using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>What a running graph offers one of its boxes. A box may hand it to its helpers. Use it only on the box's thread.</summary>
public sealed class BoxHost
{
    private readonly Node _node;

    internal BoxHost(Node node) => _node = node;

    /// <summary>The box's name, settings and neighbours.</summary>
    public BoxPlan Plan => _node.Plan;

    /// <summary>What all the boxes of the run share. Any thread may read it.</summary>
    public RunContext Run => _node.Context;

    /// <summary>The log, which names this box on each line. Any thread may write to it.</summary>
    public ILogger Log => _node.Log;

    /// <summary>The stream at the head of the box's first input; null until it has connected.</summary>
    public StreamInfo? Stream => (_node.Origin.Box as SourceBox)?.Stream;

    /// <summary>The source at the head of the box's first input.</summary>
    public SourceBox? Source => _node.Origin.Box as SourceBox;

    /// <summary>What has become of the markers behind the box's matrices, since the run began.</summary>
    public Account Account => Account.Behind(_node);

    /// <summary>The box that gives an input, as the graph names it.</summary>
    public Box BoxOf(string input) => _node.Inputs.Single(link => link.Name == input).From.Box;

    /// <summary>What the source at the head of the first input knows of a channel; null if it is none of its electrodes.</summary>
    public Electrode? ElectrodeOf(string label) => (_node.Origin.Box as SourceBox)?.Electrodes.FirstOrDefault(each => each.Label == label);

    /// <summary>The name of an incoming matrix's condition.</summary>
    public string ConditionOf(in Matrix matrix) => _node.ConditionOf(matrix);

    /// <summary>Counts markers or epochs in the accounts. The runtime counts only arrivals.</summary>
    /// <param name="outcome">What became of them.</param>
    /// <param name="condition">Their condition, if they have one yet.</param>
    /// <param name="reason">Why, as one word in snake case; or the channel, where the outcome is about one.</param>
    /// <param name="count">How many; negative for those that wait no longer.</param>
    public void Count(Outcome outcome, string condition = "", string reason = "", long count = 1) =>
        _node.Tally.Add(outcome, condition, reason, count);

    /// <summary>
    /// Says whose fate has just been counted, here or downstream, for the table of trials and the monitor. A box that cuts epochs at
    /// markers calls it after it has emitted, dropped or not matched one, and at the end for each that still waits.
    /// </summary>
    public void Settle(in Marker marker, string condition = "") => Trail.Settle(_node.Trails, marker, condition);

    /// <summary>Warns once. What the graph alone shows belongs in <see cref="BoxSettings.Warnings"/>, for <c>check</c> to find.</summary>
    public void Advise(string text) => _node.Advise(text);

    /// <summary>Keeps a sentence for the summary, the saved state and the ERP sets downstream.</summary>
    public void Note(string text) => _node.Note(text);

    /// <summary>Has the boxes downstream give out the signal that they hold back, since none will follow on.</summary>
    public void Flush() => _node.Flush();

    /// <summary>Starts this box and all those downstream again, ahead of a matrix that has just come.</summary>
    public void ResetBefore(in Matrix matrix)
    {
        // The writers close their accounts now, and this matrix belongs in the next.
        var condition = ConditionOf(matrix);
        Count(Outcome.Arrived, condition, count: -1);
        _node.Box.OnReset();
        _node.ResetDownstream();
        Count(Outcome.Arrived, condition);
    }

    /// <summary>Results as a set that another thread may have, with their counts, their graph and the notes upstream.</summary>
    public ErpSet Describe(LatestResults results, Account account) => results.ToErpSet(account) with
    {
        Graph = Run.Graph.Text,
        Overrides = Run.Graph.Overrides,
        Notes = [.. _node.NotesBehind, .. Run.Notes],
        Session = Run.Session ?? Run.Replay?.Session,
        Recordings = (_node.Origin.Box as SourceBox)?.Digest.Text is { } digest ? [digest] : [],
    };
}
