namespace StreamAverager.Hosting;

/// <summary>The graphs of <c>configs/</c>, which are built into the program.</summary>
public static class Examples
{
    private const string Folder = "configs/", Extension = ".yaml";

    /// <summary>In alphabetical order.</summary>
    public static IEnumerable<string> Names => typeof(Examples).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
        .Select(name => name[Folder.Length..^Extension.Length])
        .Order(StringComparer.Ordinal);

    /// <summary>The text of one.</summary>
    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Examples).Assembly.GetManifestResourceStream(Folder + name + Extension)
            ?? throw new InputException($"There is no example '{name}'. {Spelling.Hint(name, Names)}"));
        return reader.ReadToEnd();
    }
}
