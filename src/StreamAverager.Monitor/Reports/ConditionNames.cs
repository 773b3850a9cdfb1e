using System.Text.RegularExpressions;

namespace StreamAverager.Monitor;

/// <summary>
/// MNE-Python names an average by every kind of event in it, which would fill a legend. The tags that they share say as much.
/// </summary>
internal static partial class ConditionNames
{
    [GeneratedRegex(@"([0-9.]+ \u00D7 )?(?<shared>[^\s()]+)/[^\s()]+( \+ ([0-9.]+ \u00D7 )?\k<shared>/[^\s()]+)+(?! \+ |[^\s()])")]
    private static partial Regex Events { get; }

    /// <summary>
    /// The set with "stimulus/target" for "stimulus/target/1 + stimulus/target/2", wherever that is still a name of its own.
    /// </summary>
    public static ErpSet Shorten(ErpSet set)
    {
        var uses = set.Conditions.CountBy(condition => Short(condition.Name)).ToDictionary();
        return set with
        {
            Conditions = [.. set.Conditions.Select(each => uses[Short(each.Name)] == 1 ? each with { Name = Short(each.Name) } : each)],
        };
    }

    private static string Short(string name) => name.Length is > 40 and < 5000 ? Events.Replace(name, "${shared}") : name;
}
