namespace StreamAverager.Monitor;

/// <summary>The files of the Web folder, and plotly.js, which are built into the assembly.</summary>
internal static class Assets
{
    /// <summary>Null if there is no such file.</summary>
    public static Stream? Open(string name) => name is "" ? null : typeof(Assets).Assembly.GetManifestResourceStream(name);

    public static string Read(string name)
    {
        using var reader = new StreamReader(Open(name) ?? throw new ArgumentException($"There is no asset {name}.", nameof(name)));
        return reader.ReadToEnd();
    }

    public static string TypeOf(string name) => Path.GetExtension(name) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".css" => "text/css; charset=utf-8",
        _ => "text/javascript; charset=utf-8",
    };
}
