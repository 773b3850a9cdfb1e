namespace StreamAverager.Formats;

/// <summary>A value that may be a text or a number. One that is neither, or is not there, is empty text and NaN.</summary>
internal readonly record struct MatScalar(string Text, double Number)
{
    public static MatScalar None { get; } = new("", double.NaN);

    public static MatScalar Of(string text) => new(text.Trim('\0', ' '), double.NaN);

    public static MatScalar Of(ReadOnlySpan<double> numbers) =>
        numbers is [not double.NaN and var number, ..] ? new(Numbers.ToText(number), number) : None;
}

/// <summary>
/// The fields of a struct in a MAT-file of any version, or the file's variables if it has no such struct. One of them may be an array of
/// samples too large for memory. Whatever does not fit throws <see cref="InvalidDataException"/>.
/// </summary>
internal interface IMatFields : IDisposable
{
    MatScalar this[string name] { get; }

    /// <summary>One field of each item of a struct array.</summary>
    MatScalar[] Column(string name, string field);

    /// <summary>Opens the large array, whose first dimension must be the channels. The store outlives this object.</summary>
    ISampleStore OpenSamples(int channels);
}
