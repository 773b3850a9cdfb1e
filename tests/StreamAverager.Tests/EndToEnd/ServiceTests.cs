using System.Net.Sockets;
using System.Text;

namespace StreamAverager.Tests;

public class ServiceTests
{
    [Test]
    public async Task A_service_says_when_it_is_ready_and_keeps_its_earlier_output()
    {
        if (!OperatingSystem.IsLinux())
            Assert.Ignore("systemd is for Linux.");
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(folder["notify"]));
        folder.Write("graph.yaml", TestGraph.Yaml(MuseTests.Plain));
        Array.ForEach(["erp.csv", "erp.json", "erp-1.json"], file => folder.Write(file, file));

        string[] start = [Child.Assembly, "run", "graph.yaml", "--service"];
        using var node = new Child(folder, network, Child.Dotnet, start, ("NOTIFY_SOCKET", folder["notify"]));
        var message = new byte[100];
        var length = await systemd.ReceiveAsync(message).WaitAsync(Wait.Patience);
        node.Signal("TERM");

        Assert.That(Encoding.UTF8.GetString(message, 0, length), Is.EqualTo("READY=1"));
        Assert.That(await node.ExitCodeAsync(), Is.Zero, node.Error);
        Assert.That(
            new[] { "erp-2.csv", "erp-2.json" }.Select(file => File.ReadAllText(folder[file])),
            Is.EqualTo(new[] { "erp.csv", "erp.json" }));
    }
}
