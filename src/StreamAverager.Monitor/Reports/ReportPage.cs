using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace StreamAverager.Monitor;

/// <summary>Writes one HTML file that holds its data and every script that draws it, and may load nothing else.</summary>
internal static partial class ReportPage
{
    [GeneratedRegex(@"(?<=^import .* from ')\./(?<name>[\w.]+)", RegexOptions.Multiline)]
    private static partial Regex Import { get; }

    /// <param name="output">Takes the page.</param>
    /// <param name="title">Its heading.</param>
    /// <param name="module">The script that builds it from the data.</param>
    /// <param name="data">Goes into the page as JSON.</param>
    public static void Write<T>(TextWriter output, string title, string module, T data)
    {
        var modules = new Dictionary<string, string>();
        Gather(module, modules);
        var importMap = JsonSerializer.Serialize(new { imports = modules });
        var hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(importMap)));
        var policy = $"default-src 'none'; script-src data: 'sha256-{hash}'; "
            + "style-src 'unsafe-inline'; img-src data: blob:; base-uri 'none'";
        output.Write($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <link rel="icon" href="data:,">
            <style>{Assets.Read("style.css")}</style>
            <script type="importmap">{importMap}</script>
            <script src="{AddressOf(Assets.Read("plotly.js"))}"></script>
            <script type="module" src="{modules[module]}"></script>
            </head>
            <body class="report">
            <header><h1>{WebUtility.HtmlEncode(title)}</h1></header>
            <main id="report" class="stack"><noscript>This report needs JavaScript to draw its figures.</noscript></main>
            <script id="data" type="application/json">
            """);
        output.Write(JsonSerializer.Serialize(data, Json.Packed));
        output.Write("</script>\n</body>\n</html>\n");
    }

    // A module at a data address has no folder to be relative to, so the import map finds its imports by their bare names.
    private static void Gather(string module, Dictionary<string, string> modules)
    {
        var source = Assets.Read(module);
        if (!modules.TryAdd(module, AddressOf(Import.Replace(source, "${name}"))))
            return;
        foreach (Match import in Import.Matches(source))
            Gather(import.Groups["name"].Value, modules);
    }

    private static string AddressOf(string script) =>
        "data:text/javascript;charset=utf-8;base64," + Convert.ToBase64String(Encoding.UTF8.GetBytes(script));
}
