using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>Where a point lands on a curve. <paramref name="Offset"/> runs from the curve to the point.</summary>
internal readonly record struct Foot(double Parameter, int Span, Double4 Offset, Double4 Velocity);

/// <summary>Closest points on a curve.</summary>
/// <remarks>The sizes of the constants are empirical.</remarks>
internal static class Projection
{
    /// <summary>A gain in squared distance that is only rounding, in data of extent 1: (1e-16)².</summary>
    public const double NegligibleGain = 1e-32;

    /// <summary>What is left of the step after one that is refused.</summary>
    public const double Backtracking = 0.25;

    /// <summary>By default a descent goes on almost until rounding hides its gains.</summary>
    private const double DefaultAccuracy = 1e-14;

    /// <summary>The most steps, taken or refused, of one descent.</summary>
    private const int MostAttempts = 40;

    /// <summary>
    /// Newton's denominator is kept to at least this share of |C′|². It vanishes at the centre of curvature, and
    /// beyond that would send the step uphill.
    /// </summary>
    private const double LeastConvexity = 0.25;

    /// <summary>The longest step, as a share of its span, so that it stays on its branch.</summary>
    private const double ReachInSpan = 0.5;

    /// <summary>A step may always be this share of the domain, so that a tiny span cannot hold it.</summary>
    private const double ReachInDomain = 1e-3;

    /// <summary>The search of the whole curve cuts a span into this many parts for each of its coefficients.</summary>
    private const int PartsPerCoefficient = 2;

    /// <summary>
    /// The nearest point on the branch that <paramref name="u"/> is on: Newton's method on C′·(C − P) = 0, taking
    /// only steps that come closer and do not turn back round a cusp. It ends when a step would shorten the squared
    /// distance by less than the share <paramref name="accuracy"/>.
    /// </summary>
    public static Foot Descend(
        this PiecewiseCurve curve,
        Double4 point,
        double u,
        int nearSpan,
        double accuracy = DefaultAccuracy,
        bool stayInSpan = false
    )
    {
        u = curve.Confine(u);
        int span = stayInSpan ? nearSpan : curve.SpanOf(u, nearSpan);
        CurveJet jet = curve.JetAt(span, u);
        Double4 offset = point - jet.Point;
        double squared = offset.SquaredLength();
        double damping = 1;
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            // Half the squared distance has the derivatives −descent and convexity.
            double descent = offset.Dot(jet.Velocity);
            double squaredSpeed = jet.Velocity.SquaredLength();
            double convexity = squaredSpeed - offset.Dot(jet.Acceleration);
            double step = damping * descent / Math.Max(convexity, LeastConvexity * squaredSpeed);
            double expectedGain = step * descent;
            if (!(expectedGain > (accuracy * squared) + NegligibleGain))
                break;

            double reach = damping * LongestStep(curve, span);
            double next = curve.Confine(u + Math.Clamp(step, -reach, reach));
            if (stayInSpan)
                next = curve.Confine(next, span);
            if (next == u)
                break;

            int nextSpan = stayInSpan ? span : curve.SpanOf(next, span);
            CurveJet nextJet = curve.JetAt(nextSpan, next);
            Double4 nextOffset = point - nextJet.Point;
            double nextSquared = nextOffset.SquaredLength();
            if (nextSquared < squared && (stayInSpan || HeadSameWay(nextJet.Velocity, jet.Velocity)))
            {
                u = next;
                span = nextSpan;
                jet = nextJet;
                offset = nextOffset;
                squared = nextSquared;
                damping = 1;
            }
            else
            {
                damping *= Backtracking;
            }
        }
        return new Foot(u, span, offset, jet.Velocity);
    }

    /// <summary>
    /// The nearest point of the whole curve: descends from samples of every span that could hold a nearer one.
    /// </summary>
    public static Foot Closest(this PiecewiseCurve curve, Spline spline, Double4 point)
    {
        Foot best = curve.Descend(point, spline.Start, nearSpan: 0);
        int parts = PartsPerCoefficient * (spline.Degree + 1);
        for (int span = spline.Degree; span < spline.Count; span++)
        {
            if (curve.Width(span) == 0 || SquaredDistanceToBox(spline, span, point) > best.Offset.SquaredLength())
                continue;
            for (int i = 0; i <= parts; i++)
            {
                double start = spline.Knots[span] + (curve.Width(span) * i / parts);
                Foot foot = curve.Descend(point, start, span, accuracy: 0, stayInSpan: true);
                if (foot.Offset.SquaredLength() < best.Offset.SquaredLength())
                    best = foot;
            }
        }
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LongestStep(PiecewiseCurve curve, int span) =>
        Math.Max(ReachInSpan * curve.Width(span), ReachInDomain * (curve.End - curve.Start));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HeadSameWay(Double4 a, Double4 b) => a.Dot(b) > 0;

    /// <summary>A span lies in the box around its control points, so no part of it is nearer than this.</summary>
    private static double SquaredDistanceToBox(Spline spline, int span, Double4 point)
    {
        Span<Double4> control = stackalloc Double4[spline.Degree + 1];
        for (int j = 0; j < control.Length; j++)
            control[j] = spline.Control[span - j].Cartesian();
        var (low, high) = UnitFrame.Box(control);
        return (Vector256.Clamp(point, low, high) - point).SquaredLength();
    }
}
