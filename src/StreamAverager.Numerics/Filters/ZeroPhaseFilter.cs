using System.Numerics;

namespace StreamAverager.Numerics;

/// <summary>
/// Runs sections forwards, and then backwards over each block from the end of its lookahead. The blocks lie on a fixed grid of samples,
/// so chunk sizes change nothing. Not thread-safe.
/// </summary>
/// <remarks>
/// The backward pass is linear, so it need not go over the whole lookahead for each block. Each block is run once from rest, and the
/// delays that it leaves are kept. Those of the lookahead's blocks, each decayed by the blocks before it, add up to the delays that the
/// long pass would arrive with. So the cost is three passes, whatever the lookahead.
/// </remarks>
public sealed class ZeroPhaseFilter
{
    private readonly SectionFilter _forward, _backward;
    private readonly Block[] _ring;
    private readonly Lanes _output;
    private readonly double[] _level;
    private readonly double[][] _decay;
    private readonly Vector<double>[] _before;
    private readonly int[] _untouched;
    private readonly int _channels, _length;
    private readonly bool _blocksLevels;
    private readonly Action<ReadOnlySpan<double>, ReadOnlySpan<double>> _emit;
    private long _first, _last;

    /// <param name="sections">The filter of one direction.</param>
    /// <param name="channels">The values in a sample.</param>
    /// <param name="untouched">Channels that are only delayed.</param>
    /// <param name="length">The samples in a block.</param>
    /// <param name="blocksAhead">The blocks in the lookahead.</param>
    /// <param name="emit">Takes each finished block's values and stamps.</param>
    public ZeroPhaseFilter(
        Biquad[] sections, int channels, int[] untouched, int length, int blocksAhead, Action<ReadOnlySpan<double>,
            ReadOnlySpan<double>> emit)
    {
        (_channels, _untouched, _length, _emit) = (channels, untouched, length, emit);
        (_forward, _backward) = (new SectionFilter(sections, channels), new SectionFilter(sections, channels));
        _ring = [.. Enumerable.Range(0, blocksAhead + 1).Select(_ => new Block(length, channels, _backward.Delays.Length))];
        (_output, _level, _before) = (new Lanes(length * channels), new double[channels], new Vector<double>[2 * sections.Length]);
        _decay = DecayOver(sections, length);
        _blocksLevels = Array.Exists(sections, section => section.B0 + section.B1 + section.B2 == 0);
    }

    /// <summary>The memory that one takes.</summary>
    public static double BytesFor(int channels, double length, int blocksAhead) => 8.0 * (channels + 1) * length * (blocksAhead + 2);

    /// <summary>Takes time-major samples, and gives out the blocks that they complete.</summary>
    public void Add(ReadOnlySpan<double> values, ReadOnlySpan<double> stamps)
    {
        while (!stamps.IsEmpty)
        {
            var block = At(_last);
            var count = Math.Min(stamps.Length, _length - block.Count);
            Fill(block, values[..(count * _channels)], stamps[..count]);
            values = values[(count * _channels)..];
            stamps = stamps[count..];
            if (block.Count < _length)
                return;

            _backward.Delays.Clear();
            RunBackwards(block.Values, _output.Values);
            _backward.Delays.CopyTo(block.Delays);
            if (++_last - _first < _ring.Length)
                continue;

            BeginBackwards();
            for (var later = _last - 1; later > _first; later--)
                Pass(At(later));
            RunBackwards(At(_first).Values, _output.Values);
            Finish(At(_first++), _output.Values);
        }
    }

    /// <summary>Gives out all that is held, with what lookahead there is.</summary>
    public void Flush()
    {
        var end = _last + (At(_last).Count > 0 ? 1 : 0);
        BeginBackwards();
        for (var index = end - 1; index >= _first; index--)
        {
            var values = At(index).Values[..(At(index).Count * _channels)];
            RunBackwards(values, values);
        }

        for (_last = end; _first < end; _first++)
            Finish(At(_first), At(_first).Values);
    }

