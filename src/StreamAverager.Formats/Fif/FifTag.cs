using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>The unit of which a FIF file is made.</summary>
/// <param name="Kind">What it holds.</param>
/// <param name="Type">How it is stored.</param>
/// <param name="Position">Where its data start.</param>
/// <param name="Size">The bytes of its data, or as many of them as the file has.</param>
/// <param name="Data">Its data. Samples stay in the file, and of a matrix of them only the end is here, which has its sizes.</param>
internal readonly record struct FifTag(FifKind Kind, FifType Type, long Position, int Size, byte[] Data)
{
    public const int HeaderLength = 16;

    public SampleFormat Format => (Type & ~FifType.Matrix) switch
    {
        FifType.Short or FifType.PackedShort => SampleFormat.Int16,
        FifType.Int => SampleFormat.Int32,
        FifType.Float => SampleFormat.Float32,
        FifType.Double => SampleFormat.Double64,
        _ => throw new InvalidDataException(Invariant($"tag {(int)Kind} holds data of type {(int)Type}, where real numbers should be")),
    };

    /// <summary>The sizes of a matrix of samples, or the length of a row of them. They agree with the bytes that it has.</summary>
    public int[] Sizes()
    {
        if (!Type.HasFlag(FifType.Matrix))
            return [Size / Format.Width()];
        var words = (this with { Type = FifType.Int }).Numbers();
        var sizes = words is [.., 2 or 3] && words.Length > words[^1] ? words[^((int)words[^1] + 1)..^1].Reverse().ToArray() : [];
        return sizes.Length > 0 && sizes.All(size => size >= 0)
            && sizes.Aggregate((double)Format.Width(), (bytes, size) => bytes * size) == Size - (sizeof(int) * (sizes.Length + 1))
            ? Array.ConvertAll(sizes, size => (int)size)
            : throw new InvalidDataException("a matrix has more or fewer values than its sizes say");
    }

    public double[] Numbers()
    {
        var numbers = new double[Data.Length / Format.Width()];

        // Decoding turns the bytes round, so it gets a copy.
        StoredNumbers.Decode(Data.AsSpan(0, numbers.Length * Format.Width()).ToArray(), Format, isBigEndian: true, numbers);
        return numbers;
    }
}
