namespace StreamAverager.Tests;

/// <summary>The reference liblsl, for the tests that run when <c>LSL_LIB</c> names it.</summary>
internal static class Liblsl
{
    /// <summary>Where scripts find the Python wrapper of liblsl.</summary>
    public static (string, string) PythonPath => ("PYTHONPATH", Places.Shared("tools"));

    public static void Require()
    {
        if (Environment.GetEnvironmentVariable("LSL_LIB") is not { Length: > 0 })
            Assert.Ignore("Set LSL_LIB to the reference liblsl to run this test.");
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
