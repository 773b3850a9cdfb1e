using System.Diagnostics;
using System.Text.RegularExpressions;
using StreamAverager.Lsl;

namespace Benchmarks;

/// <summary>A node that filters, cuts one-second epochs and publishes their average, in a process of its own on loopback.</summary>
internal sealed partial class NodeProcess : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("streamavg-bench-").FullName;
    private readonly Process _process;

    public NodeProcess(string streamavg, string interval, params string[] options)
    {
        var config = Path.Combine(_folder, "lsl_api.cfg");
        File.WriteAllText(
            config,
            $"[ports]\nIPv6=disable\n[multicast]\nResolveScope=machine\nListenAddress=127.0.0.1\n[lab]\nSessionID={Guid.NewGuid()}");
        File.WriteAllText(Path.Combine(_folder, "graph.yaml"), $$"""
            boxes:
              eeg: { type: lsl-inlet }
              markers: { type: lsl-markers }
              band: { type: filter, input: eeg, highpass: 1, lowpass: 30 }
              epochs: { type: epoch, input: band, markers: markers }
              baseline: { type: baseline, input: epochs }
              erp: { type: average, input: baseline, mode: cumulative, interval: {{interval}} }
              out: { type: lsl-outlet, input: erp, name: ERP }
            """);
        Lsl = new ManagedLsl(LslConfig.Load(config));

        // The duration ends a node that this program has left behind.
        _process = Process.Start(new ProcessStartInfo(streamavg, ["run", "graph.yaml", "--duration", "1800", .. options])
        {
            WorkingDirectory = _folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LSLAPICFG"] = config },
        })!;
        _process.BeginErrorReadLine();
    }

    public ILsl Lsl { get; }

    public double CpuSeconds => Now.TotalProcessorTime.TotalSeconds;

    public double Megabytes => Now.WorkingSet64 / 1048576.0;

    [GeneratedRegex(@"(\d+) markers received = (\d+) unmatched \+ (\d+) waiting \+ (\d+) dropped \+ (\d+) rejected \+ (\d+) averaged")]
    private static partial Regex Account { get; }

    private Process Now
    {
        get
        {
            _process.Refresh();
            return _process;
        }
    }

    public async Task<IInlet> SubscribeAsync()
    {
        while (!_process.HasExited)
        {
            if (await Lsl.ResolveAsync(new StreamQuery("ERP"), TimeSpan.FromMilliseconds(100)) is [var stream, ..])
                return await Lsl.OpenInletAsync(stream);
        }

        throw new InvalidOperationException("The node has ended.");
    }

    /// <summary>Stops the node, and returns its account: received, unmatched, waiting, dropped, rejected and averaged.</summary>
    public async Task<long[]> StopAsync()
    {
        using var kill = Process.Start("sh", ["-c", $"kill {_process.Id}"]);
        var summary = await _process.StandardOutput.ReadToEndAsync();
        Console.Error.Write(summary);
        return [.. Account.Match(summary).Groups.Values.Skip(1).Select(count => long.Parse(count.Value, provider: null))];
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        Directory.Delete(_folder, recursive: true);
    }
}
