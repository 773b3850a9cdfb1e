using System.Text.RegularExpressions;
using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>Whether averages from two places can be combined, and how their channels line up.</summary>
public static partial class ErpMatching
{
    // Of a step. It allows for points that a spreadsheet has rounded.
    private const double PointTolerance = 0.05;
    private const double RateTolerance = 1e-3;

    // MNE names an average of several kinds of event "0.40 × a + 0.60 × b", by their shares, which differ between participants.
    [GeneratedRegex(@"(?<=^|[ (-])[0-9]+\.[0-9]+ [\u00D7*] ")]
    private static partial Regex Weight { get; }

    /// <summary>How an axis differs from the wanted one, as words to follow "has"; null if it does not.</summary>
    public static string? Difference(Axis axis, Axis wanted)
    {
        if (axis.Kind != wanted.Kind)
            return $"a {axis.Name} axis, not a {wanted.Name} axis";
        if ((axis.Grid, wanted.Grid) is ({ } grid, { } other))
        {
            return Difference(Axis.OfFrequency(grid.Frequencies), Axis.OfFrequency(other.Frequencies))
                ?? Difference(grid.Times, other.Times)
                ?? (grid.Edges is [] || other.Edges is [] || grid.Edges.SequenceEqual(other.Edges) ? null : "wavelets of other cycles");
        }

        if (axis.Kind == AxisKind.Feature)
        {
            return axis.Labels.SequenceEqual(wanted.Labels)
                ? null
                : $"the features {Spelling.List(axis.Labels)}, not {Spelling.List(wanted.Labels)}";
        }

        if (axis.Count > 1 && Math.Abs(axis.Rate - wanted.Rate) > RateTolerance * wanted.Rate)
            return Invariant($"a sampling rate of {axis.Rate:0.###} Hz, not {wanted.Rate:0.###} Hz");

        return IsSame(wanted.Points, axis.Points)
            ? null
            : Invariant($"a {axis.Name} axis of {axis.Count} points from {axis}, not {wanted.Count} from {wanted}");
    }

    /// <summary>Whether two rows of times or frequencies differ by no more than the rounding of a saved file.</summary>
    public static bool IsSame(IReadOnlyList<double> one, IReadOnlyList<double> other)
    {
        var tolerance = one.Count > 1 ? PointTolerance * (one[^1] - one[0]) / (one.Count - 1) : 1e-6;
        var isSame = one.Count == other.Count;
        for (var i = 0; isSame && i < one.Count; i++)
            isSame = Math.Abs(one[i] - other[i]) <= tolerance;
        return isSame;
    }

    /// <summary>How channels differ from the wanted ones, order aside, as words to follow "has"; null if they do not.</summary>
    public static string? Difference(IReadOnlyList<string> channels, IReadOnlyList<string> wanted)
    {
        var order = Order(channels, wanted);
        var missing = Spelling.List(wanted.Where((_, i) => order[i] < 0));
        var extra = Spelling.List(channels.Where((_, i) => !order.Contains(i)));
        return (missing, extra) switch
        {
            ("", "") => null,
            (_, "") => $"no channel {missing}",
            ("", _) => $"the extra channel {extra}",
            _ => $"channel {extra} instead of {missing}",
        };
    }

    /// <summary>Where each wanted name is, or −1. Case and MNE's weights matter only where they tell two names apart.</summary>
    public static int[] Order(IReadOnlyList<string> names, IReadOnlyList<string> wanted)
    {
        var (exact, order) = (new Dictionary<string, int>(), new int[wanted.Count]);
        for (var i = 0; i < names.Count; i++)
            exact.TryAdd(names[i], i);

        ILookup<string, string>? alike = null, alikeWanted = null;
        for (var i = 0; i < order.Length; i++)
        {
            if (exact.TryGetValue(wanted[i], out order[i]))
                continue;
            (alike, alikeWanted) = (alike ?? names.ToLookup(Fold), alikeWanted ?? wanted.ToLookup(Fold));
            order[i] = Fold(wanted[i]) is var folded && alike[folded].ToList() is [var only] && alikeWanted[folded].Count() == 1
                ? exact[only]
                : -1;
        }

        return order;

        static string Fold(string name) => InAnyOrder(Spelling.Composed(Weight.Replace(name, "")).ToUpperInvariant());

        // A score is labelled with the channels of which it is the mean, and Fz+Cz is Cz+Fz.
        static string InAnyOrder(string name) =>
            name.Split('+') is var terms && terms.Contains("") ? name : string.Join('+', terms.Order(StringComparer.Ordinal));
    }

    /// <summary>Where a name that the user gave is, by the rule of <see cref="Order"/>.</summary>
    /// <exception cref="InputException">It is not there.</exception>
    public static int Find(string kind, string name, IReadOnlyList<string> names) => Order(names, [name]) is [>= 0 and var index]
        ? index
        : throw new InputException($"There is no {kind} '{name}'. {Spelling.Hint(name, names)}");

    /// <summary>Adds to <paramref name="known"/> the names that it lacks, and tells where each of the names is in it.</summary>
    public static int[] Merge(List<string> known, IReadOnlyList<string> names)
    {
        var places = Order(known, names);
        for (var i = 0; i < places.Length; i++)
        {
            if (places[i] >= 0)
                continue;
            places[i] = known.Count;

            // One participant's weights are not the group's.
            var plain = Weight.Replace(names[i], "");
            known.Add(known.Contains(plain) || names.Count(name => Weight.Replace(name, "") == plain) > 1 ? names[i] : plain);
        }

        return places;
    }

    /// <summary>Copies a time-major matrix with its channels in the given <see cref="Order"/>, and NaN for those that it lacks.</summary>
    public static void Reorder(ReadOnlySpan<double> matrix, int[] order, Span<double> reordered)
    {
        var rows = reordered.Length / order.Length;
        for (int row = 0, width = matrix.Length / Math.Max(rows, 1); row < rows; row++)
        {
            for (var channel = 0; channel < order.Length; channel++)
                reordered[(row * order.Length) + channel] = order[channel] < 0 ? double.NaN : matrix[(row * width) + order[channel]];
        }
    }
}
