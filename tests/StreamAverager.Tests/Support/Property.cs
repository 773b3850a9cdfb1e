using CsCheck;

namespace StreamAverager.Tests;

internal static class Property
{
    /// <summary>Checks the same cases on every run. CsCheck's own seed fixes only the first.</summary>
    public static void Check<T>(this Gen<T> generator, Action<T> assert, int cases = 50)
    {
        for (var seed = 1u; seed <= cases; seed++)
            generator.Sample(assert, seed: new PCG(1, seed * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
    }
}
