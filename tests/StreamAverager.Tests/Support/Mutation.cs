using System.Text;

namespace StreamAverager.Tests;

/// <summary>Feeds a parser seeded corruptions of good input.</summary>
internal static class Mutation
{
    private static readonly byte[][] Tokens =
    [
        .. "-1 0 2147483647 99999999999 1e308 NaN [ ] { } : , & * ' \" < > \n \t \0 null".Split(' ').Select(Encoding.UTF8.GetBytes),
        [0xFF, 0xFF, 0xFF, 0x7F], [0, 0, 0, 0x80], [0xFF, 0xFF, 0xFF, 0xFF, 0x07],
    ];

    /// <summary>A few hundred, or as many as <c>MUTATION_CASES</c> says.</summary>
    public static int Cases => int.TryParse(Environment.GetEnvironmentVariable("MUTATION_CASES"), out var cases) ? cases : 500;

    /// <summary>Asserts that each case ends, with a result or a <typeparamref name="TError"/>, and that both outcomes occur.</summary>
    public static void Survives<TError>(byte[] good, Action<byte[]> parse) where TError : Exception
    {
        var (seed, refused, cases) = (0, 0, Cases);
        var all = Task.Factory.StartNew(() =>
        {
            for (parse(good); seed < cases; Interlocked.Increment(ref seed))
            {
                try
                {
                    parse(Mutate(good, new Random(seed)));
                }
                catch (TError)
                {
                    refused++;
                }
            }
        }, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        for (var reached = -1; Task.WaitAny([all], Wait.Patience) < 0; reached = seed)
            Assert.That(Volatile.Read(ref seed), Is.GreaterThan(reached), "This case hangs.");
        Assert.That(all.Exception, Is.Null, Invariant($"Case {seed}"));
        Assert.That(refused, Is.InRange(1, cases - 1));
    }

    private static byte[] Mutate(byte[] good, Random random)
    {
        var bytes = good.ToList();
        for (var edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            var at = random.Next(bytes.Count);
            var (span, token) = (Math.Min(random.Next(1, 12), bytes.Count - at), Tokens[random.Next(Tokens.Length)]);
            switch (random.Next(6))
            {
                case 0: bytes[at] ^= (byte)(1 << random.Next(8)); break;
                case 1: bytes.RemoveRange(at, random.Next(8) == 0 ? bytes.Count - at : span); break;
                case 2: bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, span)); break;
                case 3: bytes.InsertRange(at, token); break;
                case 4: bytes[at] = (byte)random.Next('0', '9' + 1); break;
                default: bytes = [.. bytes[..at], .. token, .. bytes.Skip(at + token.Length)]; break;
            }
        }

        return [.. bytes];
    }
}
