using System.Text.Json;

namespace StreamAverager.Formats;

/// <summary>Helps a message point from a wrong name to the right one.</summary>
public static class Spelling
{
    private const int MostListed = 40;

    /// <summary>A sentence that offers the nearest name, or lists them all when none is near.</summary>
    public static string Hint(string wrong, IEnumerable<string> names) =>
        Nearest(wrong, names) is { } nearest ? $"Did you mean '{nearest}'?" : $"Choose from: {List(names)}.";

    /// <summary>The name that was most likely meant; null if none is near.</summary>
    public static string? Nearest(string wrong, IEnumerable<string> names) => wrong.Length > 100 ? null : names
        .Where(name => name.Length <= 100)
        .Select(name => (Name: name, Distance: Distance(wrong.ToLowerInvariant(), name.ToLowerInvariant())))
        .Where(near => near.Distance <= Math.Max(1, Math.Max(wrong.Length, near.Name.Length) * 2 / 5))
        .OrderBy(near => near.Distance)
        .Select(near => near.Name)
        .FirstOrDefault();

    /// <summary>A label in Unicode's composed form, so that two which look alike are equal.</summary>
    public static string Composed(string label) => Composition.Of(label);

    /// <summary>A C# name or enum value as graphs spell it.</summary>
    public static string Snake(object name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name.ToString()!);

    /// <summary>The names with commas between, cut short when there are many.</summary>
    public static string List(IEnumerable<string> names)
    {
        var all = names.ToList();
        return string.Join(", ", all.Take(MostListed)) + (all.Count > MostListed ? Invariant($" and {all.Count - MostListed} more") : "");
    }

    /// <summary>Names that tell channels, or conditions, apart. One that is missing or taken gets its number.</summary>
    internal static string[] Distinct(string[] given, int count, string prefix)
    {
        var (names, taken) = (new string[count], new HashSet<string>());
        for (var i = 0; i < count; i++)
        {
            names[i] = given.ElementAtOrDefault(i)?.Trim() is { Length: > 0 } name ? Composed(name) : Invariant($"{prefix}{i + 1}");
            while (!taken.Add(names[i]))
                names[i] += Invariant($"-{i + 1}");
        }

        return names;
    }

    // Edits between two words, where swapping neighbours is one edit.
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[a.Length, b.Length];
    }
}
