namespace Metaheur.Geometry;

/// <summary>Where a point lands on a curve. <paramref name="Offset"/> runs from the curve to the point.</summary>
internal readonly record struct Foot(double Parameter, int Span, Double4 Offset, Double4 Velocity);

/// <summary>Closest points on a curve.</summary>
internal static class Projection
{
    private const int MaxSteps = 40;

    /// <summary>
    /// The nearest point on the branch that <paramref name="u"/> is on: Newton's method on C′·(C − P) = 0,
    /// taking only steps that come closer and do not turn back round a cusp. It ends when a step would shorten the squared distance by less than the
    /// share <paramref name="accuracy"/>.
    /// </summary>
    public static Foot Descend(
        this PiecewiseCurve curve,
        Double4 point,
        double u,
        int nearSpan,
        double accuracy = 1e-14,
        bool stayInSpan = false
    )
    {
        u = curve.Confine(u);
        int span = stayInSpan ? nearSpan : curve.SpanOf(u, nearSpan);
        CurveJet jet = curve.JetAt(span, u);
        Double4 offset = point - jet.Point;
        double squared = offset.SquaredLength(),
            damping = 1;
        for (int attempt = 0; attempt < MaxSteps; attempt++)
        {
            double pull = offset.Dot(jet.Velocity),
                speed = jet.Velocity.SquaredLength();
            double step = damping * pull / Math.Max(speed - offset.Dot(jet.Acceleration), 0.25 * speed);
            if (!(step * pull > (accuracy * squared) + 1e-32))
                break;
            double reach = damping * Math.Max(0.5 * curve.Width(span), 1e-3 * (curve.End - curve.Start));
            double next = curve.Confine(u + Math.Clamp(step, -reach, reach));
            if (stayInSpan)
                next = curve.Confine(next, span);
            if (next == u)
                break;
            int nextSpan = stayInSpan ? span : curve.SpanOf(next, span);
            CurveJet nextJet = curve.JetAt(nextSpan, next);
            Double4 nextOffset = point - nextJet.Point;
            double nextSquared = nextOffset.SquaredLength();
            if (nextSquared < squared && (stayInSpan || nextJet.Velocity.Dot(jet.Velocity) > 0))
                (u, span, jet, offset, squared, damping) = (next, nextSpan, nextJet, nextOffset, nextSquared, 1);
            else
                damping *= 0.25;
        }
        return new Foot(u, span, offset, jet.Velocity);
    }

    /// <summary>The nearest point of the whole curve: descends from samples of every span that could hold a nearer one.</summary>
    public static Foot Closest(this PiecewiseCurve curve, Spline spline, Double4 point)
    {
        Foot best = curve.Descend(point, spline.Start, 0);
        int samples = 2 * (spline.Degree + 1);
        Span<Double4> hull = stackalloc Double4[spline.Degree + 1];
        for (int span = spline.Degree; span < spline.Count; span++)
        {
            for (int j = 0; j < hull.Length; j++)
                hull[j] = spline.Control[span - j].Cartesian();
            var (low, high) = UnitFrame.Box(hull);
            Double4 toBox = Vector256.Clamp(point, low, high) - point;
            if (curve.Width(span) == 0 || toBox.SquaredLength() > best.Offset.SquaredLength())
                continue;
            for (int i = 0; i <= samples; i++)
            {
                Foot foot = curve.Descend(
                    point,
                    spline.Knots[span] + (curve.Width(span) * i / samples),
                    span,
                    accuracy: 0,
                    stayInSpan: true
                );
                if (foot.Offset.SquaredLength() < best.Offset.SquaredLength())
                    best = foot;
            }
        }
        return best;
    }
}
