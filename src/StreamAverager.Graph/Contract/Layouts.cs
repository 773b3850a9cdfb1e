using StreamAverager.Formats;
using StreamAverager.Lsl;
using StreamAverager.Numerics;

namespace StreamAverager.Graph;

/// <summary>The shape of a stream. It travels ahead of the data, and again whenever it changes.</summary>
/// <param name="Channels">The columns of the data.</param>
public abstract record Layout(IReadOnlyList<ChannelInfo> Channels)
{
    /// <summary>The labels of the channels.</summary>
    public IEnumerable<string> Labels => Channels.Select(channel => channel.Label);

    /// <summary>Warns in the name of the box that was given this layout.</summary>
    internal Action<string>? Advise { get; init; }

    /// <summary>Finds a channel by its label, in any letter case, or else by its number from 1.</summary>
    /// <param name="label">What the graph says.</param>
    /// <param name="setting">The setting that says it.</param>
    /// <exception cref="SettingException">There is no such channel.</exception>
    public int IndexOf(string label, string setting)
    {
        var labels = Labels.ToList();
        var index = labels.IndexOf(label);
        if (index < 0)
            index = labels.FindIndex(other =>
                Spelling.Composed(other).Equals(Spelling.Composed(label), StringComparison.OrdinalIgnoreCase));
        if (index < 0 && label.All(char.IsAsciiDigit) && int.TryParse(label, out var number) && number <= labels.Count)
        {
            index = number - 1;
            if (index >= 0 && labels.Exists(other => other.All(char.IsAsciiDigit)))
                Advise?.Invoke(
                    $"No channel is labelled {label}, so '{setting}' takes it as a position, which is channel '{labels[index]}'.");
        }

        return index >= 0
            ? index
            : throw new SettingException(setting, $"there is no channel '{label}'. The stream has {Spelling.List(labels)}.");
    }
}

/// <summary>The shape of a signal.</summary>
/// <param name="Channels">Its channels.</param>
/// <param name="Rate">Samples per second.</param>
public sealed record SignalLayout(IReadOnlyList<ChannelInfo> Channels, double Rate) : Layout(Channels);

/// <summary>The shape of a marker stream.</summary>
/// <param name="Channels">The channels of the stream, one of which carries the code.</param>
public sealed record MarkerLayout(IReadOnlyList<ChannelInfo> Channels) : Layout(Channels)
{
    /// <summary>Markers that carry nothing but their code.</summary>
    public static MarkerLayout CodeOnly { get; } = new([new ChannelInfo("code")]);
}

/// <summary>The shape of a stream of matrices.</summary>
/// <param name="Channels">The columns of each matrix.</param>
/// <param name="Axis">Its rows.</param>
public sealed record MatrixLayout(IReadOnlyList<ChannelInfo> Channels, Axis Axis) : Layout(Channels)
{
    /// <summary>The names that <see cref="Matrix.Condition"/> indexes.</summary>
    public IReadOnlyList<string> Conditions { get; init; } = ["all"];

    /// <summary>Whether <see cref="Conditions"/> grows during the run, as new marker codes turn up.</summary>
    public bool HasOpenConditions { get; init; }

    /// <summary>How the matrices were averaged; null for single epochs.</summary>
    public Averaging? Averaging { get; init; }

    /// <summary>For a difference, the conditions whose epochs are behind it and make up its counts.</summary>
    public IReadOnlyList<string> Terms { get; init; } = [];

    /// <summary>The number of values in one matrix.</summary>
    public int Length => Channels.Count * Axis.Count;

    /// <summary>Whether each matrix comes with errors and confidence limits.</summary>
    public bool HasInterval => Averaging is { HasInterval: true };

    /// <summary>The rows that a box's <c>start</c> and <c>end</c> settings choose; a limit left out is the epoch's own.</summary>
    /// <exception cref="SettingException">The stretch is not within the epoch.</exception>
    public Range RowsBetween(double? start, double? end)
    {
        if (Axis.Kind != AxisKind.Time)
            throw new SettingException("input", $"this box needs epochs in time, but its input has {Axis}.");
        return Axis.RowsBetween(start, end) ?? throw new SettingException(
            Axis.RowsBetween(start, null) is null ? "start" : "end",
            Invariant($"{start ?? Axis.Points[0]:0.####} to {end ?? Axis.Points[^1]:0.####} s is not within the epoch, ")
                + Invariant($"which runs from {Axis}."));
    }

    /// <summary>Finds a condition by its name.</summary>
    /// <returns>Its index; null if it is an open one that has not turned up yet.</returns>
    /// <exception cref="SettingException">There is no such condition.</exception>
    public int? ConditionOf(string name, string setting)
    {
        for (var i = 0; i < Conditions.Count; i++)
        {
            if (Conditions[i] == name)
                return i;
        }

        return HasOpenConditions
            ? null
            : throw new SettingException(setting, $"there is no condition '{name}'. {Spelling.Hint(name, Conditions)}");
    }
}
