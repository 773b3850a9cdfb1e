using System.Numerics;
using System.Runtime.CompilerServices;

namespace StreamAverager.Numerics;

/// <summary>The mean of the last N inputs, without ever subtracting one.</summary>
/// <remarks>
/// A running sum that subtracts what leaves would drift, and would never recover from a NaN or a huge value. Here inputs are grouped
/// in blocks of N/2, so a window is always three parts: the tail of the block before last, the last block, and the current block so
/// far. While a block fills, the one before it is folded in place from its end, one input per update, so that each of its ring slots
/// comes to hold the total from there to the block's end. Every update is thus the same few additions, of values inside the window.
/// </remarks>
internal sealed class SlidingAverager(int length, int window, bool dueWhileFilling, bool withSpread) : Averager(length, withSpread)
{
    private readonly int _block = window / 2;
    private readonly Part _nothing = new(length, withSpread);

    // One slot short of the window: the newest input takes the place of the oldest as that is read.
    private readonly Part?[] _ring = new Part?[window - 1];
    private Part _last = new(length, withSpread);
    private Part _current = new(length, withSpread);
    private long _seen;

    public override bool IsDue => dueWhileFilling ? Count > 0 : Count == window;

    public override void Reset()
    {
        base.Reset();
        _seen = 0;
    }

    public override void Save(BinaryWriter writer)
    {
        base.Save(writer);
        writer.Write(_seen);
        foreach (var part in PartsInUse())
        {
            part.Sum.Save(writer);
            part.Spread?.Save(writer);
        }
    }

    public override void Restore(BinaryReader reader)
    {
        base.Restore(reader);
        _seen = reader.ReadInt64();
        foreach (var part in PartsInUse())
        {
            part.Sum.Restore(reader);
            part.Spread?.Restore(reader);
        }
    }

    private protected override void Update(ReadOnlySpan<double> values)
    {
        var inCurrent = (int)(_seen % _block);
        if (inCurrent == 0)
            (_last, _current) = (_current, _last);

        Count = Math.Min(_seen + 1, window);
        var inLast = _seen < _block ? 0 : _block;
        var inTail = (int)Count - inLast - inCurrent - 1;
        var tail = inTail > 0 ? Slot(_seen + 1 - Count) : _nothing;
        var last = inLast > 0 ? _last : _nothing;
        var current = inCurrent > 0 ? _current : _nothing;

        // In an even window no tail reaches back to a block's first input, whose slot the newest input is about to take.
        var folding = _seen - (2 * inCurrent) - 1;
        var isFolding = inLast > 0 && inCurrent > 0 && _seen - folding < _ring.Length;
        var (folded, rest) = isFolding ? (Slot(folding), Slot(folding + 1)) : (null, _nothing);

        if (SpreadLanes is not null)
            UpdateSpread(values, (tail, inTail), (last, inLast), (current, inCurrent));
        if (folded?.Spread is not null)
            FoldSpread(folded, rest, inCurrent);
        UpdateSums(values, tail, last, current, folded, rest);
        _seen++;
    }

    // A long ring is not in the cache. Folding in the same loop lets its two slots be fetched side by side.
    private void UpdateSums(ReadOnlySpan<double> values, Part tail, Part last, Part current, Part? folded, Part rest)
    {
        var share = new Vector<double>(1.0 / Count);
        Span<Vector<double>> tailSum = tail.Sum.Vectors, lastSum = last.Sum.Vectors, before = current.Sum.Vectors;
        Span<Vector<double>> after = _current.Sum.Vectors, slot = Slot(_seen).Sum.Vectors, mean = MeanLanes.Vectors;
        Span<Vector<double>> foldedSum = folded is null ? [] : folded.Sum.Vectors, restSum = rest.Sum.Vectors;
        for (var i = 0; i < mean.Length; i++)
        {
            var value = Lanes.Load(values, i);
            var sum = before[i] + value;
            after[i] = sum;
            mean[i] = (tailSum[i] + lastSum[i] + sum) * share;
            slot[i] = value;
            if (i < foldedSum.Length)
                foldedSum[i] += restSum[i];
        }
    }

    private void UpdateSpread(ReadOnlySpan<double> values, (Part Part, int N) tail, (Part Part, int N) last, (Part Part, int N) current)
    {
        Join newest = new(current.N, 1), older = new(tail.N, last.N), all = new(tail.N + last.N, current.N + 1);
        Span<Vector<double>> tailSum = tail.Part.Sum.Vectors, lastSum = last.Part.Sum.Vectors, sum = current.Part.Sum.Vectors;
        Span<Vector<double>> tailSpread = tail.Part.Spread!.Vectors, lastSpread = last.Part.Spread!.Vectors;
        Span<Vector<double>> before = current.Part.Spread!.Vectors, after = _current.Spread!.Vectors;
        Span<Vector<double>> slot = Slot(_seen).Spread!.Vectors, spread = SpreadLanes!.Vectors;
        for (var i = 0; i < spread.Length; i++)
        {
            var value = Lanes.Load(values, i);
            after[i] = before[i] + newest.Spread(sum[i], value);
            spread[i] = tailSpread[i] + lastSpread[i] + after[i]
                + older.Spread(tailSum[i], lastSum[i]) + all.Spread(tailSum[i] + lastSum[i], sum[i] + value);
            slot[i] = Vector<double>.Zero;
        }
    }

    private static void FoldSpread(Part input, Part rest, int inRest)
    {
        var join = new Join(1, inRest);
        Span<Vector<double>> sum = input.Sum.Vectors, restSum = rest.Sum.Vectors;
        Span<Vector<double>> spread = input.Spread!.Vectors, restSpread = rest.Spread!.Vectors;
        for (var i = 0; i < spread.Length; i++)
            spread[i] = restSpread[i] + join.Spread(sum[i], restSum[i]);
    }

    private Part Slot(long input) => _ring[input % _ring.Length] ??= new Part(MeanLanes.Length, SpreadLanes is not null);

    private IEnumerable<Part> PartsInUse() =>
        [_last, _current, .. Enumerable.Range(0, (int)Math.Min(_seen, _ring.Length)).Select(slot => Slot(slot))];

    /// <summary>The sum of some consecutive inputs, and their squared deviations from their own mean.</summary>
    private sealed class Part(int length, bool withSpread)
    {
        public Lanes Sum { get; } = new(length);

        public Lanes? Spread { get; } = withSpread ? new Lanes(length) : null;
    }

    /// <summary>The spread that joining two parts adds to their own (Chan, Golub and LeVeque).</summary>
    private readonly struct Join(int first, int second)
    {
        private readonly double _perFirst = 1.0 / Math.Max(first, 1);
        private readonly double _perSecond = 1.0 / Math.Max(second, 1);
        private readonly double _weight = (double)first * second / Math.Max(first + second, 1);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Spread(Vector<double> firstSum, Vector<double> secondSum)
        {
            var distance = (firstSum * _perFirst) - (secondSum * _perSecond);
            return distance * _weight * distance;
        }
    }
}
