using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Metaheur.Problems;

/// <summary>
/// A seeded random stream whose sequence never changes between releases: four interleaved xoshiro256++ generators
/// (Blackman and Vigna, "Scrambled Linear Pseudorandom Number Generators"). It serves one thread.
/// </summary>
public sealed class Rng
{
    private const int BufferLength = 64;

    private readonly ulong[] buffer = new ulong[BufferLength];
    private Vector256<ulong> s0,
        s1,
        s2,
        s3;
    private int used = BufferLength;

    public Rng(ulong seed)
    {
        (s0, s1, s2, s3) = (Draw(), Draw(), Draw(), Draw());

        Vector256<ulong> Draw() =>
            Vector256.Create(SplitMix(ref seed), SplitMix(ref seed), SplitMix(ref seed), SplitMix(ref seed));
    }

    /// <summary>An independent stream, for work that runs beside this one.</summary>
    public Rng Fork() => new(NextBits());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        if (used == BufferLength)
            Refill();
        return buffer[used++];
    }

    /// <summary>Uniform on [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>Uniform on 0 to count − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    public double Uniform(double lower, double upper) => lower + ((upper - lower) * NextDouble());

    /// <summary>True with the given probability.</summary>
    public bool Chance(double probability) => NextDouble() < probability;

    /// <summary>Standard normal.</summary>
    public double Normal() => Ziggurat.Draw(this);

    /// <summary>Fills a span with uniform numbers on [0, 1), several times faster than one at a time.</summary>
    public void Fill(Span<double> values)
    {
        var (a, b, c, d) = (s0, s1, s2, s3);
        int i = 0;
        for (; i <= values.Length - 4; i += 4)
        {
            // 52 random bits under the exponent of 1 make a number in [1, 2).
            Double4 oneToTwo = ((Step(ref a, ref b, ref c, ref d) >>> 12) | Double4.One.AsUInt64()).AsDouble();
            (oneToTwo - Double4.One).StoreUnsafe(ref values[i]);
        }
        (s0, s1, s2, s3) = (a, b, c, d);
        for (; i < values.Length; i++)
            values[i] = NextDouble();
    }

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    /// <summary>Fills a span with different numbers from 0 to count − 1, none of them <paramref name="except"/>.</summary>
    public void Distinct(Span<int> picks, int count, int except = -1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, picks.Length + (except < 0 ? 0 : 1));
        for (int filled = 0; filled < picks.Length; )
        {
            int pick = Next(count);
            bool isNew = pick != except;
            for (int i = 0; i < filled; i++)
                isNew &= picks[i] != pick;
            if (isNew)
                picks[filled++] = pick;
        }
    }

    /// <summary>Like <see cref="Fill"/> with 16 bits a number, for factors whose last digits cannot matter. The length is a multiple of 16.</summary>
    internal void FillCoarsely(Span<double> values)
    {
        var (a, b, c, d) = (s0, s1, s2, s3);
        Vector256<ulong> mask = Vector256.Create(0xFFFFUL << 36),
            one = Double4.One.AsUInt64();
        foreach (ref Quad sixteen in MemoryMarshal.Cast<double, Quad>(values))
        {
            Vector256<ulong> bits = Step(ref a, ref b, ref c, ref d);
            sixteen =
                new Quad(
                    (((bits >>> 12) & mask) | one).AsDouble(),
                    (((bits << 4) & mask) | one).AsDouble(),
                    (((bits << 20) & mask) | one).AsDouble(),
                    (((bits << 36) & mask) | one).AsDouble()
                ) - new Quad(Double4.One, Double4.One, Double4.One, Double4.One);
        }

        (s0, s1, s2, s3) = (a, b, c, d);
    }

    /// <summary>A number in [0, 1) that looks random, but depends only on the values.</summary>
    internal static double Hash(ReadOnlySpan<double> values)
    {
        ulong state = 0;
        foreach (double value in values)
        {
            state ^= BitConverter.DoubleToUInt64Bits(value);
            state = SplitMix(ref state);
        }

        return (state >> 11) * (1.0 / (1L << 53));
    }

    private void Refill()
    {
        var (a, b, c, d) = (s0, s1, s2, s3);
        for (int i = 0; i < BufferLength; i += 4)
            Step(ref a, ref b, ref c, ref d).StoreUnsafe(ref buffer[i]);
        (s0, s1, s2, s3, used) = (a, b, c, d, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Step(
        ref Vector256<ulong> a,
        ref Vector256<ulong> b,
        ref Vector256<ulong> c,
        ref Vector256<ulong> d
    )
    {
        Vector256<ulong> sum = a + d,
            result = ((sum << 23) | (sum >>> 41)) + a,
            shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = (d << 45) | (d >>> 19);
        return result;
    }

    private static ulong SplitMix(ref ulong state)
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
