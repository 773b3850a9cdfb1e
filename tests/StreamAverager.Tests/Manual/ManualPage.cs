using System.Text.RegularExpressions;

namespace StreamAverager.Tests;

/// <summary>A command line or a block of YAML, as a page has it.</summary>
internal sealed partial record ManualStep(string Text, bool IsGraph)
{
    /// <summary>A command's words as a shell parts them, up to a comment or an ampersand.</summary>
    public string[] Words => [.. Word.Matches(Text)
        .TakeWhile(match => match.Value is not ("#" or "&"))
        .Select(match => match.Groups["word"].Value)];

    [GeneratedRegex("""
        "(?<word>[^"]*)"|'(?<word>[^']*)'|(?<word>\S+)
        """)]
    private static partial Regex Word { get; }
}

/// <summary>Reads the README and the pages under docs, by their paths in the repository.</summary>
internal static partial class ManualPage
{
    public static IEnumerable<string> All => Directory.GetFiles(Path.Combine(Places.Repository, "docs"), "*.md")
        .Select(page => $"docs/{Path.GetFileName(page)}").Append("README.md");

    /// <summary>The README, and the pages that its table lists for these tasks.</summary>
    public static IEnumerable<string> For(params string[] tasks) => tasks
        .Select(task => Read("README.md").Split('\n').Single(line => line.StartsWith($"| {task} |", StringComparison.Ordinal)))
        .SelectMany(row => Regex.Matches(row, @"docs/[\w-]+\.md"), (_, page) => page.Value)
        .Prepend("README.md");

    public static string FirstGraph => Steps("README.md").First(step => step.IsGraph).Text;

    [GeneratedRegex(@"^```(?<language>\w*)\n(?<body>(?s:.*?))^```$|^    (?<body>\S.*)$", RegexOptions.Multiline)]
    private static partial Regex Block { get; }

    public static string Read(string page) => File.ReadAllText(Path.Combine(Places.Repository, page)).ReplaceLineEndings("\n");

    /// <summary>In the page's order. Code is taken for commands unless its fence names a language that is no shell.</summary>
    public static IEnumerable<ManualStep> Steps(string page) => Block.Matches(Read(page)).SelectMany(block =>
        (block.Groups["language"].Value, block.Groups["body"].Value) switch
        {
            ("yaml", var graph) => [new ManualStep(graph, IsGraph: true)],
            ("text" or "ini" or "python" or "matlab" or "csharp", _) => [],
            (_, var lines) => lines.Split('\n').Where(line => line is not ("" or ['#', ..])).Select(line => new ManualStep(line, false)),
        });
}
