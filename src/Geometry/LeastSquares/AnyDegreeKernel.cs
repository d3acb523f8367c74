namespace Metaheur.Geometry;

/// <summary>The span kernel with its sums in memory, for any degree. <see cref="CubicKernel"/> unrolls it.</summary>
internal sealed class AnyDegreeKernel(SampleColumns samples, int degree) : SpanKernel(samples, degree)
{
    private readonly Double4[] partialSums = new Double4[(2 * degree) + 1];
    private readonly double[] sums = new double[(2 * degree) + 1];
    private readonly double[] polynomial = new double[degree + 1];

    protected override void Accumulate(
        PointBlocks points,
        ReadOnlySpan<double> matrix,
        Span<double> normal,
        Span<Double4> rightSide
    )
    {
        // M·H·Mᵀ, a row at a time. Column k of H is the sums from the k-th on.
        SumPowers(points, points.InverseDenominator, sums.Length);
        for (int i = 0; i < Order; i++)
        {
            ReadOnlySpan<double> function = matrix.Slice(i * Order, Order);
            for (int power = 0; power < Order; power++)
                polynomial[power] = Vectors.Dot(function, sums.AsSpan(power));
            for (int j = 0; j <= i; j++)
                normal[(i * Order) + j] = Vectors.Dot(polynomial, matrix[(j * Order)..]);
        }

        for (int axis = 0; axis < Samples.Coordinates.Length; axis++)
        {
            SumPowers(points, InBlocks(Samples.Coordinates[axis], points.First, points.Count), Order);
            for (int j = 0; j < Order; j++)
            {
                double coordinate = Vectors.Dot(matrix.Slice(j * Order, Order), sums);
                rightSide[j] += Double4.Zero.WithElement(axis, coordinate);
            }
        }
    }

    protected override double SumOfSquares(
        PointBlocks points,
        ReadOnlySpan<double> matrix,
        ReadOnlySpan<Double4> control
    )
    {
        Double4 sum = Double4.Zero;
        for (int axis = 0; axis < Samples.Coordinates.Length; axis++)
        {
            Array.Clear(polynomial);
            for (int j = 0; j < Order; j++)
                Vectors.AddScaled(polynomial, control[j][axis], matrix[(j * Order)..]);
            ReadOnlySpan<Double4> values = InBlocks(Samples.Coordinates[axis], points.First, points.Count);
            for (int i = 0; i < values.Length; i++)
            {
                Double4 numerator = Horner(polynomial, points.Local[i]);
                Double4 residual = Lanes.Fma(numerator, points.InverseDenominator[i], -values[i]);
                sum = Lanes.Fma(residual * points.Weight[i], residual, sum);
            }
        }
        return sum.Total();
    }

    /// <summary>Writes the sums of q·factor·sᵏ / w(s), for so many powers, to <see cref="sums"/>.</summary>
    private void SumPowers(PointBlocks points, ReadOnlySpan<Double4> factors, int powers)
    {
        Span<Double4> partial = partialSums.AsSpan(0, powers);
        partial.Clear();
        for (int i = 0; i < factors.Length; i++)
        {
            Double4 term = points.Weight[i] * points.InverseDenominator[i] * factors[i];
            Double4 s = points.Local[i];
            for (int power = 0; power < partial.Length; power++)
            {
                partial[power] += term;
                term *= s;
            }
        }
        for (int power = 0; power < powers; power++)
            sums[power] = partial[power].Total();
    }
}
