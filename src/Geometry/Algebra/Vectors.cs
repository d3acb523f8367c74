using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Metaheur.Geometry;

/// <summary>
/// Operations on long vectors, four lanes at a time and in a fixed order, with a scalar loop for what is left over.
/// Each slices its other arguments to the length of the first. That is the bounds check for its unchecked loads.
/// </summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ref double left = ref MemoryMarshal.GetReference(a);
        ref double right = ref MemoryMarshal.GetReference(b[..a.Length]);
        double sum = 0;
        int i = 0;
        if (a.Length >= Lanes.Count)
        {
            Double4 sums = Double4.Zero;
            for (; i <= a.Length - Lanes.Count; i += Lanes.Count)
            {
                Double4 fromA = Vector256.LoadUnsafe(ref left, (nuint)i);
                Double4 fromB = Vector256.LoadUnsafe(ref right, (nuint)i);
                sums = Lanes.Fma(fromA, fromB, sums);
            }
            sum = sums.Total();
        }
        for (; i < a.Length; i++)
            sum += Unsafe.Add(ref left, i) * Unsafe.Add(ref right, i);
        return sum;
    }

    public static double Norm(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));

    /// <summary>target += factor · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        ref double to = ref MemoryMarshal.GetReference(target);
        ref double from = ref MemoryMarshal.GetReference(source[..target.Length]);
        int i = 0;
        for (; i <= target.Length - Lanes.Count; i += Lanes.Count)
        {
            Double4 added = Vector256.LoadUnsafe(ref from, (nuint)i);
            Double4 sum = Lanes.Fma(added, factor, Vector256.LoadUnsafe(ref to, (nuint)i));
            sum.StoreUnsafe(ref to, (nuint)i);
        }
        for (; i < target.Length; i++)
            Unsafe.Add(ref to, i) += factor * Unsafe.Add(ref from, i);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(Span<double> target, double factor)
    {
        int i = 0;
        for (; i <= target.Length - Lanes.Count; i += Lanes.Count)
            Store(target, i, Load(target, i) * factor);
        for (; i < target.Length; i++)
            target[i] *= factor;
    }

    /// <summary>target = start + factor · (plus − minus).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddDifference(
        Span<double> target,
        ReadOnlySpan<double> start,
        double factor,
        ReadOnlySpan<double> plus,
        ReadOnlySpan<double> minus
    )
    {
        int n = target.Length;
        int i = 0;
        for (; i <= n - Lanes.Count; i += Lanes.Count)
        {
            Double4 difference = Load(plus[..n], i) - Load(minus[..n], i);
            Store(target, i, Lanes.Fma(difference, factor, Load(start[..n], i)));
        }
        for (; i < n; i++)
            target[i] = start[i] + (factor * (plus[i] - minus[i]));
    }

    /// <summary>target += factor · shares · (to − from), element by element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddPull(
        Span<double> target,
        double factor,
        ReadOnlySpan<double> shares,
        ReadOnlySpan<double> to,
        ReadOnlySpan<double> from
    )
    {
        int n = target.Length;
        int i = 0;
        for (; i <= n - Lanes.Count; i += Lanes.Count)
        {
            Double4 difference = Load(to[..n], i) - Load(from[..n], i);
            Double4 strength = Load(shares[..n], i) * factor;
            Store(target, i, Lanes.Fma(difference, strength, Load(target, i)));
        }
        for (; i < n; i++)
            target[i] += factor * shares[i] * (to[i] - from[i]);
    }

    /// <summary>Keeps each element whose chance is below the limit, and takes the others from elsewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void KeepWhereBelow(
        Span<double> target,
        ReadOnlySpan<double> chances,
        double limit,
        ReadOnlySpan<double> otherwise
    )
    {
        int n = target.Length;
        int i = 0;
        for (; i <= n - Lanes.Count; i += Lanes.Count)
        {
            Double4 keeps = Vector256.LessThan(Load(chances[..n], i), Lanes.All(limit));
            Store(target, i, Vector256.ConditionalSelect(keeps, Load(target, i), Load(otherwise[..n], i)));
        }
        for (; i < n; i++)
            target[i] = chances[i] < limit ? target[i] : otherwise[i];
    }

    /// <summary>Turns the pair (a, b) in its plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Rotate(Span<double> a, Span<double> b, double cosine, double sine)
    {
        int n = a.Length;
        int i = 0;
        for (; i <= n - Lanes.Count; i += Lanes.Count)
        {
            Double4 first = Load(a, i);
            Double4 second = Load(b[..n], i);
            Store(a, i, Lanes.Fma(first, cosine, second * -sine));
            Store(b, i, Lanes.Fma(first, sine, second * cosine));
        }
        for (; i < n; i++)
        {
            double first = a[i];
            double second = b[i];
            a[i] = (cosine * first) - (sine * second);
            b[i] = (sine * first) + (cosine * second);
        }
    }

    /// <summary>
    /// target = Σ factorₖ · rowₖ, four blocks at a time with their sums in registers. The last block overlaps the
    /// one before, so that no element is left for a scalar loop.
    /// </summary>
    public static void Combine(Span<double> target, ReadOnlySpan<double> factors, ReadOnlySpan<double[]> rows)
    {
        int n = target.Length;
        if (n < Lanes.Count)
        {
            target.Clear();
            for (int k = 0; k < factors.Length; k++)
                AddScaled(target, factors[k], rows[k]);
            return;
        }

        int lastStart = n - Lanes.Count;
        for (int i = 0; i < n; i += 4 * Lanes.Count)
        {
            int start0 = Math.Min(i, lastStart);
            int start1 = Math.Min(i + Lanes.Count, lastStart);
            int start2 = Math.Min(i + (2 * Lanes.Count), lastStart);
            int start3 = Math.Min(i + (3 * Lanes.Count), lastStart);
            Double4 sum0 = Double4.Zero;
            Double4 sum1 = Double4.Zero;
            Double4 sum2 = Double4.Zero;
            Double4 sum3 = Double4.Zero;
            for (int k = 0; k < factors.Length; k++)
            {
                ReadOnlySpan<double> row = rows[k].AsSpan(0, n);
                Double4 factor = Lanes.All(factors[k]);
                sum0 = Lanes.Fma(Load(row, start0), factor, sum0);
                sum1 = Lanes.Fma(Load(row, start1), factor, sum1);
                sum2 = Lanes.Fma(Load(row, start2), factor, sum2);
                sum3 = Lanes.Fma(Load(row, start3), factor, sum3);
            }

            Store(target, start0, sum0);
            Store(target, start1, sum1);
            Store(target, start2, sum2);
            Store(target, start3, sum3);
        }
    }

    public static bool AllFinite(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
                return false;
        }
        return true;
    }

    /// <summary>Makes a reusable buffer at least this long. Growing it discards its contents.</summary>
    public static Span<T> Reserve<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            // Growing by at least half spares a slowly rising length an allocation each time.
            int grown = buffer.Length + (buffer.Length / 2);
            buffer = new T[Math.Max(length, grown)];
        }
        return buffer.AsSpan(0, length);
    }

    /// <summary>Unchecked: the caller has sliced the span to a length that holds these four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 Load(ReadOnlySpan<double> values, int index) =>
        Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Span<double> values, int index, Double4 lanes) =>
        lanes.StoreUnsafe(ref MemoryMarshal.GetReference(values), (nuint)index);
}
