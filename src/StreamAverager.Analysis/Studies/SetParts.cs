using StreamAverager.Formats;
using StreamAverager.Lsl;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>Finds the conditions, channels and times of a set by what a user calls them.</summary>
internal static class SetParts
{
    /// <summary>Whether a label may be that of an electrode on the scalp, and not of a trigger, the eyes or another sensor.</summary>
    public static bool IsScalp(string label) =>
        new ChannelInfo(label, Units.Microvolts) is var channel && channel.IsElectrode() && !channel.IsEog();

    public static ErpCondition? Find(this ErpSet set, string condition) =>
        ErpMatching.Order([.. set.Conditions.Select(each => each.Name)], [condition.Trim()]) is [>= 0 and var at]
            ? set.Conditions[at]
            : null;

    /// <summary>
    /// The same, or else the only condition all of whose events have that tag, as "stimulus/target/1 + stimulus/target/2".
    /// </summary>
    public static ErpCondition? Meant(this ErpSet set, string condition) =>
        set.Find(condition)
            ?? (set.Conditions.Where(each => TagsOf(each.Name).Contains(condition.Trim())).ToList() is [var only] ? only : null);

    /// <summary>The one that is meant, if it has an average.</summary>
    public static ErpCondition? AverageOf(this ErpSet set, string condition) =>
        set.Meant(condition) is { IsNull: false } found ? found : null;

    /// <exception cref="InputException">No set has the condition.</exception>
    public static void Require(this IReadOnlyList<ErpSet> sets, string condition, string option, string advice = "")
    {
        var known = sets.SelectMany(set => set.Conditions, (_, each) => each.Name)
            .SelectMany(name => TagsOf(name).Where(tag => sets[0].Meant(tag)?.Name == name).DefaultIfEmpty(name))
            .Select(name => name.Length > 60 ? name[..59] + '…' : name)
            .Distinct();
        if (sets.All(set => set.Meant(condition) is null))
            throw new InputException($"{option}: there is no condition '{condition}'. {Spelling.Hint(condition, known)}{advice}");
    }

    /// <summary>The sets that have no average of a condition, in words; empty if there are none.</summary>
    public static string Lacking(this IEnumerable<ErpSet> sets, string condition) =>
        Spelling.List(sets.Where(set => set.AverageOf(condition) is null).Select(set => set.Source));

    /// <exception cref="InputException">The set lacks one.</exception>
    public static int[] ColumnsOf(this ErpSet set, IEnumerable<string> channels)
    {
        string[] wanted = [.. channels.Distinct()];
        var columns = ErpMatching.Order(set.Channels, wanted);
        return Array.IndexOf(columns, -1) is >= 0 and var lacking
            ? throw new InputException($"{set.Source} has no channel '{wanted[lacking]}'. {Spelling.Hint(wanted[lacking], set.Channels)}")
            : [.. columns.Distinct()];
    }

    /// <summary>The set with just these channels, and NaN for those that it lacks.</summary>
    public static ErpSet WithChannels(this ErpSet set, IReadOnlyList<string> channels)
    {
        var order = ErpMatching.Order(set.Channels, channels);
        var conditions = order.SequenceEqual(Enumerable.Range(0, set.Channels.Count))
            ? set.Conditions
            : [.. set.Conditions.Select(condition => condition.WithColumns(order, set.Channels.Count))];
        return set with { Channels = channels, Conditions = conditions };
    }

    /// <summary>An average of <paramref name="width"/> channels with some of them, in a new order.</summary>
    public static ErpCondition WithColumns(this ErpCondition average, int[] order, int width)
    {
        return average with
        {
            Mean = Copy(average.Mean),
            Error = Copy(average.Error),
            Low = Copy(average.Low),
            Up = Copy(average.Up),
            Quality = [.. average.Quality.Select(measure => measure with { Values = Copy(measure.Values) })],
        };

        double[] Copy(double[] matrix)
        {
            var copy = new double[matrix.Length / width * order.Length];
            ErpMatching.Reorder(matrix, order, copy);
            return copy;
        }
    }

    /// <summary>The set with just some channels that a user chose.</summary>
    /// <exception cref="InputException">It lacks one.</exception>
    public static ErpSet Only(this ErpSet set, IEnumerable<string> channels) =>
        set.WithChannels(Array.ConvertAll(set.ColumnsOf(channels), column => set.Channels[column]));

    /// <summary>The rows from one time or frequency to another. A limit left out is the set's own.</summary>
    /// <exception cref="InputException">They are not within the set.</exception>
    public static Range RowsBetween(this ErpSet set, double? start, double? end)
    {
        var (axis, from, to) = (set.Axis, start ?? set.Axis.Points[0], end ?? set.Axis.Points[^1]);
        if (to < from && start is not null && end is not null)
            throw new InputException(Invariant($"--end ({to}) must not be before --start ({from})."));

        var rows = axis.Kind == AxisKind.Time && axis.Rate > 0 ? axis.RowsBetween(start, end)
            : from >= axis.Points[0] && from <= to && to <= axis.Points[^1] ? Nearest(from)..(Nearest(to) + 1)
            : null;
        return rows ?? throw new InputException(
            Invariant($"The window from {from:0.####} to {to:0.####} is not within {set.Source}, which runs from {axis}. ")
            + $"Give --start and --end in {axis.Unit}.");

        int Nearest(double point) => axis.Points.Index().MinBy(each => Math.Abs(each.Item - point)).Index;
    }

    // MNE-Python names an average by its kinds of event, each with its weight and with slashes between its tags.
    private static IEnumerable<string> TagsOf(string name) => !name.Contains('/') || name.Contains(" - ", StringComparison.Ordinal)
        ? []
        : name.Split(" + ").Select(kind => kind.Split(" \u00D7 ")[^1].Split('/').AsEnumerable()).Aggregate(Enumerable.Intersect);
}
