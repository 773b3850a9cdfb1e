using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace StreamAverager.Lsl.Wire;

/// <summary>Converts between numbers and a format's packed bytes, in this machine's byte order.</summary>
public static class SampleValues
{
    /// <summary>From numbers to bytes.</summary>
    public static void Pack<T>(ReadOnlySpan<T> values, SampleFormat format, Span<byte> bytes) where T : unmanaged, INumberBase<T>
    {
        switch (format)
        {
            case SampleFormat.Float32: Convert(values, MemoryMarshal.Cast<byte, float>(bytes)); break;
            case SampleFormat.Double64: Convert(values, MemoryMarshal.Cast<byte, double>(bytes)); break;
            case SampleFormat.Int8: Convert(values, MemoryMarshal.Cast<byte, sbyte>(bytes)); break;
            case SampleFormat.Int16: Convert(values, MemoryMarshal.Cast<byte, short>(bytes)); break;
            case SampleFormat.Int32: Convert(values, MemoryMarshal.Cast<byte, int>(bytes)); break;
            case SampleFormat.Int64: Convert(values, MemoryMarshal.Cast<byte, long>(bytes)); break;
            default: throw new ArgumentOutOfRangeException(nameof(format));
        }
    }

    /// <summary>From bytes to numbers.</summary>
    public static void Unpack<T>(ReadOnlySpan<byte> bytes, SampleFormat format, Span<T> values) where T : unmanaged, INumberBase<T>
    {
        switch (format)
        {
            case SampleFormat.Float32: Convert(MemoryMarshal.Cast<byte, float>(bytes), values); break;
            case SampleFormat.Double64: Convert(MemoryMarshal.Cast<byte, double>(bytes), values); break;
            case SampleFormat.Int8: Convert(MemoryMarshal.Cast<byte, sbyte>(bytes), values); break;
            case SampleFormat.Int16: Convert(MemoryMarshal.Cast<byte, short>(bytes), values); break;
            case SampleFormat.Int32: Convert(MemoryMarshal.Cast<byte, int>(bytes), values); break;
            case SampleFormat.Int64: Convert(MemoryMarshal.Cast<byte, long>(bytes), values); break;
            default: throw new ArgumentOutOfRangeException(nameof(format));
        }
    }

    /// <summary>Refuses a push or pull that does not fit the stream.</summary>
    internal static void Check(StreamInfo stream, bool text, int values, int samples)
    {
        if (text != (stream.Format == SampleFormat.String))
            throw new InvalidOperationException($"{stream} does not carry {(text ? "text" : "numbers")}.");
        if (values != (long)samples * stream.ChannelCount)
            throw new ArgumentException(Invariant($"{samples} samples of {stream.ChannelCount} channels are not {values} values."));
    }

    private static void Convert<TFrom, TTo>(ReadOnlySpan<TFrom> from, Span<TTo> to)
        where TFrom : INumberBase<TFrom>
        where TTo : INumberBase<TTo> => TensorPrimitives.ConvertSaturating(from, to);
}
