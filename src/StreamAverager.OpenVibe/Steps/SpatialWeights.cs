using System.Text.RegularExpressions;

namespace StreamAverager.OpenVibe;

/// <summary>The coefficients of a Spatial filter, from its settings or from the matrix file that they name.</summary>
internal static partial class SpatialWeights
{
    /// <summary>Two lists of quoted labels, for the rows and the columns, and then the values.</summary>
    [GeneratedRegex("""^\s*\[\s*\[\s*(?<row>"[^"]*"\s*)+\]\s*\[\s*(?<column>"[^"]*"\s*)+\]\s*\]""")]
    private static partial Regex MatrixHeader { get; }

    [GeneratedRegex(@"^[ \t]*#.*$", RegexOptions.Multiline)]
    private static partial Regex CommentLine { get; }

    [GeneratedRegex(@"[^\s;,\[\]]+")]
    private static partial Regex Item { get; }

    /// <summary>A row of weights for each output. Null, with a warning, if they are out of reach.</summary>
    /// <exception cref="InputException">They are there, but do not make a matrix of the stated size.</exception>
    public static double[][]? Of(Step step)
    {
        var settings = step.Settings;
        if (settings[3] is not "")
            return FromFile(step, settings[3]);
        if (!settings.All.Any(setting => setting.Contains('$')))
            return Matrix(step, settings[0], Size(1, "number of outputs"), Size(2, "number of inputs"));

        step.Warn("Its settings hold a token of OpenViBE's configuration. Put the numbers in its place, and import again.");
        return null;

        int Size(int index, string name) => (int)settings.Count(index, name, 4, most: Limits.Channels);
    }

    private static double[][]? FromFile(Step step, string file)
    {
        if (step.Importer.Folder.Find(file) is not { } path)
        {
            step.Warn($"Its matrix file {Yaml.OneLine(file)} is not in the scenario's folder. Put it there, and import again.");
            return null;
        }

        var text = CommentLine.Replace(TextFile.ReadAll(path, Limits.GraphCharacters), "");
        if (MatrixHeader.Match(text) is not { Success: true } header)
            throw new InputException($"{path} is no OpenViBE matrix: it must begin with the labels of its rows and of its columns.");
        step.Note($"The coefficients are those of {Yaml.OneLine(file)}.");
        return Matrix(step, text[header.Length..], header.Groups["row"].Captures.Count, header.Groups["column"].Captures.Count);
    }

    private static double[][] Matrix(Step step, string text, int outputs, int inputs)
    {
        double[] weights = [.. Item.Matches(text).Select(item => Weight(item.Value))];
        return weights.Length == (long)outputs * inputs ? [.. weights.Chunk(inputs)] : throw step.Importer.Mistake(
            step,
            Invariant($"has {weights.Length} coefficients, but {outputs} outputs of {inputs} inputs need ")
            + Invariant($"{(long)outputs * inputs}. Correct the scenario, or the file that holds the box's settings."));

        double Weight(string item) => Numbers.TryParse(item, decimalComma: false, out var weight) && double.IsFinite(weight)
            ? weight
            : throw step.Importer.Mistake(step, $"has the coefficient '{Yaml.OneLine(item)}', which is no number. Correct it.");
    }
}
