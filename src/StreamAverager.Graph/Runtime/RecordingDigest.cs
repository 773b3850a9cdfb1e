using System.IO.Hashing;
using System.Runtime.InteropServices;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>Tells recordings apart by a signal's first raw values, which are the same live and in any replay, whatever the graph.</summary>
internal sealed class RecordingDigest
{
    private const int Values = 1 << 18;

    private readonly XxHash64 _hash = new();
    private int _wanted = Values;

    /// <summary>Null until there has been a value.</summary>
    public string? Text => _wanted < Values ? Invariant($"{_hash.GetCurrentHashAsUInt64():x16}") : null;

    public void Add(in RawBlock block)
    {
        if (_wanted == 0 || block.Values.IsEmpty)
            return;

        var values = block.Values.Span[..Math.Min(block.Values.Length, _wanted)];
        _hash.Append(MemoryMarshal.AsBytes(values));
        _wanted -= values.Length;
    }
}
