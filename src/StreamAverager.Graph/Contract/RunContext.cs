using Serilog;
using StreamAverager.Formats;
using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>What all the boxes of one run share.</summary>
public sealed record RunContext(GraphPlan Graph, ILogger Log)
{
    /// <summary>The way onto the network; null in an offline run, whose outlets stay closed.</summary>
    public ILsl? Lsl { get; init; }

    /// <summary>The recordings that an offline run reads.</summary>
    public Replay? Replay { get; init; }

    /// <summary>Where the paths of the files that boxes write start. By default the working directory.</summary>
    public string Folder { get; init; } = "";

    /// <summary>Whether files of an earlier run may be replaced. A recording is moved aside instead.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Whether files of an earlier run are moved to numbered names, since nobody is there to be asked.</summary>
    public bool IsUnattended { get; init; }

    /// <summary>Whether this run carries on from saved state, so that the files that are left in its way are its own.</summary>
    public bool Resumes { get; internal init; }

    /// <summary>The time that ticks and pauses go by.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>A live run cannot wait for a slow sink. An offline one does.</summary>
    public bool IsLive => Lsl is not null;

    /// <summary>A copy of the context shares it, so a graph that replays the session keeps its trials for the same viewer.</summary>
    internal Interest TrialInterest { get; } = new();

    /// <summary>The owner of the files that boxes write.</summary>
    public OutputFiles Outputs { get => field ??= new(this); internal set; }

    /// <summary>
    /// Whether the data is a session's past, or has been handed to a successor, so that it must not go out a second time.
    /// </summary>
    public bool IsMuted => Gate is { IsOpen: false };

    internal Gate? Gate { get; init; }

    /// <summary>The session that the run belongs to.</summary>
    internal SessionLabel? Session { get; init; }

    /// <summary>What belongs in every ERP set, beside the boxes' own notes.</summary>
    internal IReadOnlyList<BoxNote> Notes { get; init; } = [];

    /// <summary>Where a file is that a box writes.</summary>
    public string OutputPath(string path) => Outputs.Stage?.Locate(Path.Combine(Folder, path)) ?? Path.Combine(Folder, path);

    /// <summary>Whether a file is a recording that the run reads.</summary>
    public bool Reads(string path) => Replay?.Reads(path) == true;

    /// <summary>
    /// Whether a recorder must not write the file that the graph names, since the run reads it or its session records it.
    /// </summary>
    public bool LeavesAlone(string path) =>
        Reads(Path.Combine(Folder, path)) || (Session is not null && SessionFolder.IsRaw(Folder, Path.Combine(Folder, path)));

    internal IFeed LiveFeed(LslConfig config) =>
        new LiveFeed(Lsl ?? throw new InvalidOperationException("A live run needs a context with Lsl."), config);

    internal IFeed ReplayFeed(double? seconds) =>
        new RecordingFeed(Replay?.Parts ?? throw new InvalidOperationException("An offline run needs a context with a Replay."), seconds);
}
