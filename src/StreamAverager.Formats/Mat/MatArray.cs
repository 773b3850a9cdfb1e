namespace StreamAverager.Formats;

/// <summary>
/// An array in a MAT-file. What it holds is parsed only when asked for, a level at a time, so no file can nest deeper than its reader
/// looks. Whatever does not fit throws <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class MatArray
{
    private const int ComplexFlag = 0x800, MostItems = 1 << 22, MostDimensions = 32;

    private readonly MatClass _class = MatClass.Double;
    private readonly ReadOnlyMemory<byte> _content;
    private readonly bool _isComplex;

    /// <param name="element">An element of type <see cref="MatType.Matrix"/>.</param>
    /// <param name="field">The field that holds it, unless it is a variable with a name of its own.</param>
    public MatArray(MatElement element, string? field = null)
    {
        Name = field ?? "";
        if (element.Type != MatType.Matrix)
            throw Damage("is not an array");
        if (element.Data.IsEmpty)
            return;

        _content = element.Data;
        var flags = MatElement.Take(ref _content).ToNumbers() is [var word, _] ? (int)word : throw Damage("has no class");
        (_class, _isComplex) = ((MatClass)(flags & 0xFF), (flags & ComplexFlag) != 0);
        // Objects have a header of their own, and nothing here needs them.
        if (_class > MatClass.UInt64)
            return;

        var sizes = MatElement.Take(ref _content).ToNumbers();
        if (sizes.Length > MostDimensions || !sizes.All(size => size is >= 0 and <= int.MaxValue))
            throw Damage("has an impossible size");
        Length = (int)Math.Min(sizes.Aggregate(1.0, (product, size) => product * size), int.MaxValue);
        Sizes = Array.ConvertAll(sizes, size => (int)size);
        var name = MatElement.Take(ref _content);
        Name = field ?? name.ToText();
    }

    public static MatArray Empty { get; } = new(new MatElement(MatType.Matrix, default));

    public string Name { get; }

    public IReadOnlyList<int> Sizes { get; } = [];

    public int Length { get; }

    public bool IsNumeric => _class >= MatClass.Double;

    /// <summary>The names of a struct's fields, from the two elements that its content starts with.</summary>
    public static string[] FieldNames(MatElement width, MatElement names) => width.ToNumbers() is [>= 1 and <= 256 and var stored]
        ? [.. Enumerable.Range(0, names.Data.Length / (int)stored)
            .Select(field => new MatElement(MatType.Int8, names.Data.Slice(field * (int)stored, (int)stored)).ToText().Split('\0')[0])]
        : throw new InvalidDataException("a struct has no field names");

    /// <summary>The numbers, column-major. One with an imaginary part is NaN.</summary>
    public double[] Numbers()
    {
        if (Length == 0)
            return [];
        var rest = _class >= MatClass.Double ? _content : throw Damage("does not hold numbers");
        var real = Whole(MatElement.Take(ref rest).ToNumbers());
        return _isComplex
            ? [.. real.Zip(Whole(MatElement.Take(ref rest).ToNumbers()), (value, imaginary) => imaginary == 0 ? value : double.NaN)]
            : real;

        double[] Whole(double[] numbers) =>
            numbers.Length == Length ? numbers : throw Damage("has more or fewer numbers than its size says");
    }

    /// <summary>The text; empty if the array is anything else.</summary>
    public string Text()
    {
        var rest = _content;
        return Length > 0 && _class == MatClass.Char ? MatElement.Take(ref rest).ToText() : "";
    }

    /// <summary>The items of a cell array. Any other array is its own only item.</summary>
    public List<MatArray> Cells() =>
        Length == 0 ? [] : _class == MatClass.Cell ? [.. Items(_content, Length).Select(item => new MatArray(item, Name))] : [this];

    /// <summary>The items of a struct array.</summary>
    public List<MatStruct> Structs()
    {
        if (Length == 0)
            return [];
        var rest = _class == MatClass.Struct ? _content : throw Damage("is not a struct");
        var fields = FieldNames(MatElement.Take(ref rest), MatElement.Take(ref rest));
        var items = Items(rest, (long)Length * fields.Length);
        return [.. items.Chunk(Math.Max(fields.Length, 1)).Select(values => new MatStruct(fields, values))];
    }

    private List<MatElement> Items(ReadOnlyMemory<byte> rest, long count)
    {
        if (count > MostItems)
            throw Damage(Invariant($"has more than {MostItems:N0} items"));
        var items = new List<MatElement>();
        while (items.Count < count)
            items.Add(MatElement.Take(ref rest));
        return items;
    }

    private InvalidDataException Damage(string what) => new($"{(Name is "" ? "a variable" : $"'{Name}'")} {what}");
}

/// <summary>One item of a struct array.</summary>
internal sealed class MatStruct(string[] fields, MatElement[] values)
{
    /// <summary>A field's value; an empty array if there is no such field.</summary>
    public MatArray this[string field] =>
        Array.IndexOf(fields, field) is >= 0 and var index ? new MatArray(values[index], field) : MatArray.Empty;
}
