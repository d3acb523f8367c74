using System.Numerics;
using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>
/// The <see cref="Moments"/> of any run of points with fixed parameters, as the sum of two entries (a disjoint sparse
/// table).
/// <para>
/// Level h cuts the points into blocks of 2ʰ⁺¹, and holds the sums from the middle of each block out to every index
/// in it. A run whose two ends first differ in bit h straddles the middle of one such block, so it is a sum to the left
/// plus a sum to the right. Both are centred on a point inside the run, so nothing is subtracted and no precision is
/// lost, as it would be with running sums. Levels are built when first needed.
/// </para>
/// </summary>
internal sealed class MomentTable
{
    /// <summary>The table takes about 2.5 kB a point.</summary>
    public const int MostPoints = 30_000;

    /// <summary>A local cubic is fitted only with at least this many points before its centre.</summary>
    private const int LeastReach = 4;

    /// <summary>The share of its width by which a bucket starts early, so that rounding skips no point.</summary>
    private const double BucketMargin = 1e-6;

    /// <summary>
    /// The share added to the diagonal of a local cubic's equations, lest they be singular. Empirical.
    /// </summary>
    private const double Ridge = 1e-12;

    private readonly Double4[] points;
    private readonly double[] parameters;
    private readonly double[] weights;

    /// <summary>The most points on each side of its centre that a local cubic follows.</summary>
    private readonly int longestReach;

    /// <summary>The first point of each of as many equal parts of [0, 1] as there are points.</summary>
    private readonly int[] buckets;

    /// <summary>One for each bit of an index.</summary>
    private readonly Level?[] levels = new Level?[32];

    /// <summary>
    /// <paramref name="spans"/> is how many runs a fit usually has, which sets how much data the local cubics follow.
    /// </summary>
    public MomentTable(Double4[] points, double[] parameters, double[] weights, int spans)
    {
        this.points = points;
        this.parameters = parameters;
        this.weights = weights;
        longestReach = Math.Max(LeastReach, points.Length / spans);

        // One more bucket holds u = 1, and another ends it.
        buckets = new int[points.Length + 2];
        for (int bucket = 0; bucket < buckets.Length; bucket++)
            buckets[bucket] = Monotone.FirstAtOrAbove(parameters, (bucket - BucketMargin) / points.Length);
    }

    public int Count => points.Length;

    /// <summary>
    /// The number of points whose parameter is below u, which is from 0 to 1. It looks only one point into the next
    /// bucket, so it may miss some if several lie within that bucket's margin.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountBelow(double u)
    {
        int bucket = (int)(u * points.Length);
        int count = buckets[bucket];
        int end = Math.Min(buckets[bucket + 1] + 1, parameters.Length);
        while (count < end && parameters[count] < u)
            count++;
        return count;
    }

    /// <summary>
    /// Writes the sums over the points from first up to end, and the cubic that they are measured from. Returns their
    /// centre.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum(int first, int end, out Moments sums, out Quad cubic)
    {
        int height = BitOperations.Log2((uint)(first ^ end));
        Level level = levels[height] ?? Build(height);
        int middle = (end >> height) << height;
        sums = level.Sums[first] + level.Sums[end];
        cubic = level.Cubics[BlockOf(end, height)];
        return parameters[middle - 1];
    }

    private static int BlockOf(int index, int height) => index >> (height + 1);

    /// <summary>Two threads may both build a level, to the same bits.</summary>
    private Level Build(int height)
    {
        int half = 1 << height;
        var level = new Level(new Moments[Count + 1], new Quad[BlockOf(Count, height) + 1]);
        for (int middle = half; middle <= Count; middle += 2 * half)
        {
            double centre = parameters[middle - 1];
            Quad cubic = LocalCubic(middle, Math.Min(half, longestReach), centre);
            level.Cubics[BlockOf(middle, height)] = cubic;

            int first = middle - half;
            int last = Math.Min(middle + half - 1, Count);
            for (int i = middle - 1; i >= first; i--)
                level.Sums[i] = level.Sums[i + 1] + MomentsOf(i, centre, cubic);
            for (int i = middle; i < last; i++)
                level.Sums[i + 1] = level.Sums[i] + MomentsOf(i, centre, cubic);
        }
        levels[height] = level;
        return level;
    }

    private Moments MomentsOf(int point, double centre, in Quad cubic) =>
        Moments.Of(points[point], parameters[point] - centre, weights[point], cubic);

    /// <summary>
    /// The least-squares cubic of the points within reach of a middle, or failing that a constant. Any cubic gives the
    /// right sums; one near the data keeps them small.
    /// </summary>
    private Quad LocalCubic(int middle, int reach, double centre)
    {
        Quad constant = new(points[middle - 1], default, default, default);
        if (reach < LeastReach)
            return constant;

        Moments sums = default;
        int end = Math.Min(middle + reach, Count);
        for (int i = middle - reach; i < end; i++)
            sums += MomentsOf(i, centre, cubic: default);

        Hankel4 powers = default;
        powers.Set(sums.Low, sums.High);
        var normal = new BandMatrix();
        normal.Reset(size: 4, halfWidth: 3);
        for (int row = 0; row < 4; row++)
        {
            for (int column = 0; column <= row; column++)
                normal[row, column] = powers[row + column];
            normal[row, row] *= 1 + Ridge;
        }
        if (!normal.TryFactor())
            return constant;

        Span<Double4> cubic = [sums.Y.A, sums.Y.B, sums.Y.C, sums.Y.D];
        normal.Solve(cubic);
        return new Quad(cubic[0], cubic[1], cubic[2], cubic[3]);
    }

    /// <summary>
    /// An entry left of a middle sums from there up to the middle, and one right of it from the middle up to there.
    /// Each block has one cubic.
    /// </summary>
    private sealed record Level(Moments[] Sums, Quad[] Cubics);
}
