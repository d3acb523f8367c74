namespace Metaheur.Optimizers;

/// <summary>
/// Finds loops that the data does not ask for, and zigzags, which are loops pressed flat. A plane curve can turn a
/// sharp corner cheaply by curling the other way round, within the tolerance and so unseen by any distance.
/// The curve is traced as a polyline, and each side is compared with the few before it. So this is a search and not
/// a proof: it misses a loop of more sides than it looks back, or one finer than its steps. The numbers are empirical.
/// </summary>
internal sealed class LoopFinder
{
    /// <summary>The data vouches for a loop that holds this many samples and is this many allowances long.</summary>
    private const int LeastSamples = 2;
    private const int LeastAllowances = 16;

    /// <summary>The least turning of a loop, and of a zigzag: see <see cref="Vertex.Turning"/>.</summary>
    private const double LoopTurning = 2;
    private const double ZigzagTurning = 4;

    /// <summary>A zigzag leaves within 60° of the way it came.</summary>
    private const double ZigzagCosine = 0.5;

    private const int StepsPerSpan = 3;
    private const int MostHalvings = 12;
    private const int SidesLookedBack = 40;

    /// <summary>Keeps rounding from halving the steps where the curve stands still.</summary>
    private const double NegligibleSquaredSpeed = 1e-20;

    /// <summary>Keeps rounding from making a curve that doubles back on itself cross.</summary>
    private const double CrossingMargin = 1e-28;

    private readonly List<Vertex> path = [];

    /// <summary>The curve's velocity at the end of the path.</summary>
    private Double4 velocity;

    /// <summary>How many such loops there are, and the parameter of the last.</summary>
    public (int Count, double At) Find(PiecewiseCurve curve, Segment segment, double allowance)
    {
        Trace(curve, segment);
        int count = 0;
        double at = 0;
        int endOfLastLoop = 0;
        for (int late = 3; late < path.Count; late++)
        {
            int tooEarly = Math.Max(endOfLastLoop, late - SidesLookedBack);
            for (int early = late - 2; early > tooEarly; early--)
            {
                if (
                    path[late].Turning - path[early].Turning > LoopTurning
                    && IsUnwanted(early, late, segment, allowance)
                )
                {
                    count++;
                    at = path[(early + late) / 2].Parameter;
                    endOfLastLoop = late;
                    break;
                }
            }
        }

        return (count, at);
    }

    /// <summary>Whether two sides, with much turning between them, make a loop or zigzag that the data lacks.</summary>
    private bool IsUnwanted(int early, int late, Segment segment, double allowance)
    {
        bool isShort = path[late - 1].Length - path[early].Length < LeastAllowances * allowance;
        bool isLoop = Cross(early, late);
        if (isLoop && isShort)
            return true;

        bool isZigzag =
            isShort
            && path[late].Turning - path[early].Turning > ZigzagTurning
            && path[late].Heading.Dot(path[early].Heading) > ZigzagCosine;
        return (isLoop || isZigzag) && !HoldsSamples(segment, path[early].Parameter, path[late - 1].Parameter);
    }

    private static bool HoldsSamples(Segment segment, double from, double to)
    {
        bool crossesSeam = from > to;
        int count = 0;
        foreach (double u in segment.Parameters)
        {
            bool isInside = crossesSeam ? u > from || u < to : u > from && u < to;
            if (isInside)
                count++;
            if (count == LeastSamples)
                return true;
        }

        return false;
    }

    private void Trace(PiecewiseCurve curve, Segment segment)
    {
        path.Clear();
        for (int span = segment.Degree; span < segment.Count; span++)
            TraceSpan(curve, span, segment.Spline.Knots[span]);

        // A closed curve is followed one span past its seam.
        if (curve.Periodic)
            TraceSpan(curve, segment.Degree, segment.Spline.Start);
    }

    private void TraceSpan(PiecewiseCurve curve, int span, double start)
    {
        double step = curve.Width(span) / StepsPerSpan;
        if (step == 0)
            return;

        CurveJet jet = curve.JetAt(span, start);
        velocity = jet.Velocity;
        if (path.Count == 0)
            path.Add(new Vertex(start, jet.Point, velocity.Direction(), Length: 0, Turning: 0));
        for (int i = 0; i < StepsPerSpan; i++)
            Advance(curve, span, start + (i * step), start + ((i + 1) * step), MostHalvings);
    }

    /// <summary>Extends the path in steps over which the velocity changes by less than half of itself.</summary>
    private void Advance(PiecewiseCurve curve, int span, double from, double to, int halvings)
    {
        Vertex last = path[^1];
        CurveJet jet = curve.JetAt(span, to);
        Double4 chord = jet.Point - last.Point;
        Double4 meanVelocity = chord / (to - from);
        double squaredChange =
            (velocity - meanVelocity).SquaredLength() + (jet.Velocity - meanVelocity).SquaredLength();
        if (halvings > 0 && squaredChange > (0.25 * meanVelocity.SquaredLength()) + NegligibleSquaredSpeed)
        {
            double middle = 0.5 * (from + to);
            Advance(curve, span, from, middle, halvings - 1);
            Advance(curve, span, middle, to, halvings - 1);
            return;
        }

        Double4 heading = chord.Direction();
        double turn = (heading - last.Heading).Length();
        path.Add(new Vertex(to, jet.Point, heading, last.Length + chord.Length(), last.Turning + turn));
        velocity = jet.Velocity;
    }

    /// <summary>
    /// Whether the sides that end at two vertices cross: each has its ends on opposite sides of the other.
    /// </summary>
    private bool Cross(int first, int second)
    {
        Double4 a = path[first - 1].Point;
        Double4 b = path[first].Point;
        Double4 c = path[second - 1].Point;
        Double4 d = path[second].Point;
        return Orientation(a, b, c) * Orientation(a, b, d) < -CrossingMargin
            && Orientation(c, d, a) * Orientation(c, d, b) < -CrossingMargin;
    }

    /// <summary>Positive if the point is to the left of the line.</summary>
    private static double Orientation(Double4 from, Double4 to, Double4 point) =>
        ((to[0] - from[0]) * (point[1] - from[1])) - ((to[1] - from[1]) * (point[0] - from[0]));

    /// <summary>A vertex of the traced polyline, which also stands for the side that ends there.</summary>
    /// <param name="Parameter">On the curve.</param>
    /// <param name="Point">The curve's point there.</param>
    /// <param name="Heading">The side's unit direction.</param>
    /// <param name="Length">Of the path so far.</param>
    /// <param name="Turning">The sum of the distances between headings so far: radians, if the turns are small.</param>
    private readonly record struct Vertex(
        double Parameter,
        Double4 Point,
        Double4 Heading,
        double Length,
        double Turning
    );
}
