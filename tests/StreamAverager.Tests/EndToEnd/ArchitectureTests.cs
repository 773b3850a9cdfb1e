using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace StreamAverager.Tests;

/// <summary>The walls are those of the table in docs/architecture.md.</summary>
public class ArchitectureTests
{
    private static readonly string Source = Path.Combine(Places.Repository, "src");

    private static IEnumerable<string> Projects => Directory.GetDirectories(Source).Select(folder => folder.Split('.')[^1]);

    [TestCaseSource(nameof(Projects))]
    public void A_project_reaches_only_what_the_page_allows(string project)
    {
        var page = File.ReadAllText(Path.Combine(Places.Repository, "docs", "architecture.md"));
        var row = Regex.Match(page, $@"^\| `{project}` \|.*\|(?<allowed>.*)\|", RegexOptions.Multiline);

        Assert.That(row.Success, "The page has no row for it.");
        Assert.That(Reach(project).Distinct(), Is.SubsetOf(Regex.Matches(row.Groups["allowed"].Value, @"\w+").Select(word => word.Value)));
    }

    [TestCaseSource(nameof(Projects))]
    public void Only_the_tests_see_its_internals(string project) => Assert.That(
        Assembly.Load(project is "Cli" ? "streamavg" : $"StreamAverager.{project}").GetCustomAttributes<InternalsVisibleToAttribute>()
            .Select(attribute => attribute.AssemblyName),
        Is.SubsetOf(new[] { "StreamAverager.Tests", "Benchmarks" }));

    private static IEnumerable<string> Reach(string project) =>
        XElement.Load(Path.Combine(Source, $"StreamAverager.{project}", $"StreamAverager.{project}.csproj")).Descendants("ProjectReference")
            .Select(reference => reference.Attribute("Include")!.Value.Split('.')[^2])
            .SelectMany(other => Reach(other).Append(other));
}
