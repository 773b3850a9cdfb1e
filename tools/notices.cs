#:property PublishAot=false
// Prints the licence of every package in a restored project, from the packages themselves.
// Usage: dotnet run tools/notices.cs -- project.assets.json
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;

var assets = JsonNode.Parse(File.ReadAllText(args[0]))!;
var cache = assets["packageFolders"]!.AsObject().First().Key;
var shipped = assets["targets"]!.AsObject().Last().Value!.AsObject()
    .Where(library => (string?)library.Value!["type"] == "package" && (library.Value["runtime"] ?? library.Value["native"]) is not null)
    .Select(library => library.Key);
var runtimes = assets["project"]!["frameworks"]!.AsObject().First().Value!["downloadDependencies"]!.AsArray()
    .Where(pack => ((string)pack!["name"]!).Contains(".App.Runtime.", StringComparison.Ordinal))
    .Select(pack => $"{pack!["name"]}/{((string)pack["version"]!).Trim('[', ']').Split(',')[0]}");

Console.WriteLine("streamavg contains the software below.");
Console.WriteLine("\n==== plotly.js\nCopyright Plotly, Inc.\nLicence: MIT, https://github.com/plotly/plotly.js/blob/master/LICENSE");
var printed = new HashSet<string>();
foreach (var package in shipped.Concat(runtimes))
{
    var folder = Path.Combine(cache, package.ToLowerInvariant());
    var fields = XDocument.Load(Directory.GetFiles(folder, "*.nuspec")[0]).Descendants()
        .ToLookup(field => field.Name.LocalName, field => field.Value);
    Console.WriteLine($"\n==== {package.Replace('/', ' ')}");
    Console.WriteLine(fields["copyright"].FirstOrDefault() ?? $"By {fields["authors"].First()}");
    Console.WriteLine($"Licence: {string.Join(", ", fields["license"].Concat(fields["licenseUrl"]))}");

    // Many packages carry the same text.
    var texts = Directory.GetFiles(folder)
        .Where(file => Regex.IsMatch(Path.GetFileName(file), "licen[cs]e|notice", RegexOptions.IgnoreCase));
    foreach (var text in texts.Select(File.ReadAllText).Where(printed.Add))
        Console.WriteLine($"\n{text.Trim()}");
}
