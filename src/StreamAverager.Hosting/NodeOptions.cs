using Serilog;
using StreamAverager.Monitor;

namespace StreamAverager.Hosting;

/// <summary>Everything that a node has of the outside world.</summary>
/// <param name="Graph">The graph to run.</param>
public sealed record NodeOptions(GraphPlan Graph)
{
    /// <summary>Takes a graph file, with changes as <c>--set</c> has them.</summary>
    /// <exception cref="InputException">The graph has mistakes.</exception>
    public static NodeOptions Load(string path, params IReadOnlyList<string> overrides) =>
        new(new GraphLoader(Plugins.Catalog(null)).Load(path, overrides));

    /// <summary>Where the node's messages go. By default nowhere.</summary>
    public ILogger Log { get; init; } = Serilog.Core.Logger.None;

    /// <summary>Recordings, or folders of sessions, to read in turn in place of LSL.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>The only one of those.</summary>
    public string? Input { get => Inputs is [var only] ? only : null; init => Inputs = value is null ? [] : [value]; }

    /// <summary>
    /// The folder that keeps one participant's visit. It takes the place of <see cref="Folder"/> and <see cref="State"/>.
    /// </summary>
    public string? Session { get; init; }

    /// <summary>Whether a session that was finished, or cut short over an hour ago, may go on.</summary>
    public bool Continue { get; init; }

    /// <summary>The LSL settings. By default those of <c>lsl_api.cfg</c>.</summary>
    public LslConfig? Network { get; init; }

    /// <summary>The way onto that network. By default managed code.</summary>
    public ILsl? Lsl { get; init; }

    /// <summary>The seconds after which to stop.</summary>
    public double? Duration { get; init; }

    /// <inheritdoc cref="RunContext.Folder"/>
    public string Folder { get; init; } = "";

    /// <summary>Where to keep the averages, and resume from.</summary>
    public string? State { get; init; }

    /// <inheritdoc cref="RunContext.Overwrite"/>
    public bool Overwrite { get; init; }

    /// <inheritdoc cref="RunContext.IsUnattended"/>
    public bool IsUnattended { get; init; }

    /// <summary>Where to serve the live page; null for nowhere, and then nothing of ASP.NET Core is loaded.</summary>
    public MonitorSettings? Monitor { get; init; }

    /// <inheritdoc cref="RunContext.Clock"/>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>How often to log the progress through a recording.</summary>
    public TimeSpan ProgressPause { get; init; } = TimeSpan.FromSeconds(10);
}
