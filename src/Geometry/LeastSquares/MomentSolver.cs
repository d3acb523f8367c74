using static Metaheur.Geometry.Lanes;

namespace Metaheur.Geometry;

/// <summary>
/// The least sum of squares of an open polynomial cubic, in time that depends on its spans and not on the points.
/// It is a shortcut for <see cref="CurveLeastSquares"/>, and serves one thread.
/// <para>
/// The <see cref="MomentTable"/> gives a span's points as a reference cubic r, the Hankel matrix H of Σ q·tᵏ, and
/// the vector Y of Σ q·y·tᵏ, where y is what r leaves of a point. Four control points c make the cubic B·c.
/// So the span adds Bᵀ·H·B to the normal matrix and Bᵀ·(Y + H·r) to the right-hand side. With the gap
/// g = B·c − r, its sum of squares is Σ q·|y|² + gᵀ·(H·g − 2·Y).
/// </para>
/// <para>
/// No later span touches a span's first control point, so one pass adds each span and eliminates that point at once,
/// and the band never leaves the registers. A pass back finds the control points and adds up the squares.
/// </para>
/// </summary>
internal sealed class MomentSolver(MomentTable table, CurveEnds ends, int controlCount)
{
    private const int Degree = 3;

    /// <summary>
    /// The sum of squares is a difference, trusted only if it is at least this share of what it is taken from, so that
    /// it cancels no more than five digits. Empirical, and not a rigorous bound on the error.
    /// </summary>
    private const double LeastRemainder = 1e-5;

    private readonly SpanState[] spans = new SpanState[controlCount];
    private readonly double smallestPivot = CurveLeastSquares.SmallestPivotFor(table.Count, controlCount);

    /// <summary>
    /// Null if the data leave a control point undetermined, or if the fit is too exact for this way of measuring it.
    /// </summary>
    public double? SumOfSquares(ReadOnlySpan<double> knots)
    {
        // The slice is the bounds check for the basis, which loads knots unchecked.
        LoadSpans(knots[..(controlCount + Degree + 1)]);
        return TryEliminate() ? SubstituteAndMeasure() : null;
    }

    private void LoadSpans(ReadOnlySpan<double> knots)
    {
        int spanCount = controlCount - Degree;
        int first = 0;
        for (int i = 0; i < spanCount; i++)
        {
            ref SpanState span = ref spans[i];
            int end = i == spanCount - 1 ? table.Count : table.CountBelow(knots[i + Degree + 1]);
            if (end > first)
            {
                double centre = table.Sum(first, end, out Moments sums, out span.Reference);
                span.H.Set(sums.Low, sums.High);
                span.Y = sums.Y;
                span.Squares = sums.Squares;
                span.B.Rows = CentredCubicBasis.Of(knots, i + Degree, centre);
            }
            else
            {
                span = default;
            }
            first = end;
        }
    }

    /// <summary>Gaussian elimination, on a window of four control points that slides along the band.</summary>
    private bool TryEliminate()
    {
        Quad matrix = default;
        Quad rightSide = default;
        for (int i = 0; i < spans.Length; i++)
        {
            ref SpanState span = ref spans[i];
            matrix += span.B.TransposeTimes(span.H.Times(span.B.Rows));
            rightSide += span.B.TransposeTimes(span.Y + span.H.Times(span.Reference));

            Double4 row = matrix.A;
            double pivot = row[0];
            bool isPinned = (i == 0 && ends.Start is not null) || (i == spans.Length - 1 && ends.End is not null);
            if (!isPinned && !(pivot > smallestPivot))
                return false;

            // A pinned point depends on no other. Only the start's value is needed here, since nothing follows the end.
            double inverse = isPinned ? 0 : 1 / pivot;
            Double4 multipliers = row * inverse;
            Double4 partial = isPinned ? ends.Start.GetValueOrDefault() : rightSide.A * inverse;
            span.Multipliers = multipliers;
            span.PartialSolution = partial;

            // Take the first row from the others, and slide the window on by one.
            matrix = new Quad(
                Fma(multipliers, -row[1], matrix.B).ShiftedDown(),
                Fma(multipliers, -row[2], matrix.C).ShiftedDown(),
                Fma(multipliers, -row[3], matrix.D).ShiftedDown(),
                default
            );
            rightSide = new Quad(
                Fma(partial, -row[1], rightSide.B),
                Fma(partial, -row[2], rightSide.C),
                Fma(partial, -row[3], rightSide.D),
                default
            );
        }
        return true;
    }

    /// <summary>Back substitution, which measures each span as soon as its four control points are known.</summary>
    private double? SubstituteAndMeasure()
    {
        double fromReferences = 0;
        Double4 change = Double4.Zero;
        Quad control = new(ends.End ?? spans[^1].PartialSolution, default, default, default);
        for (int i = controlCount - 2; i >= 0; i--)
        {
            ref SpanState span = ref spans[i];
            Double4 fromLater = control.C * span.Multipliers[3];
            fromLater = Fma(control.B, span.Multipliers[2], fromLater);
            fromLater = Fma(control.A, span.Multipliers[1], fromLater);
            control = new Quad(span.PartialSolution - fromLater, control.A, control.B, control.C);

            Quad gap = span.B.Times(control) - span.Reference;
            change += gap.Dot(span.H.Times(gap) - (span.Y + span.Y));
            fromReferences += span.Squares;
        }

        double squares = fromReferences + change.Total();
        return squares > LeastRemainder * fromReferences ? squares : null;
    }

    /// <summary>
    /// A span, and the row of its first control point. The last three control points have no span, which stays zero.
    /// </summary>
    private struct SpanState
    {
        public Hankel4 H;
        public Quad Y;

        /// <summary>r, as its coefficients of 1, t, t² and t³.</summary>
        public Quad Reference;

        /// <summary>The basis, with a row for each power of t and a column for each control point.</summary>
        public Matrix4 B;

        /// <summary>The eliminated row over its pivot: lanes 1 to 3 multiply the next three control points.</summary>
        public Double4 Multipliers;

        /// <summary>The control point, before the next three are taken from it.</summary>
        public Double4 PartialSolution;

        /// <summary>Σ q·|y|².</summary>
        public double Squares;
    }
}
