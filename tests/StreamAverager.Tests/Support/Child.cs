using System.Collections.Concurrent;
using System.Diagnostics;

namespace StreamAverager.Tests;

/// <summary>Another process, kept to a test's folder and network.</summary>
internal sealed class Child : IDisposable
{
    private readonly ConcurrentQueue<string> _out = new(), _error = new();
    private readonly Process _process;

    public Child(
        TempFolder folder,
        TestNetwork network, string program, IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        // A shell's background job ignores Ctrl-C, and so would the children of tests that run as one.
        var start = OperatingSystem.IsLinux()
            ? new ProcessStartInfo("env", ["--default-signal=INT", program, .. arguments])
            : new ProcessStartInfo(program, arguments);
        (start.WorkingDirectory, start.RedirectStandardOutput, start.RedirectStandardError) = (folder.Root, true, true);
        start.Environment["LSLAPICFG"] = File.Exists(folder["test.cfg"])
            ? folder["test.cfg"]
            : folder.Write("test.cfg", network.ConfigText);
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => _out.Enqueue(line.Data ?? "");
        _process.ErrorDataReceived += (_, line) => _error.Enqueue(line.Data ?? "");
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public static string Dotnet => Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    public static string Assembly => Path.Combine(AppContext.BaseDirectory, "streamavg.dll");

    public int Id => _process.Id;

    public string Out => string.Join('\n', _out);

    public string Error => string.Join('\n', _error);

    public TimeSpan CpuTime
    {
        get
        {
            _process.Refresh();
            return _process.TotalProcessorTime;
        }
    }

    /// <summary>The built command.</summary>
    public static Child Streamavg(TempFolder folder, TestNetwork network, params string[] arguments) =>
        new(folder, network, Dotnet, [Assembly, .. arguments]);

    public async Task<int> ExitCodeAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(2 * Wait.Patience);
        return _process.ExitCode;
    }

    public void Signal(string name)
    {
        if (OperatingSystem.IsWindows())
            Assert.Ignore("Windows has no way to send a signal to one process.");
        using var kill = Process.Start("sh", ["-c", Invariant($"kill -{name} {_process.Id}")]);
        kill.WaitForExit();
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}
