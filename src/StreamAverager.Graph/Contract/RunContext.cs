using Serilog;
using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>What all the boxes of one run share.</summary>
public sealed record RunContext(GraphPlan Graph, ILogger Log)
{
    /// <summary>The way onto the network; null in an offline run, whose outlets stay closed.</summary>
    public ILsl? Lsl { get; init; }

    /// <summary>The recording that an offline run reads.</summary>
    public string? Input { get; init; }

    /// <summary>Where the paths of the files that boxes write start. By default the working directory.</summary>
    public string Folder { get; init; } = "";

    /// <summary>Whether files of an earlier run may be replaced.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Whether files of an earlier run are moved to numbered names, since nobody is there to be asked.</summary>
    public bool IsUnattended { get; init; }

    /// <summary>Whether this run carries on from saved state, so that the files that it finds are its own.</summary>
    public bool Resumes { get; internal init; }

    /// <summary>The time that ticks and pauses go by.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>A live run cannot wait for a slow sink. An offline one does.</summary>
    public bool IsLive => Lsl is not null;

    /// <summary>A copy of the context shares it, so a graph that replays the session keeps its trials for the same viewer.</summary>
    internal Interest TrialInterest { get; } = new();

    /// <summary>Where a file is that a box writes.</summary>
    public string OutputPath(string path) => Path.Combine(Folder, path);

    /// <summary>Whether a file is the recording that the run reads.</summary>
    public bool Reads(string path) => Input is not null && Formats.Files.LookSame(Input, path);
}