    /// <summary>The next sample does not follow on from the last. Flush first.</summary>
    public void Restart() => _forward.Restart();

    // Row i is what becomes of a 1 in delay i over a block of silence.
    private static double[][] DecayOver(Biquad[] sections, int length)
    {
        var (filter, delays) = (new SectionFilter(sections, channels: 1), Enumerable.Range(0, 2 * sections.Length).ToArray());
        return Array.ConvertAll(delays, from =>
        {
            filter.Delays.Clear();
            filter.Delays[from] = Vector<double>.One;
            filter.Apply(new double[length], new double[length]);
            return Array.ConvertAll(delays, to => filter.Delays[to][0]);
        });
    }

    private Block At(long index) => _ring[index % _ring.Length];

    private void RunBackwards(ReadOnlySpan<double> from, Span<double> to) => _backward.Run(from, to, backwards: true, areGood: true);

    private void Fill(Block block, ReadOnlySpan<double> values, ReadOnlySpan<double> stamps)
    {
        var start = block.Count * _channels;
        var filtered = block.Values.Slice(start, values.Length);
        var hasNoNaN = _forward.Run(values, filtered, backwards: false, areGood: false);
        stamps.CopyTo(block.Stamps.AsSpan(block.Count));
        block.Count += stamps.Length;

        // A NaN would spoil all that came before it, so the backward pass sees the channel's level in its place.
        for (var at = hasNoNaN ? filtered.Length : 0; at < filtered.Length; at++)
        {
            if (!double.IsNaN(filtered[at]))
                continue;
            block.Kept.Add((start + at, double.NaN));
            filtered[at] = _blocksLevels ? 0 : at < _channels ? _level[at] : filtered[at - _channels];
        }

        filtered[^_channels..].CopyTo(_level);
        foreach (var channel in _untouched)
        {
            for (var at = channel; at < values.Length; at += _channels)
                block.Kept.Add((start + at, values[at]));
        }
    }

    // What comes after the lookahead is not known. Behind a high-pass the best guess is zero, and otherwise the newest value.
    private void BeginBackwards()
    {
        if (_blocksLevels)
        {
            _backward.Delays.Clear();
            return;
        }

        _backward.Restart();
        _backward.Apply(_level, _output.Values);
    }

    /// <summary>Puts the backward pass where it would be after running over a block.</summary>
    private void Pass(Block block)
    {
        Span<Vector<double>> all = _backward.Delays, before = _before;
        for (var start = 0; start < all.Length; start += before.Length)
        {
            var delays = all.Slice(start, before.Length);
            for (var i = 0; i < before.Length; i++)
                (before[i], delays[i]) = (delays[i], block.Delays[start + i]);
            for (var from = 0; from < before.Length; from++)
            {
                // A section's delays reach only its own and those of the sections after it.
                var (decay, value) = (_decay[from], before[from]);
                for (var to = from & ~1; to < delays.Length; to++)
                    delays[to] += decay[to] * value;
            }
        }
    }

    private void Finish(Block block, Span<double> filtered)
    {
        foreach (var (at, value) in block.Kept)
            filtered[at] = value;
        var count = block.Count;
        block.Kept.Clear();
        block.Count = 0;
        _emit(filtered[..(count * _channels)], block.Stamps.AsSpan(0, count));
    }

    private sealed class Block(int length, int channels, int delays)
    {
        private readonly Lanes _values = new(length * channels);

        /// <summary>The result of the forward pass.</summary>
        public Span<double> Values => _values.Values;

        public double[] Stamps { get; } = new double[length];

        /// <summary>What a backward pass from rest over this block leaves.</summary>
        public Vector<double>[] Delays { get; } = new Vector<double>[delays];

        /// <summary>Values that go out as they are.</summary>
        public List<(int At, double Value)> Kept { get; } = [];

        public int Count { get; set; }
    }
}
