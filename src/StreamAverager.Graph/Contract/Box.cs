using Serilog;

namespace StreamAverager.Graph;

/// <summary>
/// One step of a graph. All calls come on one thread, a layout always ahead of its data, so a box needs no locks. It must not wait.
/// What it emits has been dealt with by every box downstream when the call returns.
/// </summary>
public abstract class Box
{
    /// <summary>The log, which names this box on each line.</summary>
    protected ILogger Log => Node.Log;

    /// <summary>The input that the call in progress comes from, as the graph names it.</summary>
    protected string Sender => Node.Sender;

    /// <summary>The accounts, the run and the boxes around this one. It is there from <see cref="OnStart"/> on.</summary>
    protected BoxHost Host => Node.Host;

    internal Node Node { get; set; } = null!;

    /// <summary>Results that this box could not deliver outside the graph because the receiver was too slow.</summary>
    public virtual long LostResults => 0;

    /// <summary>The user wants the files brought up to date now.</summary>
    public virtual void OnSaveRequested() { }

    /// <summary>The signal stops here, at a gap, a lost stream, a new layout or the end. Emit all that is held back.</summary>
    public virtual void OnFlush() { }

    /// <summary>Another recording follows, whose times have nothing to do with those so far. The signals have been flushed.</summary>
    public virtual void OnNextRecording() { }

    /// <summary>The run is about to begin.</summary>
    public virtual void OnStart() { }

    /// <summary>A signal's layout is known or has changed. Build the state afresh and emit the output's layout.</summary>
    /// <exception cref="SettingException">A setting does not fit this layout.</exception>
    public virtual void OnLayout(SignalLayout layout) { }

    /// <summary>A marker stream's layout is known or has changed.</summary>
    public virtual void OnLayout(MarkerLayout layout) { }

    /// <summary>The layout of matrices is known or has changed. Build the state afresh and emit the output's layout.</summary>
    /// <exception cref="SettingException">A setting does not fit this layout.</exception>
    public virtual void OnLayout(MatrixLayout layout) { }

    /// <summary>Samples have come.</summary>
    public virtual void OnSignal(in SignalBlock block) { }

    /// <summary>A marker has come.</summary>
    public virtual void OnMarker(in Marker marker) { }

    /// <summary>A matrix has come.</summary>
    public virtual void OnMatrix(in Matrix matrix) { }

    /// <summary>Called a few times a second, data or not. Results must not depend on it.</summary>
    public virtual void OnTick() { }

    /// <summary>The averages start again. Forget what has been accumulated.</summary>
    public virtual void OnReset() { }

    /// <summary>No more input will come. Emit what is held back and close what is open.</summary>
    public virtual void OnEnd() { }

    /// <summary>Writes what has been accumulated, for <c>--state</c> to resume from. Called only once a layout has come.</summary>
    public virtual void Save(BinaryWriter writer) { }

    /// <summary>Reads what <see cref="Save"/> wrote, after the same layout has come again.</summary>
    public virtual void Restore(BinaryReader reader) { }

    /// <summary>Announces the layout of this box's output.</summary>
    protected void Emit(Layout layout) => Node.Emit(layout);

    /// <summary>Sends samples downstream.</summary>
    protected void Emit(in SignalBlock block) => Node.Emit(block);

    /// <summary>Sends a marker downstream.</summary>
    protected void Emit(in Marker marker) => Node.Emit(marker);

    /// <summary>Sends a matrix downstream.</summary>
    protected void Emit(in Matrix matrix) => Node.Emit(matrix);

    /// <summary>Counts an incoming matrix that is not passed on because its data is bad.</summary>
    /// <param name="matrix">The matrix.</param>
    /// <param name="reason">One word in snake case.</param>
    /// <param name="channel">The label of the channel most to blame, if there is one.</param>
    protected void Reject(in Matrix matrix, string reason, string? channel = null)
    {
        Node.Tally.Add(Outcome.Rejected, Node.ConditionOf(matrix), reason);
        if (channel is not null)
            Node.Tally.Add(Outcome.Blamed, reason: channel);
    }
}
