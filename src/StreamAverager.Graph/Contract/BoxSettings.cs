using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>
/// What a graph says about one box. Each public <c>init</c> property is a setting, named in snake case. Its initial value is the default,
/// and its <c>[Description]</c>, <c>[Range]</c> and <c>required</c> serve the checks, the help and the schema alike.
/// </summary>
public abstract record BoxSettings
{
    internal string Folder { get; set; } = "";

    /// <summary>Makes the box. It opens nothing until <see cref="Box.OnStart"/>.</summary>
    public abstract Box Create();

    /// <summary>Every mistake that types and ranges do not catch.</summary>
    public virtual IEnumerable<Problem> Problems() => [];

    /// <summary>Settings that are legal but probably unwise, given the boxes around this one.</summary>
    public virtual IEnumerable<Problem> Warnings(BoxPlan box) => [];

    /// <summary>For how long the box holds a signal back. One that does must override <see cref="Box.OnFlush"/>.</summary>
    public virtual SignalDelay HeldBack => default;

    /// <summary>What the box gives out, where that depends on its settings.</summary>
    public virtual StreamKind? OutputKind => null;

    /// <summary>Whether the box needs markers even though its <c>markers</c> setting is left out.</summary>
    public virtual bool ImpliesMarkers => false;

    /// <summary>The files that the box will write, so that no two boxes share one and none is overwritten unasked.</summary>
    public virtual IEnumerable<string> OutputFiles => [];

    /// <summary>Where a file is that the box reads.</summary>
    protected string InputPath(string path) => Path.Combine(Folder, path);

    /// <summary>What is wrong with a <c>path</c> setting, as far as can be told without the disk.</summary>
    protected static IEnumerable<Problem> PathProblems(string path)
    {
        if (string.IsNullOrWhiteSpace(Path.GetFileName(path)) || path.Any(char.IsControl))
            yield return new("path", "'path' must name a file. In double quotes a backslash is an escape, so use single quotes or none.");
    }

    /// <summary>The mistake that reading a setting's file meets, if any.</summary>
    protected static IEnumerable<Problem> ReadingProblems(string setting, Action read)
    {
        try
        {
            read();
            return [];
        }
        catch (InputException error)
        {
            return [new(setting, error.Message)];
        }
    }
}

/// <summary>The seconds of signal that pass between a sample's going in and its coming out. Its stamp stays as it was.</summary>
/// <param name="Least">What every sample waits for, unless it is flushed.</param>
/// <param name="Most">The longest wait.</param>
public readonly record struct SignalDelay(double Least, double Most);

/// <summary>A mistake in a box's settings.</summary>
/// <param name="Setting">The setting at fault, as the graph spells it; empty for the box as a whole.</param>
/// <param name="Message">What is wrong and how to put it right.</param>
public sealed record Problem(string Setting, string Message);

/// <summary>
/// A setting that does not fit the stream that turned up. At the first connection it ends the run as a mistake in the graph.
/// </summary>
/// <param name="setting">The setting at fault, as the graph spells it.</param>
/// <param name="message">What is wrong and how to put it right.</param>
public sealed class SettingException(string setting, string message) : Exception(message)
{
    /// <summary>The setting at fault.</summary>
    public string Setting => setting;
}
