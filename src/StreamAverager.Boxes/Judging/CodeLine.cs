using System.Numerics;
using Run = (double Level, double Time, long Length);

namespace StreamAverager.Boxes;

/// <summary>The settings of a trigger box for a line, and the markers that it would have given.</summary>
internal sealed record LineReading(List<Marker> Markers, long? Mask = null, double? Idle = null, double? Threshold = null)
{
    /// <summary>Whether it keeps returning to one level, as a battery's or a block's number does not.</summary>
    public bool IsPulsed { get; init; }

    /// <summary>Whether it moves all the time, and so needs a threshold that only its user knows.</summary>
    public bool IsAnalog { get; init; }
}

/// <summary>Keeps the levels of a channel for as long as it may be one of codes, and finds its code bits and its level at rest.</summary>
internal sealed class CodeLine(double rate)
{
    private const int MostRuns = 100_000, CodeBits = 0xFFFF;

    // A status bit stays as it is for longer than this.
    private const double LongestPulse = 0.3;

    private List<Run>? _runs = [];
    private long _samples;

    public bool IsStepped => _runs is not null;

    public void Add(in RawBlock block, int channel)
    {
        for (var i = 0; i < block.Count && _runs is { Count: < MostRuns }; i++, _samples++)
        {
            var level = block.Values.Span[(i * block.Channels) + channel];
            if (_runs is [.., var last] && last.Level.Equals(level))
                _runs[^1] = last with { Length = last.Length + 1 };
            else if (_runs.Count > 100 && _runs.Count > _samples / 4)
                _runs = null;
            else
                _runs.Add((level, block.TimeOf(i), 1));
        }
    }

    public LineReading Read()
    {
        if (_runs?.FindAll(run => double.IsFinite(run.Level)) is not [_, ..] runs)
            return new([]) { IsAnalog = !IsStepped };

        // Fractions that round to one code, such as those of a line in volts, only tell when it is away from its rest.
        var levels = runs.Select(run => run.Level).Distinct().ToList();
        var rest = RestOf(runs, level => level);
        if (levels.Select(level => Math.Round(level)).Distinct().Count() < levels.Count)
        {
            var threshold = (rest + levels.Where(level => level != rest).MinBy(level => Math.Abs(level - rest))) / 2;
            var switched = runs.ConvertAll(run => run with { Level = run.Level > threshold == rest > threshold ? 0.0 : 1 });
            return new(Decode(switched, mask: null, idle: 0), Idle: rest, Threshold: threshold);
        }

        var mask = rest == -1 ? null : MaskOf(runs);
        var idle = (long)RestOf(runs, level => Bits(level) & (mask ?? -1));
        var visits = runs.Count(run => (Bits(run.Level) & (mask ?? -1)) == idle);
        // A sender that holds each code until the next has no level at rest.
        var restsThere = runs.Where(run => (Bits(run.Level) & (mask ?? -1)) == idle).Sum(run => run.Length) > 0.5 * _samples
            && (visits > runs.Count / 4.0) && !HoldsCodes(runs, idle, mask);
        idle = restsThere ? idle : 0;
        return new(Decode(runs, mask, idle), mask, idle == 0 ? null : idle) { IsPulsed = restsThere && visits > 2 };
    }

    private static long Bits(double level) => (long)Math.Round(level);

    private static double RestOf(List<Run> runs, Func<double, double> seen) =>
        runs.AggregateBy(run => seen(run.Level), 0L, (sum, run) => sum + run.Length).MaxBy(level => level.Value).Key;

    // A rest of all ones, as open inputs give, is one however long the codes last.
    private bool HoldsCodes(List<Run> runs, long idle, long? mask) =>
        idle is > 0 and not (0xFF or CodeBits)
        && ChannelSurvey.Median(
            runs.Where(run => (Bits(run.Level) & (mask ?? -1)) != idle).Select(run => run.Length / rate)) > 2 * LongestPulse;

    private static long? MaskOf(List<Run> runs)
    {
        var always = runs.Aggregate(-1L, (bits, run) => bits & Bits(run.Level)) & uint.MaxValue;
        var moving = runs.Aggregate(0L, (bits, run) => bits | Bits(run.Level)) & uint.MaxValue & ~always;
        var pulsing = Enumerable.Range(0, 32).Select(bit => 1L << bit).Where(bit => (moving & bit) != 0 && Pulses(runs, bit)).Sum();

        // Above sixteen trigger inputs come an amplifier's own flags, unless the pulses are there alone.
        var codes = (pulsing & CodeBits) != 0 ? pulsing & CodeBits : pulsing != 0 ? pulsing : moving & CodeBits;
        if (codes == 0)
            return (always | moving) > CodeBits ? CodeBits : null;

        var slow = moving & ~codes;
        var flags = slow & ~((2L << BitOperations.Log2((ulong)codes)) - 1);
        if (BitOperations.PopCount((ulong)(slow & ~flags)) == 1 && BitOperations.PopCount((ulong)codes) > 1)
            flags = slow;

        // Whole bytes, since not every code has come up.
        var (mask, isNeeded) = (0L, flags != 0);
        for (var bits = 0xFFL; bits <= uint.MaxValue; bits <<= 8)
        {
            var isUsed = (bits & moving & ~flags) != 0;
            mask |= isUsed || (bits <= CodeBits && codes <= CodeBits && (bits & (always | flags)) == 0) ? bits : 0;
            isNeeded |= !isUsed && (bits & always) != 0;
        }

        return isNeeded ? mask & ~flags : null;
    }

    // The runs at either end are cut short, and do not count.
    private static bool Pulses(List<Run> runs, long bit)
    {
        var edges = Enumerable.Range(1, runs.Count - 1).Where(i => ((Bits(runs[i].Level) ^ Bits(runs[i - 1].Level)) & bit) != 0).ToList();
        return edges.Zip(edges.Skip(1))
            .GroupBy(span => Bits(runs[span.First].Level) & bit, span => runs[span.Second].Time - runs[span.First].Time)
            .Any(state => ChannelSurvey.Median(state) < LongestPulse);
    }

    private static List<Marker> Decode(List<Run> runs, long? mask, long idle)
    {
        var (markers, spelling) = (new List<Marker>(), new MarkerCodes());
        var decoder = new TriggerDecoder((code, time) => markers.Add(new(spelling.Of(code), time)), _ => { }) { Mask = mask, Idle = idle };
        foreach (var (level, time, length) in runs)
        {
            for (var i = 0; i < Math.Min(length, 2); i++)
                decoder.Add(level, time);
        }

        decoder.Flush();
        return markers;
    }
}
