using System.Buffers;
using System.Globalization;

namespace StreamAverager.Lsl.Wire;

/// <summary>The two known samples that open every feed, by which a client proves that it decodes what the outlet encodes.</summary>
internal static class TestPattern
{
    private const double Stamp = 123456.789;
    private static readonly int[] Offsets = [4, 2];

    public static void Write(IBufferWriter<byte> output, StreamInfo stream)
    {
        foreach (var offset in Offsets)
        {
            if (stream.Format == SampleFormat.String)
                SampleEncoder.WriteText(output, Texts(stream), Stamp);
            else
                SampleEncoder.Write<long>(output, stream, Numbers(stream, offset), [Stamp]);
        }
    }

    public static void Verify(SampleDecoder decoder, StreamInfo stream)
    {
        if (!Offsets.All(offset => stream.Format == SampleFormat.String ? ReadsTexts() : ReadsNumbers(offset)))
            throw new LslException("The outlet's test samples did not arrive intact, so its data could not be trusted.");

        bool ReadsTexts()
        {
            var texts = new string[stream.ChannelCount];
            return decoder.ReadText(texts, out var stamp) && stamp == Stamp && texts.SequenceEqual(Texts(stream));
        }

        bool ReadsNumbers(int offset)
        {
            double[] numbers = new double[stream.ChannelCount], stamp = [0];
            return decoder.Read<double>(numbers, stamp) == 1 && stamp[0] == Stamp
                && numbers.SequenceEqual(Numbers(stream, offset).Select(number => (double)number));
        }
    }

    private static string[] Texts(StreamInfo stream) =>
        [.. Enumerable.Range(0, stream.ChannelCount).Select(k => (Sign(k) * (k + 10)).ToString(CultureInfo.InvariantCulture))];

    private static long[] Numbers(StreamInfo stream, int offset)
    {
        var (start, modulus) = stream.Format switch
        {
            SampleFormat.Int8 => (1, sbyte.MaxValue),
            SampleFormat.Int16 => (257, short.MaxValue),
            SampleFormat.Int32 => (65537, int.MaxValue),
            SampleFormat.Int64 => (2147483649, long.MaxValue),
            SampleFormat.Double64 => (16777217, long.MaxValue),
            _ => (0L, long.MaxValue),
        };
        return [.. Enumerable.Range(0, stream.ChannelCount).Select(k => Sign(k) * ((k + start + offset) % modulus))];
    }

    private static int Sign(int channel) => channel % 2 == 0 ? 1 : -1;
}
