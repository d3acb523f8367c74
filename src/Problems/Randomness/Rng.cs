using System.Runtime.CompilerServices;

namespace Metaheur.Problems;

/// <summary>
/// A seeded random stream whose sequence never changes between releases: four interleaved xoshiro256++ generators
/// (Blackman and Vigna, "Scrambled Linear Pseudorandom Number Generators"). It serves one thread.
/// </summary>
public sealed class Rng
{
    private const int BufferLength = 64;

    /// <summary>The step between the numbers on [0, 1) that 53 bits make.</summary>
    private const double UnitStep = 1.0 / (1L << 53);

    private readonly ulong[] buffer = new ulong[BufferLength];

    // The four words of xoshiro's state, with a generator in each lane. Loops copy them to locals, to be in registers.
    private Vector256<ulong> s0;
    private Vector256<ulong> s1;
    private Vector256<ulong> s2;
    private Vector256<ulong> s3;
    private int used = BufferLength;

    public Rng(ulong seed)
    {
        s0 = SplitMixLanes(ref seed);
        s1 = SplitMixLanes(ref seed);
        s2 = SplitMixLanes(ref seed);
        s3 = SplitMixLanes(ref seed);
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
    public double NextDouble() => (long)(NextBits() >> 11) * UnitStep;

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
        int inLanes = values.Length - (values.Length % Lanes.Count);
        for (int i = 0; i < inLanes; i += Lanes.Count)
            Fraction(Step(ref a, ref b, ref c, ref d) >>> 12).StoreUnsafe(ref values[i]);
        (s0, s1, s2, s3) = (a, b, c, d);
        for (int i = inLanes; i < values.Length; i++)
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

    /// <summary>
    /// Fills a span with different numbers from 0 to count − 1, none of them <paramref name="except"/>.
    /// </summary>
    public void Distinct(Span<int> picks, int count, int except = -1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, picks.Length + (except < 0 ? 0 : 1));
        int filled = 0;
        while (filled < picks.Length)
        {
            int pick = Next(count);
            bool isNew = pick != except;
            for (int i = 0; i < filled; i++)
                isNew &= picks[i] != pick;
            if (isNew)
                picks[filled++] = pick;
        }
    }

    /// <summary>
    /// Like <see cref="Fill"/> with 16 bits a number, for factors whose last digits cannot matter. The length is a
    /// multiple of 16.
    /// </summary>
    internal void FillCoarsely(Span<double> values)
    {
        var (a, b, c, d) = (s0, s1, s2, s3);

        // Each quarter of a draw in turn, from the highest, is moved to the top 16 of a fraction's 52 bits.
        Vector256<ulong> topOfFraction = Vector256.Create(0xFFFFUL << 36);
        for (int i = 0; i <= values.Length - 16; i += 16)
        {
            Vector256<ulong> bits = Step(ref a, ref b, ref c, ref d);
            ref double first = ref values[i];
            Fraction((bits >>> 12) & topOfFraction).StoreUnsafe(ref first, 0);
            Fraction((bits << 4) & topOfFraction).StoreUnsafe(ref first, 4);
            Fraction((bits << 20) & topOfFraction).StoreUnsafe(ref first, 8);
            Fraction((bits << 36) & topOfFraction).StoreUnsafe(ref first, 12);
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

        return (state >> 11) * UnitStep;
    }

    private void Refill()
    {
        var (a, b, c, d) = (s0, s1, s2, s3);
        for (int i = 0; i < BufferLength; i += Lanes.Count)
            Step(ref a, ref b, ref c, ref d).StoreUnsafe(ref buffer[i]);
        (s0, s1, s2, s3) = (a, b, c, d);
        used = 0;
    }

    /// <summary>The number on [0, 1) whose binary fraction is the low 52 bits. The other bits must be zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Double4 Fraction(Vector256<ulong> bits)
    {
        // Under the exponent of 1, the bits make a number in [1, 2).
        Double4 oneToTwo = (bits | Double4.One.AsUInt64()).AsDouble();
        return oneToTwo - Double4.One;
    }

    /// <summary>One step of xoshiro256++ in each lane. The pairs of shifts are rotations left, by 23 and 45.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ulong> Step(
        ref Vector256<ulong> a,
        ref Vector256<ulong> b,
        ref Vector256<ulong> c,
        ref Vector256<ulong> d
    )
    {
        Vector256<ulong> sum = a + d;
        Vector256<ulong> result = ((sum << 23) | (sum >>> 41)) + a;
        Vector256<ulong> shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = (d << 45) | (d >>> 19);
        return result;
    }

    private static Vector256<ulong> SplitMixLanes(ref ulong state) =>
        Vector256.Create(SplitMix(ref state), SplitMix(ref state), SplitMix(ref state), SplitMix(ref state));

    /// <summary>SplitMix64, which turns similar seeds into unrelated states.</summary>
    private static ulong SplitMix(ref ulong state)
    {
        state += 0x9E3779B97F4A7C15;
        ulong z = state;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
