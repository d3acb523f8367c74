using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Metaheur.Geometry.Lanes;

namespace Metaheur.Geometry;

/// <summary>The span kernel unrolled for cubics, with every sum in a register.</summary>
internal sealed class CubicKernel(SampleColumns samples) : SpanKernel(samples, 3)
{
    protected override void Accumulate(
        PointBlocks points,
        ReadOnlySpan<double> matrix,
        Span<double> normal,
        Span<Double4> rightSide
    )
    {
        ReadOnlySpan<Double4> rows = MemoryMarshal.Cast<double, Double4>(matrix);
        NormalMatrix(points, rows, MemoryMarshal.Cast<double, Double4>(normal));
        Span<double> lanes = MemoryMarshal.Cast<Double4, double>(rightSide);
        for (int axis = 0; axis < Samples.Coordinates.Length; axis++)
        {
            Double4 sums = SumsWith(points, InBlocks(Samples.Coordinates[axis], points.First, points.Count));
            for (int j = 0; j < 4; j++)
                lanes[(j * Count) + axis] += rows[j].Dot(sums);
        }
    }

    protected override double SumOfSquares(
        PointBlocks points,
        ReadOnlySpan<double> matrix,
        ReadOnlySpan<Double4> control
    )
    {
        ReadOnlySpan<Double4> rows = MemoryMarshal.Cast<double, Double4>(matrix);
        ReadOnlySpan<double> lanes = MemoryMarshal.Cast<Double4, double>(control);
        ReadOnlySpan<Double4> local = points.Local,
            weight = points.Weight[..local.Length],
            inverse = points.InverseDenominator[..local.Length];
        Double4 sum = Double4.Zero;
        for (int axis = 0; axis < Samples.Coordinates.Length; axis++)
        {
            Double4 cubic =
                Fma(rows[0], lanes[axis], rows[1] * lanes[4 + axis])
                + Fma(rows[2], lanes[8 + axis], rows[3] * lanes[12 + axis]);
            Double4 c0 = All(cubic[0]),
                c1 = All(cubic[1]),
                c2 = All(cubic[2]),
                c3 = All(cubic[3]);
            ReadOnlySpan<Double4> values = InBlocks(Samples.Coordinates[axis], points.First, local.Length)[
                ..local.Length
            ];
            for (int i = 0; i < local.Length; i++)
            {
                Double4 s = local[i];
                Double4 residual = Fma(Fma(Fma(Fma(c3, s, c2), s, c1), s, c0), inverse[i], -values[i]);
                sum = Fma(residual * weight[i], residual, sum);
            }
        }
        return sum.Total();
    }

    private static void NormalMatrix(PointBlocks points, ReadOnlySpan<Double4> rows, Span<Double4> normal)
    {
        ReadOnlySpan<Double4> local = points.Local,
            weight = points.Weight[..local.Length],
            inverse = points.InverseDenominator[..local.Length];
        Double4 h0 = default,
            h1 = default,
            h2 = default,
            h3 = default,
            h4 = default,
            h5 = default,
            h6 = default;
        for (int i = 0; i < local.Length; i++)
        {
            Double4 s = local[i],
                s2 = s * s,
                q = weight[i] * inverse[i] * inverse[i],
                q2 = q * s2,
                q4 = q2 * s2;
            h0 += q;
            h1 = Fma(q, s, h1);
            h2 += q2;
            h3 = Fma(q2, s, h3);
            h4 += q4;
            h5 = Fma(q4, s, h5);
            h6 = Fma(q4, s2, h6);
        }
        double t0 = h0.Total(),
            t1 = h1.Total(),
            t2 = h2.Total(),
            t3 = h3.Total(),
            t4 = h4.Total(),
            t5 = h5.Total(),
            t6 = h6.Total();
        Double4 column0 = Vector256.Create(t0, t1, t2, t3),
            column1 = Vector256.Create(t1, t2, t3, t4);
        Double4 column2 = Vector256.Create(t2, t3, t4, t5),
            column3 = Vector256.Create(t3, t4, t5, t6);
        for (int i = 0; i < 4; i++)
        {
            Double4 row = rows[i];
            Double4 product = Fma(column0, row[0], column1 * row[1]) + Fma(column2, row[2], column3 * row[3]);
            normal[i] = Totals(product * rows[0], product * rows[1], product * rows[2], product * rows[3]);
        }
    }

    /// <summary>The sums of q·value·sᵏ / w(s) for k = 0 to 3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Double4 SumsWith(PointBlocks points, ReadOnlySpan<Double4> values)
    {
        ReadOnlySpan<Double4> local = points.Local[..values.Length],
            weight = points.Weight[..values.Length],
            inverse = points.InverseDenominator[..values.Length];
        Double4 b0 = default,
            b1 = default,
            b2 = default,
            b3 = default;
        for (int i = 0; i < values.Length; i++)
        {
            Double4 s = local[i],
                term = weight[i] * inverse[i] * values[i],
                term2 = term * (s * s);
            b0 += term;
            b1 = Fma(term, s, b1);
            b2 += term2;
            b3 = Fma(term2, s, b3);
        }
        return Totals(b0, b1, b2, b3);
    }
}
