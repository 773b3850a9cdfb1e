using System.Runtime.InteropServices;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>A copy of the newest matrix of each condition.</summary>
public sealed class LatestResults(MatrixLayout layout)
{
    private readonly Dictionary<int, (long Count, double[][] Parts)> _latest = [];
    private readonly Stack<double[][]> _spare = [];

    internal MatrixLayout Layout => layout;

    /// <summary>Whether no condition has a matrix.</summary>
    public bool IsEmpty => _latest.Count == 0;

    /// <summary>Keeps a copy, in place of the condition's last.</summary>
    public void Put(in Matrix matrix)
    {
        var parts = PartsOf(matrix.Condition, matrix.Count);
        matrix.Values.CopyTo(parts[0]);
        if (!layout.HasInterval)
            return;
        matrix.Error.CopyTo(parts[1]);
        matrix.Low.CopyTo(parts[2]);
        matrix.Up.CopyTo(parts[3]);
    }

    /// <summary>
    /// A condition's matrix in this object's own memory, which the next <see cref="Put"/> overwrites. Its count is 0 without one.
    /// </summary>
    public Matrix this[int condition] => _latest.TryGetValue(condition, out var latest)
        ? new(latest.Parts[0], condition, double.NaN)
        {
            Count = latest.Count,
            Error = latest.Parts[1],
            Low = latest.Parts[2],
            Up = latest.Parts[3]
        }
        : new([], condition, double.NaN) { Count = 0 };

    /// <summary>Puts every matrix into other results.</summary>
    public void CopyTo(LatestResults other)
    {
        foreach (var condition in _latest.Keys)
            other.Put(this[condition]);
    }

    /// <summary>Forgets the matrices, and keeps their memory for the next.</summary>
    public void Clear()
    {
        foreach (var (_, parts) in _latest.Values)
            _spare.Push(parts);
        _latest.Clear();
    }

    internal ErpCondition Peek(int condition) => _latest.TryGetValue(condition, out var latest)
        ? new(layout.Conditions[condition], latest.Count, latest.Parts[0])
        {
            Error = latest.Parts[1],
            Low = latest.Parts[2],
            Up = latest.Parts[3],
        }
        : new(layout.Conditions[condition], 0, []);

    /// <summary>A set that shares this object's memory, and has no counts but those of the averages.</summary>
    internal ErpSet View() => new([.. layout.Labels], layout.Axis, [.. layout.Conditions.Select((_, index) => Peek(index))])
    {
        Unit = string.Join(", ", layout.Channels.Select(channel => channel.Unit).Distinct()),
        Averaging = layout.Averaging,
    };

    /// <summary>A set that shares nothing with this, so that another thread may have it.</summary>
    internal ErpSet ToErpSet(Account account) => View() with
    {
        Conditions = [.. layout.Conditions.Select((name, index) => ToCondition(name, index, account))],
        Repaired = account.ByReason(Outcome.Repaired),
    };

    /// <summary>Writes its state.</summary>
    public void Save(BinaryWriter writer)
    {
        writer.Write(_latest.Count);
        foreach (var (condition, (count, parts)) in _latest)
        {
            writer.Write(condition);
            writer.Write(count);
            foreach (var part in parts)
                writer.Write(MemoryMarshal.AsBytes(part.AsSpan()));
        }
    }

    /// <summary>Reads what <see cref="Save"/> wrote.</summary>
    public void Restore(BinaryReader reader)
    {
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            foreach (var part in PartsOf(reader.ReadInt32(), reader.ReadInt64()))
                reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(part.AsSpan()));
        }
    }

    private double[][] PartsOf(int condition, long count)
    {
        var band = layout.HasInterval ? layout.Length : 0;
        var parts = _latest.GetValueOrDefault(condition).Parts
            ?? (_spare.TryPop(out var spare) ? spare : [new double[layout.Length], new double[band], new double[band], new double[band]]);
        _latest[condition] = (count, parts);
        return parts;
    }

    private ErpCondition ToCondition(string name, int index, Account account)
    {
        var (average, counted) = (Peek(index), layout.Terms.DefaultIfEmpty(name).ToList());
        return average with
        {
            Mean = [.. average.Mean],
            Error = [.. average.Error],
            Low = [.. average.Low],
            Up = [.. average.Up],
            Accepted = Math.Max(counted.Sum(condition => account.Count(Outcome.Arrived, condition)), average.Count),
            Rejected = ErpCondition.Total(counted.Select(condition => account.ByReason(Outcome.Rejected, condition))),
            Dropped = ErpCondition.Total(counted.Select(condition => account.ByReason(Outcome.Dropped, condition))),
        };
    }
}
