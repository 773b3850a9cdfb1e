using System.Xml;
using System.Xml.Linq;

namespace StreamAverager.OpenVibe;

/// <summary>Loads OpenViBE's XML files with bounded size and depth, and without entities.</summary>
internal static class ScenarioXml
{
    private const int MostDepth = 32;

    public static XElement Load(string path, string root, int mostCharacters)
    {
        // OpenViBE declares no encoding and has written several, so the text is decoded before the parser sees it.
        var text = TextFile.ReadAll(path, mostCharacters).TrimStart();
        if (text.Contains("<!DOCTYPE", StringComparison.Ordinal))
            throw new InputException($"{path} has a DOCTYPE, which OpenViBE never writes and which is not read. Remove it.");

        try
        {
            using (var scan = Open(text))
            {
                while (scan.Read())
                {
                    if (scan.Depth > MostDepth)
                        throw new InputException(Invariant($"{path} nests its elements more than {MostDepth} deep. Is it the right file?"));
                }
            }

            using var reader = Open(text);
            var element = XElement.Load(reader, LoadOptions.SetLineInfo);
            return element.Name == root ? element : throw new InputException(
                $"{path} begins with <{element.Name.LocalName}> and not <{root}>. Is it the right file?");
        }
        catch (XmlException error)
        {
            throw new InputException($"{path} is not valid XML: {error.Message} Save it again from OpenViBE's designer.", error);
        }
    }

    /// <summary>The trimmed text of a child; empty if there is none.</summary>
    public static string Text(this XElement parent, string child) => parent.Element(child)?.Value.Trim() ?? "";

    /// <summary>The items of a list, such as each Box in Boxes.</summary>
    public static IEnumerable<XElement> Items(this XElement parent, string list, string item) => parent.Elements(list).Elements(item);

    private static XmlReader Open(string text) =>
        XmlReader.Create(new StringReader(text), new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null });
}
