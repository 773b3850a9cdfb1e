using System.Text.RegularExpressions;

namespace StreamAverager.OpenVibe;

/// <summary>The files that came with a scenario. A scenario may be anyone's, so no path out of its folder is followed.</summary>
internal sealed partial class ScenarioFolder(string scenario)
{
    private readonly string _root = Path.GetDirectoryName(Path.GetFullPath(scenario))!;

    [GeneratedRegex(@"^\$\{(?:Player_ScenarioDirectory|__volatile_ScenarioDir)\}[/\\]*", RegexOptions.IgnoreCase)]
    private static partial Regex OwnFolder { get; }

    /// <summary>The path of the file that a setting names; null if it is not there.</summary>
    public string? Find(string setting)
    {
        var relative = OwnFolder.Replace(setting, "").Replace('\\', '/');
        if (relative.Length > 1000 || relative.Split('/').Contains(".."))
            return null;

        // A pipe or a device has no length.
        var file = new FileInfo(Path.Combine(_root, relative));
        return file.FullName.StartsWith(Path.TrimEndingDirectorySeparator(_root) + Path.DirectorySeparatorChar, StringComparison.Ordinal)
            && file is { Exists: true, Length: > 0, LinkTarget: null } ? file.FullName : null;
    }
}
