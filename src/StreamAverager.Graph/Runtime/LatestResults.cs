using System.Runtime.InteropServices;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>A box that can show its current results on request, so that a viewer costs nothing between looks.</summary>
internal interface IHoldsResults
{
    /// <summary>Puts the newest matrix of each condition, in the layout of the box's output.</summary>
    void CopyResults(LatestResults results);
}

/// <summary>A copy of the newest matrix of each condition.</summary>
internal sealed class LatestResults(MatrixLayout layout)
{
    private readonly Dictionary<int, (long Count, double[][] Parts)> _latest = [];
    private readonly Stack<double[][]> _spare = [];

    public MatrixLayout Layout => layout;

    public bool IsEmpty => _latest.Count == 0;

    /// <summary>What a box holds now, with the counts behind it; null if it holds no results or has no layout yet.</summary>
    public static ErpSet? Of(Node node)
    {
        if (node is not { Box: IHoldsResults holder, Layout: MatrixLayout layout })
            return null;
        var results = new LatestResults(layout);
        holder.CopyResults(results);
        return results.ToErpSet(Account.Behind(node));
    }

    public void Put(in Matrix matrix)
    {
        var parts = PartsOf(matrix.Condition, matrix.Count);
        matrix.Values.CopyTo(parts[0]);
        matrix.Error.CopyTo(parts[1]);
        matrix.Low.CopyTo(parts[2]);
        matrix.Up.CopyTo(parts[3]);
    }

    /// <summary>Forgets the matrices, and keeps their memory for the next.</summary>
    public void Clear()
    {
        foreach (var (_, parts) in _latest.Values)
            _spare.Push(parts);
        _latest.Clear();
    }

    /// <summary>A condition's matrix in this object's own arrays, which the next <see cref="Put"/> overwrites.</summary>
    public ErpCondition Peek(int condition) => _latest.TryGetValue(condition, out var latest)
        ? new(layout.Conditions[condition], latest.Count, latest.Parts[0])
        {
            Error = latest.Parts[1],
            Low = latest.Parts[2],
            Up = latest.Parts[3],
        }
        : new(layout.Conditions[condition], 0, []);

    /// <summary>A set that shares nothing with this, so that another thread may have it.</summary>
    public ErpSet ToErpSet(Account account) =>
        new([.. layout.Labels], layout.Axis, [.. layout.Conditions.Select((name, index) => ToCondition(name, index, account))])
        {
            Unit = string.Join(", ", layout.Channels.Select(channel => channel.Unit).Distinct()),
            Averaging = layout.Averaging,
            Repaired = account.ByReason(Outcome.Repaired),
        };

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
        var average = Peek(index);
        return average with
        {
            Mean = [.. average.Mean],
            Error = [.. average.Error],
            Low = [.. average.Low],
            Up = [.. average.Up],
            Accepted = Math.Max(account.Count(Outcome.Arrived, name), average.Count),
            Rejected = account.ByReason(Outcome.Rejected, name),
            Dropped = account.ByReason(Outcome.Dropped, name),
        };
    }
}
