using System.Text.RegularExpressions;
using StreamAverager.Boxes;
using static StreamAverager.Tests.ManualPage;

namespace StreamAverager.Tests;

/// <summary>The manual's links, options and generated files are those of the program.</summary>
public partial class ManualTests
{
    private static IEnumerable<string> Pages => All;

    [GeneratedRegex(@"\]\((?!http)(?<file>[^)#]*)#?(?<anchor>[^)]*)\)")]
    private static partial Regex Link { get; }

    [TestCaseSource(nameof(Pages))]
    public void Its_links_lead_somewhere(string page)
    {
        foreach (Match link in Link.Matches(Read(page)))
        {
            var target = link.Groups["file"].Value is { Length: > 0 } file ? Path.Combine(Path.GetDirectoryName(page)!, file) : page;
            Assert.That(Path.Exists(Path.Combine(Places.Repository, target)), link.Value);
            if (link.Groups["anchor"].Value is { Length: > 0 } anchor)
                Assert.That(Anchors(target), Does.Contain(anchor), link.Value);
        }

        Assert.That(Read("README.md"), page == "README.md" ? Is.Not.Empty : Does.Contain($"({page})"), "The README lists every page.");
    }

    // The pages for looking up and extending are not followed, so their commands are at least parsed.
    [TestCaseSource(nameof(Pages))]
    public void Its_commands_exist_with_their_options(string page)
    {
        var root = Cli.App.Build(new Cli.Terminal(TextWriter.Null, TextWriter.Null));
        var calls = Steps(page).Select(step => step.Words.TakeWhile(word => word is not ">").ToArray())
            .Where(words => words is ["streamavg", ..] && !words.Any(word => word.StartsWith('$')));

        Assert.That(calls.SelectMany(words => root.Parse(words[1..]).Errors, (_, error) => error.Message), Is.Empty);
    }

    [TestCase("--markdown", "docs/boxes.md")]
    [TestCase("--schema", "docs/graph.schema.json")]
    public async Task A_generated_file_is_not_stale(string option, string file) =>
        Assert.That((await Call.RunAsync("boxes", option)).Out, Is.EqualTo(Read(file)), $"Run 'streamavg boxes {option} > {file}'.");

    [Test]
    public void Every_setting_is_described_in_a_sentence() =>
        Assert.That(
            BuiltInBoxes.Catalog.Types.SelectMany(type => type.Settings).Select(setting => setting.Description), Is.All.EndsWith("."));

    /// <summary>The names that GitHub gives a page's headings.</summary>
    private static IEnumerable<string> Anchors(string page) => Regex.Matches(Read(page), "^#+ (.+)$", RegexOptions.Multiline)
        .Select(heading => Regex.Replace(heading.Groups[1].Value, @"[^\w -]", "").Replace(' ', '-').ToLowerInvariant());
}
