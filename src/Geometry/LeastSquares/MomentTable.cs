using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Metaheur.Geometry;

/// <summary>Sums over some points, with t measured from a centre and y from a cubic that runs near the data there.</summary>
/// <param name="Low">Σ q·tᵏ for k from 0 to 3.</param>
/// <param name="High">The same for k from 4 to 6, and then Σ q·|y|².</param>
/// <param name="Y">Σ q·y·tᵏ for k from 0 to 3.</param>
internal readonly record struct Moments(Double4 Low, Double4 High, Quad Y)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Moments operator +(in Moments a, in Moments b) => new(a.Low + b.Low, a.High + b.High, a.Y + b.Y);
}

/// <summary>
/// The moments of any run of points with fixed parameters, as the sum of two entries (a disjoint sparse table). Both are centred on a point
/// inside the run, so nothing is subtracted and no precision is lost, as it would be with running sums. Levels are built when first needed.
/// </summary>
internal sealed class MomentTable
{
    /// <summary>The table takes about 2.5 kB a point.</summary>
    public const int MostPoints = 30_000;

    private readonly Double4[] points;
    private readonly double[] parameters,
        weights;
    private readonly int window;
    private readonly int[] buckets;
    private readonly Level?[] levels = new Level?[32];

    /// <summary><paramref name="spans"/> is how many runs a fit usually has, which sets how much data the local cubics follow.</summary>
    public MomentTable(Double4[] points, double[] parameters, double[] weights, int spans)
    {
        (this.points, this.parameters, this.weights, window) = (
            points,
            parameters,
            weights,
            Math.Max(4, points.Length / spans)
        );
        buckets =
        [
            .. Enumerable
                .Range(0, points.Length + 2)
                .Select(bucket => Monotone.FirstAtOrAbove(parameters, (bucket - 1e-6) / points.Length)),
        ];
    }

    public int Count => points.Length;

    /// <summary>The number of points whose parameter is below u, which is from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountBelow(double u)
    {
        int bucket = (int)(u * points.Length),
            first = buckets[bucket],
            count = first;
        for (int end = Math.Min(buckets[bucket + 1] + 1, parameters.Length); count < end && parameters[count] < u; )
            count++;
        return count;
    }

    /// <summary>Writes the sums over the points from first up to end, and the cubic that they are measured from. Returns their centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum(int first, int end, out Moments sums, out Quad cubic)
    {
        int height = BitOperations.Log2((uint)(first ^ end));
        Level level = levels[height] ??= Build(height);
        (sums, cubic) = (level.Sums[first] + level.Sums[end], level.Cubics[end >> (height + 1)]);
        return parameters[(end >> height << height) - 1];
    }

    /// <summary>Two threads may both build a level, to the same bits.</summary>
    private Level Build(int height)
    {
        int half = 1 << height;
        var level = new Level(new Moments[Count + 1], new Quad[(Count >> (height + 1)) + 1]);
        for (int middle = half; middle <= Count; middle += 2 * half)
        {
            double centre = parameters[middle - 1];
            Quad cubic = level.Cubics[middle >> (height + 1)] = LocalCubic(middle, Math.Min(half, window), centre);
            for (int i = middle - 1; i >= middle - half; i--)
                level.Sums[i] = level.Sums[i + 1] + Of(i, centre, cubic);
            for (int i = middle; i < Math.Min(middle + half - 1, Count); i++)
                level.Sums[i + 1] = level.Sums[i] + Of(i, centre, cubic);
        }

        return level;
    }

    private Moments Of(int point, double centre, in Quad cubic)
    {
        double t = parameters[point] - centre,
            q = weights[point];
        Double4 powers = Vector256.Create(1, t, t * t, t * t * t),
            y = points[point] - cubic.Mix(powers[0], powers[1], powers[2], powers[3]),
            pull = y * q;
        return new Moments(
            powers * q,
            (powers * (q * t * powers[3])).WithElement(3, pull.Dot(y)),
            new Quad(pull, pull * t, pull * powers[2], pull * powers[3])
        );
    }

    /// <summary>Any cubic gives the right sums; one near the data keeps them small.</summary>
    private Quad LocalCubic(int middle, int reach, double centre)
    {
        Moments sums = default;
        for (int i = middle - reach; i < Math.Min(middle + reach, Count); i++)
            sums += Of(i, centre, default);
        ReadOnlySpan<double> h = MemoryMarshal.Cast<Double4, double>([sums.Low, sums.High]);
        var normal = new BandMatrix();
        normal.Reset(4, 3);
        for (int k = 0; k < 16; k++)
            normal[k / 4, k % 4] = h[(k / 4) + (k % 4)] * (k % 5 == 0 ? 1 + 1e-12 : 1);
        Span<Double4> cubic = [sums.Y.A, sums.Y.B, sums.Y.C, sums.Y.D];
        if (reach < 4 || !normal.TryFactor())
            return new Quad(points[middle - 1], default, default, default);
        normal.Solve(cubic);
        return new Quad(cubic[0], cubic[1], cubic[2], cubic[3]);
    }

    /// <summary>An entry left of a middle sums from there up to the middle, and one right of it from the middle up to there.</summary>
    private sealed record Level(Moments[] Sums, Quad[] Cubics);
}
