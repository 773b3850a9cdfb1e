namespace StreamAverager.Cli;

/// <summary>The graphs of <c>configs/</c>, which are built into the program.</summary>
internal static class Examples
{
    private const string Folder = "configs/", Extension = ".yaml";

    public static IEnumerable<string> Names => typeof(Examples).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
        .Select(name => name[Folder.Length..^Extension.Length])
        .Order(StringComparer.Ordinal);

    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Examples).Assembly.GetManifestResourceStream(Folder + name + Extension)
            ?? throw new InputException($"There is no example '{name}'. {Spelling.Hint(name, Names)}"));
        return reader.ReadToEnd();
    }
}
