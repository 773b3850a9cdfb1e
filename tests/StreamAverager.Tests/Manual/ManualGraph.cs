using System.Text.RegularExpressions;

namespace StreamAverager.Tests;

/// <summary>Runs a page's block of YAML on a recording with the channels and codes that the manual names.</summary>
internal static class ManualGraph
{
    private static readonly string[] Electrodes = ["Fp1", "F7", "Fz", "F8", "T7", "Cz", "T8", "P3", "Pz", "P4", "Oz", "M2", "EOG1"];
    private static readonly string[] Codes = ["1", "2", "11", "target/left/red", "1", "2", "33285", "33025"];

    /// <summary>A whole graph is also saved as the reader's graph.yaml. Single boxes are run within the README's graph.</summary>
    public static async Task RunAsync(string yaml, StudyFolder readers)
    {
        using var folder = new TempFolder();
        var log = new TestLog();
        var graph = yaml.StartsWith("version:", StringComparison.Ordinal)
            ? readers.Write("graph.yaml", yaml)
            : folder.Write("graph.yaml", Complete(yaml));
        var recording = folder.Write("raw.csv", Recording(hasCues: yaml.Contains("[cue]"), hasPhotodiode: yaml.Contains("Photo")));

        await using var node = await NodeHost.StartAsync(
            NodeOptions.Load(graph) with { Input = recording, Folder = folder.Root, Log = log.Logger });
        var status = await node.RunAsync();

        Assert.That(status.Boxes.Select(box => box.Failure), Is.All.Null);
        Assert.That(log.Warnings, Is.Empty);
        Assert.That(status.Boxes.Where(box => box.Inputs.Any(input => input.Count == 0)).Select(box => box.Name), Is.Empty, "Idle boxes");
        foreach (var account in status.Accounts)
            Assert.That(account.Conditions.Where(name => account.Count(Outcome.Arrived, name) == 0), Is.Empty, "Conditions without epochs");
    }

    private static string Complete(string part)
    {
        var boxes = part.StartsWith("conditions:", StringComparison.Ordinal)
            ? $"epochs:\ntype: epoch\ninput: band\nmarkers: markers\n{part.TrimEnd()}".Replace("\n", "\n  ")
            : part;
        var replaced = Regex.Matches(boxes, @"^\w+:", RegexOptions.Multiline).Select(name => name.Value).ToList();
        var kept = ManualPage.FirstGraph.Split('\n')[2..].Select(line => line.Trim()).Where(line => !replaced.Contains(line.Split(' ')[0]));
        return TestGraph.Yaml(string.Join('\n', kept) + '\n' + boxes);
    }

    /// <summary>Noise at 100 Hz, with a code each second. A cue may come before it, and a flash and a response after.</summary>
    private static string Recording(bool hasCues, bool hasPhotodiode)
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 12_000).Select(i =>
        {
            var marker = (i % 100, hasCues) switch
            {
                (0, true) => "cue",
                (60, _) => Codes[i / 100 % Codes.Length],
                (90, true) => "correct",
                _ => "",
            };
            var eeg = random.Normals(Electrodes.Length, deviation: 5).Select(value => Invariant($"{value:0.##}"));
            var light = !hasPhotodiode ? "" : i % 100 is >= 62 and < 72 ? ",3000" : ",0";
            return Invariant($"{i / 100.0},{marker},{string.Join(',', eeg)}{light}");
        });
        return string.Join('\n', rows.Prepend($"time,marker,{string.Join(',', Electrodes)}{(hasPhotodiode ? ",Photo" : "")}")) + '\n';
    }
}
