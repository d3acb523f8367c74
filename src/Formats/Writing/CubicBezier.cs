namespace Metaheur.Formats;

/// <summary>A cubic Bézier segment, by its four control points.</summary>
internal readonly record struct CubicBezier(Double4 Start, Double4 StartHandle, Double4 EndHandle, Double4 End)
{
    /// <summary>So that a span gives at most 4096 segments, even where the tolerance cannot be met.</summary>
    private const int MostHalvings = 12;

    /// <summary>A segment is compared with the curve between so many equal steps.</summary>
    private const int CheckedSteps = 8;

    /// <summary>The error may peak between the samples, so they must keep within this share. Not rigorous.</summary>
    private const double SafetyFactor = 0.8;

    /// <summary>
    /// Segments that follow a curve. Each span gets Hermite's cubic, which has the curve's point and velocity at both
    /// ends, and is halved until that is near enough. A span that is a cubic is its own at once.
    /// </summary>
    public static List<CubicBezier> Approximate(NurbsCurve curve, double tolerance)
    {
        var pieces = PiecewiseCurve.Of(curve.Spline);
        List<CubicBezier> segments = [];
        for (int span = curve.Degree; span < curve.ControlPoints.Count; span++)
        {
            if (pieces.Width(span) > 0)
                Cover(span, curve.Knots[span], curve.Knots[span + 1], halvings: 0);
        }

        return segments;

        void Cover(int span, double from, double to, int halvings)
        {
            CubicBezier segment = Hermite(pieces.JetAt(span, from), pieces.JetAt(span, to), to - from);
            if (halvings == MostHalvings || segment.Follows(pieces, span, from, to, tolerance))
            {
                segments.Add(segment);
                return;
            }

            double middle = (from + to) / 2;
            Cover(span, from, middle, halvings + 1);
            Cover(span, middle, to, halvings + 1);
        }
    }

    private static CubicBezier Hermite(CurveJet start, CurveJet end, double width)
    {
        Double4 startHandle = start.Point + (start.Velocity * (width / 3));
        Double4 endHandle = end.Point - (end.Velocity * (width / 3));
        return new CubicBezier(start.Point, startHandle, endHandle, end.Point);
    }

    private bool Follows(PiecewiseCurve curve, int span, double from, double to, double tolerance)
    {
        for (int step = 1; step < CheckedSteps; step++)
        {
            double t = (double)step / CheckedSteps;
            Double4 error = PointAt(t) - curve.PointAt(span, Interpolation.Lerp(from, to, t));
            bool isNear = error.Length() < SafetyFactor * tolerance;
            if (!isNear)
                return false;
        }

        return true;
    }

    /// <summary>Bernstein's form, with the common factor 3t(1 − t) taken out of the two middle terms.</summary>
    private Double4 PointAt(double t)
    {
        Double4 first = Start * Portable.Pow(1 - t, 3);
        Double4 middle = ((StartHandle * (1 - t)) + (EndHandle * t)) * (3 * t * (1 - t));
        Double4 last = End * t * t * t;
        return first + middle + last;
    }
}
