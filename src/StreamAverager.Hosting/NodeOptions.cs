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

    /// <summary>A recording to read in place of LSL.</summary>
    public string? Input { get; init; }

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

    /// <summary>How often to log the progress through a recording.</summary>
    public TimeSpan ProgressPause { get; init; } = TimeSpan.FromSeconds(10);
}
