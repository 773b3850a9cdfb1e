namespace StreamAverager.Numerics;

/// <summary>
/// Steele, Lea and Flood's SplitMix64 generator. Unlike <see cref="Random"/> it starts without allocating, and a seed gives the same
/// numbers on every version of .NET.
/// </summary>
/// <param name="seed">The user's seed.</param>
/// <param name="stream">Chooses one of many unrelated sequences for that seed.</param>
internal struct SplitMix(int seed, long stream)
{
    private ulong _state = Mix(Mix((ulong)seed) + (ulong)stream);

    /// <summary>A whole number from 0 to just under <paramref name="limit"/>.</summary>
    public int Below(int limit) => (int)Math.BigMul(Next(), (ulong)limit, out _);

    /// <summary>A draw from the Poisson distribution with a mean of 1.</summary>
    public int Poisson()
    {
        var (count, chance, left) = (0, 1 / Math.E, (Next() >> 11) / (double)(1UL << 53));
        for (; left >= chance && chance > 0; chance /= ++count)
            left -= chance;
        return count;
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    private ulong Next() => Mix(_state += 0x9E3779B97F4A7C15);
}
