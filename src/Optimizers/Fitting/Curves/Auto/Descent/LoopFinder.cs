namespace Metaheur.Optimizers;

/// <summary>
/// Finds loops that the data does not ask for, and zigzags, which are loops pressed flat. A plane curve can turn
/// a sharp corner cheaply by curling the other way round, within the tolerance and so unseen by any distance.
/// </summary>
internal sealed class LoopFinder
{
    /// <summary>The data can vouch for a loop only if it holds this many sites and is this many error levels long.</summary>
    private const int LeastSites = 2,
        LeastLevels = 16;

    private const int StepsPerSpan = 3,
        MostHalvings = 12,
        Lookback = 40;

    private readonly List<(double Parameter, Double4 Point, Double4 Heading, double Length, double Turning)> path = [];
    private Double4 velocity;

    /// <summary>How many such loops there are, and the parameter of the last.</summary>
    public (int Count, double At) Find(PiecewiseCurve curve, Patch patch, double level)
    {
        Trace(curve, patch);
        (int Count, double At) found = default;
        for (int late = 3, counted = 0; late < path.Count; late++)
        {
            for (int early = late - 2; early > Math.Max(counted, late - Lookback); early--)
            {
                double turning = path[late].Turning - path[early].Turning,
                    length = path[late - 1].Length - path[early].Length;
                bool isShort = length < LeastLevels * level;
                bool isLoop = turning > 2 && Crosses(early, late),
                    isZigzag = turning > 4 && isShort && path[late].Heading.Dot(path[early].Heading) > 0.5;
                if (
                    (isLoop && isShort)
                    || (
                        (isLoop || isZigzag)
                        && SitesBetween(patch, path[early].Parameter, path[late - 1].Parameter) < LeastSites
                    )
                )
                    (found, counted) = ((found.Count + 1, path[(early + late) / 2].Parameter), late);
            }
        }

        return found;
    }

    private static int SitesBetween(Patch patch, double from, double to)
    {
        int count = 0;
        for (int i = 0; i < patch.Parameters.Length && count < LeastSites; i++)
            count += patch.Parameters[i] is var u && (from <= to ? u > from && u < to : u > from || u < to) ? 1 : 0;
        return count;
    }

    private void Trace(PiecewiseCurve curve, Patch patch)
    {
        path.Clear();

        // A closed curve is followed one span past its seam.
        for (int next = patch.Degree; next < patch.Count + (curve.Periodic ? 1 : 0); next++)
        {
            int span = next < patch.Count ? next : patch.Degree;
            double start = patch.Spline.Knots[span],
                step = curve.Width(span) / StepsPerSpan;
            if (step == 0)
                continue;
            (Double4 point, velocity, _) = curve.JetAt(span, start);
            if (path.Count == 0)
                path.Add((start, point, velocity.Direction(), 0, 0));
            for (int i = 0; i < StepsPerSpan; i++)
                Advance(curve, span, start + (i * step), start + ((i + 1) * step), MostHalvings);
        }
    }

    /// <summary>Extends the path in steps over which the velocity changes by less than half of itself.</summary>
    private void Advance(PiecewiseCurve curve, int span, double from, double to, int halvings)
    {
        CurveJet jet = curve.JetAt(span, to);
        Double4 chord = jet.Point - path[^1].Point,
            mean = chord / (to - from);
        if (
            halvings > 0
            && (velocity - mean).SquaredLength() + (jet.Velocity - mean).SquaredLength()
                > (0.25 * mean.SquaredLength()) + 1e-20
        )
        {
            Advance(curve, span, from, 0.5 * (from + to), halvings - 1);
            Advance(curve, span, 0.5 * (from + to), to, halvings - 1);
            return;
        }

        Double4 heading = chord.Direction();
        path.Add(
            (
                to,
                jet.Point,
                heading,
                path[^1].Length + chord.Length(),
                path[^1].Turning + (heading - path[^1].Heading).Length()
            )
        );
        velocity = jet.Velocity;
    }

    private bool Crosses(int first, int second)
    {
        static double Side(Double4 from, Double4 to, Double4 point) =>
            ((to[0] - from[0]) * (point[1] - from[1])) - ((to[1] - from[1]) * (point[0] - from[0]));
        Double4 a = path[first - 1].Point,
            b = path[first].Point,
            c = path[second - 1].Point,
            d = path[second].Point;

        // The margin keeps rounding from making a curve that doubles back on itself cross.
        return Side(a, b, c) * Side(a, b, d) < -1e-28 && Side(c, d, a) * Side(c, d, b) < -1e-28;
    }
}
