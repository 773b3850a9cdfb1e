using System.Numerics;
using System.Runtime.InteropServices;

namespace StreamAverager.Lsl.Wire;

/// <summary>Reads the samples of a feed, whose byte order is the reverse of this machine's if <paramref name="swapped"/>.</summary>
internal sealed class SampleDecoder(WireReader wire, StreamInfo stream, bool swapped)
{
    private const int ShortText = 128, KnownTexts = 1024;

    private readonly double _step = SampleEncoder.Step(stream);

    // Markers repeat, so each spelling is allocated once.
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _known =
        new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();
    private double _stamp, _skippable;

    /// <summary>Whether more has arrived than has been read.</summary>
    public bool HasMore => !wire.Buffered.IsEmpty;

    /// <summary>
    /// A client that joins in the middle of a chunk gets samples that count on from a stamp which it never saw, so they are skipped.
    /// No chunk lasts for seconds, though. A sender that never stamps is counted from 0, as liblsl does.
    /// </summary>
    public void ForgetStamp() => (_stamp, _skippable) = (0, Math.Max(5 * stream.Rate, 16));

    /// <inheritdoc cref="IInlet.Pull"/>
    public int Read<T>(Span<T> values, Span<double> stamps) where T : unmanaged, INumberBase<T>
    {
        var (channels, width) = (stream.ChannelCount, stream.Format.Width());
        if (!AwaitSample())
            return 0;

        var count = 0;
        do
        {
            stamps[count] = ReadStamp();
            var bytes = wire.Take(channels * width);
            for (var at = 0; swapped && at < bytes.Length; at += width)
                bytes.Slice(at, width).Reverse();
            SampleValues.Unpack(bytes, stream.Format, values.Slice(count * channels, channels));
        }
        while (++count < stamps.Length && HasWholeSample(channels * width));
        return count;
    }

    /// <inheritdoc cref="IInlet.PullText"/>
    public bool ReadText(Span<string> values, out double stamp)
    {
        stamp = 0;
        if (!AwaitSample())
            return false;

        stamp = ReadStamp();
        ReadTexts(values);
        return true;
    }

    private bool AwaitSample()
    {
        for (; _skippable > 0 && wire.TryFill(1) && wire.Buffered[0] == SampleEncoder.Deduced; _skippable--)
        {
            wire.Take(1 + (stream.ChannelCount * stream.Format.Width()));
            if (stream.Format == SampleFormat.String)
                ReadTexts(new string[stream.ChannelCount]);
        }

        _skippable = 0;
        return wire.TryFill(1);
    }

    private void ReadTexts(Span<string> values)
    {
        ulong room = LslLimits.TextSampleBytes;
        foreach (ref var value in values)
        {
            var length = wire.Take(1)[0] switch
            {
                1 => Take<byte>(),
                2 => Take<ushort>(),
                4 => Take<uint>(),
                8 => Take<ulong>(),
                var other => throw new LslException(Invariant($"The peer sent a text whose length is {other} bytes wide.")),
            };
            if (length > room)
                throw new LslException(Invariant($"The peer sent a text sample of over {LslLimits.TextSampleBytes} bytes."));
            room -= length;
            value = Decode(wire.Take((int)length));
        }
    }

    // A bad tag is left for the next call, so that the good samples before it are delivered.
    private bool HasWholeSample(int width) => wire.Buffered switch
    {
        [SampleEncoder.Deduced, ..] bytes => bytes.Length > width,
        [SampleEncoder.Stamped, ..] bytes => bytes.Length > width + sizeof(double),
        _ => false,
    };

    private double ReadStamp() => _stamp = wire.Take(1)[0] switch
    {
        SampleEncoder.Deduced => _stamp + _step,
        SampleEncoder.Stamped => Take<double>(),
        var other => throw new LslException(Invariant($"The peer sent a sample with the unknown tag {other}.")),
    };

    private T Take<T>() where T : unmanaged
    {
        var bytes = wire.Take(System.Runtime.CompilerServices.Unsafe.SizeOf<T>());
        if (swapped)
            bytes.Reverse();
        return MemoryMarshal.Read<T>(bytes);
    }

    private string Decode(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > ShortText)
            return LenientText.Encoding.GetString(bytes);

        Span<char> chars = stackalloc char[ShortText];
        chars = chars[..LenientText.Encoding.GetChars(bytes, chars)];
        if (!_known.TryGetValue(chars, out var text))
        {
            text = new string(chars);
            if (_known.Set.Count < KnownTexts)
                _known.Set.Add(text);
        }

        return text;
    }
}
