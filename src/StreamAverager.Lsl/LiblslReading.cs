namespace StreamAverager.Lsl;

/// <summary>Finds where liblsl, whose reader is strict and silent, takes an <c>lsl_api.cfg</c> differently than we do.</summary>
internal static class LiblslReading
{
    private static readonly Dictionary<string, Form> Keys = new (Form Form, string Names)[]
    {
        (Form.Number, "ports.MulticastPort ports.BasePort ports.PortRange multicast.TTLOverride"),
        (Form.Flag, "ports.AllowRandomPorts"),
        (Form.Choice, "ports.IPv6 multicast.ResolveScope"),
        (Form.Text, "lab.SessionID multicast.ListenAddress multicast.IPv6MulticastGroup"),
        (Form.List, "lab.KnownPeers multicast.Interfaces multicast.AddressesOverride multicast.MachineAddresses multicast.LinkAddresses "
            + "multicast.SiteAddresses multicast.OrganizationAddresses multicast.GlobalAddresses"),
    }.SelectMany(keys => keys.Names.Split(' '), (keys, name) => (name, keys.Form)).ToDictionary();

    private enum Form { Number, Flag, Choice, Text, List }

    /// <summary>One warning for each line that differs, or one alone if liblsl drops the whole file.</summary>
    public static List<string> Warnings(string text)
    {
        var (section, seen, warnings) = ("", new HashSet<string>(), new List<string>());
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            if (line is [';', ..] || line.Trim(' ', '\t') is "")
                continue;
            if (line is ['[', ..] && line.IndexOf(']') is > 0 and var end)
            {
                section = line[1..end];
                continue;
            }

            var place = Invariant($"line {index + 1}, '{line.Trim().TrimStart('\uFEFF')}'");
            if (line.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var value])
                return [Dropped(place, CureOfStray(line))];
            if (CureOfFatal($"{section}.{name}", value, seen) is { } cure)
                return [Dropped(place, cure)];
            if (Difference(section, name, value) is { } difference)
                warnings.Add($"{place}: liblsl programs {difference}.");
        }

        return warnings;
    }

    private static string Dropped(string place, string cure) =>
        $"{place}: liblsl programs will ignore this whole file, and may then not be found. {cure}.";

    private static string CureOfStray(string line) =>
        line[0] == '\uFEFF' ? "Save it as UTF-8 without a byte order mark"
        : line.TrimStart() is ['#', ..] ? "Begin a comment with ; in the first column"
        : "Remove the blanks in front";

    private static string? CureOfFatal(string key, string value, HashSet<string> seen) =>
        value is "" ? "Give a value, or remove the line"
        : key.EndsWith('.') ? "Give a key, or remove the line"
        : !seen.Add(key) ? "Give each key once"
        : Keys.GetValueOrDefault(key) == Form.Choice && !value.All(char.IsAsciiLetterLower)
            ? $"Write {WithoutComment(value).ToLowerInvariant()}, with nothing after it"
        : null;

    private static string? Difference(string section, string name, string value)
    {
        var key = Keys.Keys.FirstOrDefault(key => key.Equals($"{section.Trim()}.{name}", StringComparison.OrdinalIgnoreCase));
        if (key is null)
            return null;
        if (key != $"{section}.{name}")
            return $"ignore it. They need it spelt {key.Split('.')[1]}, under [{key.Split('.')[0]}]";

        var meant = WithoutComment(value);
        return Keys[key] switch
        {
            Form.Flag when meant.Equals("true", StringComparison.OrdinalIgnoreCase) => "take it as false. Write 1",
            Form.List when value is not ['{', .., '}'] && meant is not ("" or "{}") =>
                $"take the list as empty. Write {{{meant.Split('}')[0].TrimStart('{')}}}, with nothing after it",
            Form.Text when meant != value => $"take the value to be '{value}'. Put the comment on a line of its own",
            _ => null,
        };
    }

    private static string WithoutComment(string value) => value.Split(';')[0].Trim();
}
