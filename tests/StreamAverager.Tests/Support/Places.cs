namespace StreamAverager.Tests;

/// <summary>Files outside the test assembly.</summary>
internal static class Places
{
    public static string Repository { get; } = FindRepository();

    /// <summary>A path in the reference data beside the repository. Without that the test is skipped, or in CI fails.</summary>
    public static string Shared(string relative)
    {
        var root = Path.GetFullPath(Path.Combine(Repository, "..", "shared"));
        if (!Directory.Exists(root))
            Missing("The reference data is not in ../shared.");
        return Path.Combine(root, relative);
    }

    /// <summary>Skips the test for want of something that CI must have.</summary>
    public static void Missing(string reason)
    {
        if (Environment.GetEnvironmentVariable("CI") is { Length: > 0 })
            Assert.Fail(reason);
        Assert.Ignore(reason);
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "StreamAverager.sln")))
            folder = folder.Parent!;
        return folder.FullName;
    }
}

internal sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("streamavg-test-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
