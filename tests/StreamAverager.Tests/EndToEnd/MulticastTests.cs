using System.Diagnostics;
using System.Text.Json;

namespace StreamAverager.Tests;

/// <summary>Default settings, against liblsl, between two network namespaces that are joined only to each other.</summary>
public class MulticastTests
{
    private const string Graph = TestGraph.Sources + """
        cut: { type: epoch, input: eeg, markers: markers, start: 0, end: 0.1 }
        out: { type: lsl-outlet, input: cut, name: ERP, layout: flat }
        table: { type: csv-writer, input: cut, path: epochs.csv }
        """;

    [TestCase(2, TestName = "Each_side_finds_the_other_and_a_short_cut_of_the_link_loses_nothing")]
    [TestCase(16, TestName = "A_cut_that_ends_the_connections_loses_only_the_epochs_in_the_gap")]
    public async Task Across_a_link(int cutSeconds)
    {
        Liblsl.Require();
        if (!OperatingSystem.IsLinux() || !Environment.IsPrivilegedProcess)
            Places.Missing("Network namespaces for the liblsl peer need Linux and root.");

        using var folder = new TempFolder();
        using var network = new TestNetwork();
        using var pair = new NamespacePair();
        folder.Write("graph.yaml", TestGraph.Yaml(Graph));
        using var node = new Child(
            folder, network, "ip", [.. NamespacePair.Enter(pair.Left), Child.Dotnet, Child.Assembly, "run", "graph.yaml"]);
        using var peer = new Child(
            folder, network, "ip", [.. NamespacePair.Enter(pair.Right), .. Liblsl.Script("EndToEnd/multicast_peer.py"), "veth",
                Invariant($"{cutSeconds}")], Liblsl.PythonPath);
        Assert.That(await peer.ExitCodeAsync(), Is.Zero, peer.Error + node.Error);
        node.Signal("TERM");
        Assert.That(await node.ExitCodeAsync(), Is.Zero);

        var report = JsonSerializer.Deserialize<Report>(peer.Out, JsonSerializerOptions.Web)!;
        var cut = Csv.Read(folder["epochs.csv"]).Where(row => row["time"] == "0").Select(row => row.Number("signal") / 50).ToList();
        var lost = report.Sent.Except(cut).ToList();
        TestContext.Out.WriteLine($"Down from trial {report.Down} to {report.Up}. Lost: {string.Join(' ', lost)}\n{node.Error}{node.Out}");
        Assert.That(report.Back, Is.Not.Empty.And.SubsetOf(cut));
        Assert.That(cut, Is.Unique.And.SubsetOf(report.Sent));
        // Trials come twice a second, and finding the streams again may take three seconds.
        Assert.That(lost, cutSeconds < 5 ? Is.Empty : Is.All.InRange(report.Down, report.Up + 6));
    }

    [TestCase("[lab]\nKnownPeers = {ABSENT, 198.51.100.2}\n[multicast]\nResolveScope = machine", TestName = "Absent_peers_hide_no_other")]
    [TestCase("", TestName = "Queries_leave_from_every_address_of_a_card")]
    [TestCase("[multicast]\nInterfaces = {198.51.100.1}", TestName = "Queries_leave_from_the_address_that_is_named")]
    public async Task On_a_second_subnet(string config)
    {
        if (!OperatingSystem.IsLinux() || !Environment.IsPrivilegedProcess)
            Places.Missing("Network namespaces need Linux and root.");

        using var folder = new TempFolder();
        using var network = new TestNetwork();
        using var pair = new NamespacePair();
        pair.MoveRightToSecondSubnet();
        var absent = string.Join(", ", Enumerable.Range(10, 24).Select(host => Invariant($"192.0.2.{host}")));
        var file = folder.Write("left.cfg", config.Replace("ABSENT", absent, StringComparison.Ordinal) + "\n[ports]\nIPv6 = disable");
        using var sender = new Child(folder, network, "ip", [.. NamespacePair.Enter(pair.Right), Child.Dotnet, Child.Assembly, "simulate"]);

        await Wait.Until(async () =>
        {
            using var asker = new Child(
                folder, network, "ip", [.. NamespacePair.Enter(pair.Left), $"LSLAPICFG={file}", Child.Dotnet, Child.Assembly, "streams"]);
            return await asker.ExitCodeAsync() == 0 && asker.Out.Contains("type EEG", StringComparison.Ordinal);
        });
    }

    private sealed record Report(double[] Sent, double[] Back, double Down, double Up);

    private sealed class NamespacePair : IDisposable
    {
        public NamespacePair()
        {
            Ip($"netns add {Left}");
            Ip($"netns add {Right}");
            Ip($"link add veth netns {Left} type veth peer name veth netns {Right}");
            foreach (var (name, host) in new[] { (Left, "1"), (Right, "2") })
            {
                Ip($"-n {name} address add 192.0.2.{host}/24 dev veth");
                Ip($"-n {name} link set veth up");
                Ip($"-n {name} link set lo up");
            }
        }

        public string Left { get; } = $"streamavg-{Guid.NewGuid():N}";

        public string Right { get; } = $"streamavg-{Guid.NewGuid():N}";

        /// <summary>The arguments of <c>ip</c> that run a command in a namespace, with LSL's default settings.</summary>
        public static string[] Enter(string name) => ["netns", "exec", name, "env", "-u", "LSLAPICFG"];

        public void MoveRightToSecondSubnet()
        {
            Ip($"-n {Left} address add 198.51.100.1/24 dev veth");
            Ip($"-n {Right} address delete 192.0.2.2/24 dev veth");
            Ip($"-n {Right} address add 198.51.100.2/24 dev veth");
        }

        public void Dispose()
        {
            Ip($"netns delete {Left}");
            Ip($"netns delete {Right}");
        }

        private static void Ip(string arguments)
        {
            using var ip = Process.Start("ip", arguments);
            ip.WaitForExit();
            Assert.That(ip.ExitCode, Is.Zero, arguments);
        }
    }
}
