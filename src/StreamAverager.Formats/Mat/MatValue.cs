using System.Runtime.InteropServices;
using System.Text;

namespace StreamAverager.Formats;

/// <summary>An array on its way into a MAT-file.</summary>
internal sealed class MatValue
{
    private const int FieldNameLength = 32;

    private readonly MatClass _class;
    private readonly int[] _sizes;
    private readonly IEnumerable<byte[]> _content;

    private MatValue(MatClass kind, int[] sizes, params IEnumerable<byte[]> content) => (_class, _sizes, _content) = (kind, sizes, content);

    public static MatValue Empty { get; } = Numbers([], 0, 0);

    public static implicit operator MatValue(double number) => Numbers([number], 1, 1);

    // Readers disagree on the length of a character beyond 16 bits, so each becomes the replacement character.
    public static implicit operator MatValue(string text)
    {
        var narrow = string.Concat(text.EnumerateRunes().Select(rune => rune.IsBmp ? rune : Rune.ReplacementChar));
        return new(MatClass.Char, [Math.Min(narrow.Length, 1), narrow.Length], Element<char>(MatType.Utf16, narrow));
    }

    /// <summary>An array of doubles, given column-major.</summary>
    public static MatValue Numbers(ReadOnlySpan<double> values, params int[] sizes) =>
        new(MatClass.Double, sizes, Element(MatType.Double, values));

    public static MatValue Row(IEnumerable<double> values) =>
        values.ToArray() is var row && row.Length > 0 ? Numbers(row, 1, row.Length) : Empty;

    /// <summary>A row of cells, each with a text.</summary>
    public static MatValue Texts(IReadOnlyList<string> texts) =>
        new(MatClass.Cell, [Math.Min(texts.Count, 1), texts.Count], texts.Select(text => ((MatValue)text).ToBytes()));

    /// <summary>A row of one or more structs, which must all have the same fields.</summary>
    public static MatValue Structs(params IReadOnlyList<OrderedDictionary<string, MatValue>> items)
    {
        var names = string.Concat(items[0].Keys.Select(name => name.PadRight(FieldNameLength, '\0')));
        return new(MatClass.Struct, [1, items.Count],
        [
            Element(MatType.Int32, [FieldNameLength]),
            Element<byte>(MatType.Int8, Encoding.ASCII.GetBytes(names)),
            .. items.SelectMany(item => item.Values).Select(value => value.ToBytes()),
        ]);
    }

    /// <summary>The whole element. Only a variable has a name.</summary>
    public byte[] ToBytes(string name = "")
    {
        using var body = new MemoryStream();
        body.Write(Element(MatType.UInt32, [(int)_class, 0]));
        body.Write(Element<int>(MatType.Int32, _sizes));
        body.Write(Element<byte>(MatType.Int8, Encoding.ASCII.GetBytes(name)));
        foreach (var element in _content)
            body.Write(element);
        return Element<byte>(MatType.Matrix, body.GetBuffer().AsSpan(0, (int)body.Length));
    }

    // MATLAB and Octave expect the length of field names in the short form of tag, which any data of up to four bytes may have.
    private static byte[] Element<T>(MatType type, ReadOnlySpan<T> values) where T : struct
    {
        var data = MemoryMarshal.AsBytes(values);
        var tag = MemoryMarshal.AsBytes<int>(data.Length is > 0 and <= 4 ? [(data.Length << 16) | (int)type] : [(int)type, data.Length]);
        var element = new byte[MatElement.Padded(tag.Length + data.Length)];
        tag.CopyTo(element);
        data.CopyTo(element.AsSpan(tag.Length));
        return element;
    }
}
