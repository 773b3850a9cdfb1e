using System.ComponentModel;
using System.Diagnostics;

namespace StreamAverager.Tests;

/// <summary>The reference liblsl, for the tests that run when <c>LSL_LIB</c> names it.</summary>
internal static class Liblsl
{
    private static readonly Lazy<bool> HasMne = new(() =>
    {
        try
        {
            using var python = Process.Start(new ProcessStartInfo(Script("")[0], ["-c", "import mne"]) { RedirectStandardError = true })!;
            python.WaitForExit();
            return python.ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    });

    /// <summary>Where scripts find the Python wrapper of liblsl.</summary>
    public static (string, string) PythonPath => ("PYTHONPATH", Places.Shared("tools"));

    public static void Require()
    {
        if (Environment.GetEnvironmentVariable("LSL_LIB") is not { Length: > 0 })
            Places.Missing("Set LSL_LIB to the reference liblsl to run this test.");
    }

    public static void RequireMne()
    {
        if (!HasMne.Value)
            Places.Missing("Set PYTHON to an interpreter that has MNE-Python to run this test.");
    }

    /// <summary>The command that runs a script. <c>PYTHON</c> may name an interpreter that has NumPy.</summary>
    public static string[] Script(string script) =>
    [
        Environment.GetEnvironmentVariable("PYTHON") ?? (File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python"),
        "-B",
        Path.Combine(AppContext.BaseDirectory, script),
    ];

    public static Child RunScript(TempFolder folder, TestNetwork network, string script, params string[] arguments) =>
        new(folder, network, Script(script)[0], [.. Script(script)[1..], .. arguments], PythonPath);
}
