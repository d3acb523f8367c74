using System.Runtime.CompilerServices;
using static Metaheur.Geometry.Lanes;

namespace Metaheur.Geometry;

/// <summary>
/// The least sum of squares of an open polynomial cubic, in time that depends on its spans and not on the points.
/// It eliminates one control point a span, so the band never leaves the registers. It serves one thread.
/// </summary>
internal sealed class MomentSolver(MomentTable table, CurveEnds ends, int controlCount)
{
    /// <summary>The sum of squares is a difference, trusted only if it is at least this share of what it is taken from.</summary>
    private const double LeastRemainder = 1e-5;

    private readonly SpanState[] spans = new SpanState[controlCount];
    private readonly double smallestPivot = CurveLeastSquares.SmallestPivotFor(table.Count, controlCount);

    /// <summary>Null if the data leave a control point undetermined, or if the fit is too exact for this way of measuring it.</summary>
    public double? SumOfSquares(ReadOnlySpan<double> knots)
    {
        knots = knots[..(controlCount + 4)];
        for (int i = 0, first = 0; i < controlCount - 3; i++)
        {
            ref SpanState span = ref spans[i];
            int end = i == controlCount - 4 ? table.Count : table.CountBelow(knots[i + 4]);
            if (end > first)
                span.Basis = Basis(knots, i + 3, table.Sum(first, end, out span.Sums, out span.Cubic));
            else
                span = default;
            first = end;
        }

        if (!TryEliminate())
            return null;
        Double4 sum = Double4.Zero;
        double before = 0;
        Quad control = new(ends.End ?? spans[^1].Solution, default, default, default);
        for (int i = controlCount - 2; i >= 0; i--)
        {
            ref SpanState span = ref spans[i];
            control = new Quad(
                span.Solution
                    - Fma(control.A, span.Factors[1], Fma(control.B, span.Factors[2], control.C * span.Factors[3])),
                control.A,
                control.B,
                control.C
            );
            Quad gap = control.After(ref span.Basis, 4, 1) - span.Cubic;
            sum += gap.Dot(gap.After(ref span.Sums, 1, 1) - (span.Sums.Y + span.Sums.Y));
            before += span.Sums.High[3];
        }

        return before + sum.Total() is var squares && squares > LeastRemainder * before ? squares : null;
    }

    /// <summary>Cox–de Boor on polynomials in u − centre: each row is a power, and its lanes are the span's four functions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Basis(ReadOnlySpan<double> knots, int span, double centre)
    {
        Double4 right = Vectors.Load(knots, span + 1) - All(centre);
        Quad basis = new(Vector256.CreateScalar(1.0), default, default, default);
        basis = Raised(basis, Vectors.Load(knots, span) - All(centre), right);
        basis = Raised(basis, Vectors.Load(knots, span - 1) - All(centre), right);
        return Raised(basis, Vectors.Load(knots, span - 2) - All(centre), right);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Raised(in Quad basis, Double4 left, Double4 right)
    {
        Double4 inverse = Double4.One / (right - left + All(1e-200)),
            a = basis.A * inverse,
            b = basis.B * inverse,
            c = basis.C * inverse;
        return new Quad(
            Fma(a, right, Up(-a * left)),
            Fma(b, right, Up(Fma(b, -left, a)) - a),
            Fma(c, right, Up(Fma(c, -left, b)) - b),
            Up(c) - c
        );
    }

    /// <summary>Moves each lane up or down by one. The lane that wraps round is zero wherever these are used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Double4 Up(Double4 lanes) => Vector256.Shuffle(lanes, Vector256.Create(3, 0, 1, 2L));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Double4 Down(Double4 lanes) =>
        Vector256.Shuffle(lanes, Vector256.Create(1, 2, 3, 0L)).WithoutWeight();

    private bool TryEliminate()
    {
        Quad matrix = default,
            rightSide = default;
        for (int i = 0; i < spans.Length; i++)
        {
            // The moments make a Hankel matrix H, and the span adds M·H·Mᵀ.
            ref SpanState span = ref spans[i];
            matrix += span.Basis.After(ref span.Sums, 1, 1).After(ref span.Basis, 1, 4);
            rightSide += (span.Sums.Y + span.Cubic.After(ref span.Sums, 1, 1)).After(ref span.Basis, 1, 4);
            bool isPinned = i == 0 ? ends.Start is not null : i == spans.Length - 1 && ends.End is not null;
            if (!isPinned && !(matrix.A[0] > smallestPivot))
                return false;
            double inverse = isPinned ? 0 : 1 / matrix.A[0];
            Double4 row = matrix.A,
                factors = span.Factors = row * inverse,
                solution = span.Solution = isPinned ? ends.Start.GetValueOrDefault() : rightSide.A * inverse;
            matrix = new Quad(
                Down(Fma(factors, -row[1], matrix.B)),
                Down(Fma(factors, -row[2], matrix.C)),
                Down(Fma(factors, -row[3], matrix.D)),
                default
            );
            rightSide = new Quad(
                Fma(solution, -row[1], rightSide.B),
                Fma(solution, -row[2], rightSide.C),
                Fma(solution, -row[3], rightSide.D),
                default
            );
        }

        return true;
    }

    /// <summary>A span, and the row of its first control point. The last three control points have no span, which stays zero.</summary>
    private struct SpanState
    {
        public Moments Sums;
        public Quad Cubic,
            Basis;
        public Double4 Factors,
            Solution;
    }
}
