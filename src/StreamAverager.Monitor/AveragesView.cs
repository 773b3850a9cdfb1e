using System.Text.Json.Serialization;

namespace StreamAverager.Monitor;

/// <summary>Averages as the API gives them and the plots take them. It shares the arrays of its set.</summary>
internal sealed record AveragesView(
    string Name,
    string Unit,
    AxisView Axis,
    IReadOnlyList<string> Channels,
    Averaging? Averaging,
    Montage Montage,
    IReadOnlyList<ConditionView> Conditions)
{
    public static AveragesView Of(string name, ErpSet set, Montage montage) => set.Axis.Grid is { } grid
        ? MapsView.Of(name, set, grid, montage)
        : OfWaves(name, set, montage);

    private static AveragesView OfWaves(string name, ErpSet set, Montage montage) => new(
        name,
        set.Unit,
        new AxisView(set.Axis.Name, set.Axis.Unit, set.Axis.Points, set.Axis.Labels),
        set.Channels,
        set.Averaging,
        montage,
        [.. set.Conditions.Select(condition => ConditionView.Of(condition, set.Channels.Count))]);

    /// <summary>The same with only the channels at these indices.</summary>
    public AveragesView Only(IReadOnlyList<int> channels)
    {
        return this with
        {
            Channels = Pick(Channels)!,
            Montage = Montage with { Positions = Pick(Montage.Positions)! },
            Conditions = [.. Conditions.Select(c =>
                c with { Mean = Pick(c.Mean), Se = Pick(c.Se), CiLow = Pick(c.CiLow), CiUp = Pick(c.CiUp), Itc = Pick(c.Itc) })],
        };

        T[]? Pick<T>(IReadOnlyList<T>? all) => all is null ? null : [.. channels.Select(channel => all[channel])];
    }
}

internal sealed record AxisView(string Name, string Unit, IReadOnlyList<double> Points, IReadOnlyList<string> Labels)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<double>? Frequencies { get; init; }

    /// <summary>For each frequency of maps, the first and last time that no edge spoils.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<double[]>? Unspoilt { get; init; }
}

/// <summary>One condition, with a series for each channel; null where there is no epoch yet, or no interval.</summary>
internal sealed record ConditionView(string Name, long N, int? Sets, Series[]? Mean, Series[]? Se, Series[]? CiLow, Series[]? CiUp)
{
    /// <summary>The coherence of maps, whose power is the mean.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Series[]? Itc { get; init; }

    public static ConditionView Of(ErpCondition condition, int channels) => new(
        condition.Name,
        condition.Count,
        condition.Sets,
        Series.ColumnsOf(condition.Mean, channels),
        Series.ColumnsOf(condition.Error, channels),
        Series.ColumnsOf(condition.Low, channels),
        Series.ColumnsOf(condition.Up, channels));
}
