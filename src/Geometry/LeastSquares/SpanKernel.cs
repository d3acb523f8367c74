using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Metaheur.Geometry;

/// <summary>The points first to first + count − 1, which lie in one knot span.</summary>
internal readonly record struct SpanRange(int Span, int First, int Count);

/// <summary>
/// The per-point work of a least-squares fit, a span at a time and four points at a time.
/// On a span the basis is M·(1, s, s², …), so its normal matrix is M·H·Mᵀ, where H holds the sums of q·sᵏ
/// over the points. Weights only scale the rows of M and divide q by w(s)², so rational fits take the same path.
/// Here s is the span's own variable (see <see cref="SpanBasis"/>), q a point's weight, and w(s) the denominator.
/// </summary>
internal abstract class SpanKernel(SampleColumns samples, int degree)
{
    private readonly SpanBasis basis = new(degree);

    // Each span's points get whole blocks of four, with zero weight in the spare lanes.
    private Double4[] locals = [];
    private Double4[] pointWeights = [];
    private Double4[] inverseDenominators = [];

    /// <summary>Each span's M, kept from its accumulation for its sum of squares.</summary>
    private double[] matrices = [];

    protected SampleColumns Samples { get; } = samples;

    protected int Order { get; } = degree + 1;

    public static SpanKernel For(SampleColumns samples, int degree) =>
        degree == 3 ? new CubicKernel(samples) : new AnyDegreeKernel(samples, degree);

    public void Reserve(int controlCount)
    {
        int blocks = (Samples.Count / Lanes.Count) + controlCount + 1;
        Vectors.Reserve(ref locals, blocks);
        Vectors.Reserve(ref pointWeights, blocks);
        Vectors.Reserve(ref inverseDenominators, blocks);
        Vectors.Reserve(ref matrices, controlCount * Order * Order);
    }

    /// <summary>
    /// Writes the span's normal matrix, row by row, and adds to the right-hand sides of its control points.
    /// Only the lower triangle is sure to be written. Without weights the curve is polynomial.
    /// </summary>
    public void Accumulate(
        SpanRange range,
        double[] parameters,
        ReadOnlySpan<double> knots,
        ReadOnlySpan<double> weights,
        Span<double> normal,
        Span<Double4> rightSide
    )
    {
        basis.Load(knots, range.Span);
        int firstControl = range.Span - Order + 1;
        Span<double> matrix = Matrix(range);
        Span<double> denominator = stackalloc double[Order];
        for (int j = 0; j < Order; j++)
        {
            Span<double> row = matrix.Slice(j * Order, Order);
            basis[j].CopyTo(row);
            if (weights.IsEmpty)
                continue;
            Vectors.Scale(row, weights[firstControl + j]);
            Vectors.AddScaled(denominator, 1, row);
        }
        FillBlocks(range, parameters, weights.IsEmpty ? default : denominator);
        Accumulate(Blocks(range), matrix, normal, rightSide);
    }

    /// <summary>The weighted sum of squares of the span's true residuals, after <c>Accumulate</c>.</summary>
    public double SumOfSquares(SpanRange range, ReadOnlySpan<Double4> control) =>
        SumOfSquares(Blocks(range), Matrix(range), control);

    protected abstract void Accumulate(
        PointBlocks points,
        ReadOnlySpan<double> matrix,
        Span<double> normal,
        Span<Double4> rightSide
    );

    protected abstract double SumOfSquares(
        PointBlocks points,
        ReadOnlySpan<double> matrix,
        ReadOnlySpan<Double4> control
    );

    /// <summary>A padded column, from a point on, as blocks of four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static ReadOnlySpan<Double4> InBlocks(double[] column, int first, int blocks) =>
        MemoryMarshal.Cast<double, Double4>(column.AsSpan(first, blocks * Lanes.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Double4 Horner(ReadOnlySpan<double> polynomial, Double4 s)
    {
        Double4 value = Lanes.All(polynomial[^1]);
        for (int power = polynomial.Length - 2; power >= 0; power--)
            value = Lanes.Fma(value, s, Lanes.All(polynomial[power]));
        return value;
    }

    private Span<double> Matrix(SpanRange range) => matrices.AsSpan(range.Span * Order * Order, Order * Order);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PointBlocks Blocks(SpanRange range)
    {
        // Rounding up costs a span at most one block, so adding its index keeps it clear of those before.
        int start = (range.First / Lanes.Count) + range.Span;
        int count = (range.Count + Lanes.Count - 1) / Lanes.Count;
        return new PointBlocks(
            range.First,
            locals.AsSpan(start, count),
            pointWeights.AsSpan(start, count),
            inverseDenominators.AsSpan(start, count)
        );
    }

    /// <summary>The denominator is the polynomial w(s), or empty where that is 1.</summary>
    private void FillBlocks(SpanRange range, double[] parameters, ReadOnlySpan<double> denominator)
    {
        PointBlocks points = Blocks(range);
        ReadOnlySpan<Double4> u = InBlocks(parameters, range.First, points.Count);
        Double4 middle = Lanes.All(basis.Middle);
        Double4 stretch = Lanes.All(basis.Stretch);
        for (int i = 0; i < u.Length; i++)
            points.Local[i] = (u[i] - middle) * stretch;
        InBlocks(Samples.Weights, range.First, points.Count).CopyTo(points.Weight);

        // The last block may reach into the next span, or into the padding.
        int pointsInLastBlock = range.Count - ((points.Count - 1) * Lanes.Count);
        Double4 inSpan = Vector256.LessThan(Double4.Indices, Lanes.All(pointsInLastBlock));
        points.Local[^1] &= inSpan;
        points.Weight[^1] &= inSpan;

        for (int i = 0; i < u.Length; i++)
        {
            points.InverseDenominator[i] = denominator.IsEmpty
                ? Double4.One
                : Double4.One / Horner(denominator, points.Local[i]);
        }
    }

    /// <summary>A span's points in blocks of four: s, q and 1 / w(s).</summary>
    protected readonly ref struct PointBlocks(
        int first,
        Span<Double4> local,
        Span<Double4> weight,
        Span<Double4> inverseDenominator
    )
    {
        public int First { get; } = first;

        public int Count => Local.Length;

        public Span<Double4> Local { get; } = local;

        public Span<Double4> Weight { get; } = weight;

        public Span<Double4> InverseDenominator { get; } = inverseDenominator;
    }
}
