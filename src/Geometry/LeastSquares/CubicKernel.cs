using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Metaheur.Geometry.Lanes;

namespace Metaheur.Geometry;

/// <summary>
/// <see cref="AnyDegreeKernel"/> unrolled for cubics, with every sum in a register. A row of M, or of the normal
/// matrix, is one vector. The spans of a loop are sliced to one length first, which spares it their bounds checks.
/// </summary>
internal sealed class CubicKernel(SampleColumns samples) : SpanKernel(samples, degree: 3)
{
    protected override void Accumulate(
        PointBlocks points,
        ReadOnlySpan<double> matrix,
        Span<double> normal,
        Span<Double4> rightSide
    )
    {
        ReadOnlySpan<Double4> functions = MemoryMarshal.Cast<double, Double4>(matrix);
        WriteNormalMatrix(points, functions, MemoryMarshal.Cast<double, Double4>(normal));

        Span<double> coordinates = MemoryMarshal.Cast<Double4, double>(rightSide);
        for (int axis = 0; axis < Samples.Coordinates.Length; axis++)
        {
            Double4 sums = SumPowers(points, InBlocks(Samples.Coordinates[axis], points.First, points.Count));
            for (int j = 0; j < 4; j++)
                coordinates[(j * Count) + axis] += functions[j].Dot(sums);
        }
    }

    protected override double SumOfSquares(
        PointBlocks points,
        ReadOnlySpan<double> matrix,
        ReadOnlySpan<Double4> control
    )
    {
        ReadOnlySpan<Double4> functions = MemoryMarshal.Cast<double, Double4>(matrix);
        ReadOnlySpan<double> coordinates = MemoryMarshal.Cast<Double4, double>(control);
        ReadOnlySpan<Double4> local = points.Local;
        ReadOnlySpan<Double4> weight = points.Weight[..local.Length];
        ReadOnlySpan<Double4> inverse = points.InverseDenominator[..local.Length];
        Double4 sum = Double4.Zero;
        for (int axis = 0; axis < Samples.Coordinates.Length; axis++)
        {
            // This coordinate's numerator is c0 + c1·s + c2·s² + c3·s³.
            Double4 firstTwo = Fma(functions[0], coordinates[axis], functions[1] * coordinates[4 + axis]);
            Double4 lastTwo = Fma(functions[2], coordinates[8 + axis], functions[3] * coordinates[12 + axis]);
            Double4 cubic = firstTwo + lastTwo;
            Double4 c0 = All(cubic[0]);
            Double4 c1 = All(cubic[1]);
            Double4 c2 = All(cubic[2]);
            Double4 c3 = All(cubic[3]);

            ReadOnlySpan<Double4> column = InBlocks(Samples.Coordinates[axis], points.First, local.Length);
            ReadOnlySpan<Double4> values = column[..local.Length];
            for (int i = 0; i < local.Length; i++)
            {
                Double4 s = local[i];
                Double4 numerator = Fma(Fma(Fma(c3, s, c2), s, c1), s, c0);
                Double4 residual = Fma(numerator, inverse[i], -values[i]);
                sum = Fma(residual * weight[i], residual, sum);
            }
        }
        return sum.Total();
    }

    /// <summary>M·H·Mᵀ, where entry (i, j) of H is h(i + j), and h(k) is the sum of q·sᵏ / w(s)².</summary>
    private static void WriteNormalMatrix(PointBlocks points, ReadOnlySpan<Double4> functions, Span<Double4> normal)
    {
        ReadOnlySpan<Double4> local = points.Local;
        ReadOnlySpan<Double4> weight = points.Weight[..local.Length];
        ReadOnlySpan<Double4> inverse = points.InverseDenominator[..local.Length];
        Double4 sum0 = Double4.Zero;
        Double4 sum1 = Double4.Zero;
        Double4 sum2 = Double4.Zero;
        Double4 sum3 = Double4.Zero;
        Double4 sum4 = Double4.Zero;
        Double4 sum5 = Double4.Zero;
        Double4 sum6 = Double4.Zero;
        for (int i = 0; i < local.Length; i++)
        {
            Double4 s = local[i];
            Double4 squared = s * s;
            Double4 term0 = weight[i] * inverse[i] * inverse[i];
            Double4 term2 = term0 * squared;
            Double4 term4 = term2 * squared;
            sum0 += term0;
            sum1 = Fma(term0, s, sum1);
            sum2 += term2;
            sum3 = Fma(term2, s, sum3);
            sum4 += term4;
            sum5 = Fma(term4, s, sum5);
            sum6 = Fma(term4, squared, sum6);
        }

        double h0 = sum0.Total();
        double h1 = sum1.Total();
        double h2 = sum2.Total();
        double h3 = sum3.Total();
        double h4 = sum4.Total();
        double h5 = sum5.Total();
        double h6 = sum6.Total();
        Double4 column0 = Vector256.Create(h0, h1, h2, h3);
        Double4 column1 = Vector256.Create(h1, h2, h3, h4);
        Double4 column2 = Vector256.Create(h2, h3, h4, h5);
        Double4 column3 = Vector256.Create(h3, h4, h5, h6);
        for (int i = 0; i < 4; i++)
        {
            Double4 function = functions[i];
            Double4 firstTwo = Fma(column0, function[0], column1 * function[1]);
            Double4 lastTwo = Fma(column2, function[2], column3 * function[3]);
            Double4 row = firstTwo + lastTwo;
            normal[i] = Totals(row * functions[0], row * functions[1], row * functions[2], row * functions[3]);
        }
    }

    /// <summary>The sums of q·value·sᵏ / w(s) for k = 0 to 3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Double4 SumPowers(PointBlocks points, ReadOnlySpan<Double4> values)
    {
        ReadOnlySpan<Double4> local = points.Local[..values.Length];
        ReadOnlySpan<Double4> weight = points.Weight[..values.Length];
        ReadOnlySpan<Double4> inverse = points.InverseDenominator[..values.Length];
        Double4 sum0 = Double4.Zero;
        Double4 sum1 = Double4.Zero;
        Double4 sum2 = Double4.Zero;
        Double4 sum3 = Double4.Zero;
        for (int i = 0; i < values.Length; i++)
        {
            Double4 s = local[i];
            Double4 term0 = weight[i] * inverse[i] * values[i];
            Double4 term2 = term0 * (s * s);
            sum0 += term0;
            sum1 = Fma(term0, s, sum1);
            sum2 += term2;
            sum3 = Fma(term2, s, sum3);
        }
        return Totals(sum0, sum1, sum2, sum3);
    }
}
