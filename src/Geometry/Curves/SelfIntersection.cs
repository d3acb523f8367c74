namespace Metaheur.Geometry;

/// <summary>
/// Finds where a plane curve crosses itself, or a polygon meets itself. Both are cut into arcs, each of which keeps
/// within a margin of its chord. A tree of boxes picks the pairs of arcs that
/// may meet, and those are halved until they are clearly apart or as good as straight. It is a search with a limit,
/// and no proof.
/// </summary>
internal sealed class SelfIntersection
{
    /// <summary>In a frame of extent 1, an arc this near its chord is straight, and sides this near meet.</summary>
    private const double Flatness = 1e-9;

    /// <summary>A crossing passes a side by more than rounding, which neighbours that share an end do not.</summary>
    private const double Rounding = 1e-13;

    /// <summary>No arc is compared with itself, so each must be too short to make a loop. Empirical.</summary>
    private const int ArcsPerSpan = 4;

    /// <summary>Some ten times what a fair curve needs. One that runs along itself would need millions.</summary>
    private const int MostHalvingsPerArc = 1000;

    /// <summary>An arc's margin is this many times what its quarter points miss the chord by. Empirical.</summary>
    private const double MarginFactor = 2;

    /// <summary>Null for a polygon.</summary>
    private readonly PiecewiseCurve? curve;
    private readonly List<Arc> arcs;
    private long halvingsLeft;

    private SelfIntersection(PiecewiseCurve? curve, List<Arc> arcs)
    {
        this.curve = curve;
        this.arcs = arcs;
        halvingsLeft = (long)MostHalvingsPerArc * arcs.Count;
    }

    /// <summary>The parameter of a place where the curve crosses itself, or null.</summary>
    public static double? OfCurve(Spline spline)
    {
        var curve = PiecewiseCurve.Of(spline);
        List<Arc> arcs = [];
        for (int span = spline.Degree; span < spline.Count; span++)
        {
            double step = curve.Width(span) / ArcsPerSpan;
            for (int k = 0; k < ArcsPerSpan && step > 0; k++)
                arcs.Add(Arc.Of(curve, span, spline.Knots[span] + (k * step), spline.Knots[span] + ((k + 1) * step)));
        }
        return new SelfIntersection(curve, arcs).Find();
    }

    /// <summary>Whether no two sides meet, apart from neighbours. The last vertex may be the first again.</summary>
    public static bool IsSimple(ReadOnlySpan<Double4> polygon)
    {
        List<Arc> sides = [];
        for (int i = 1; i < polygon.Length; i++)
        {
            if (polygon[i] != polygon[i - 1])
                sides.Add(new Arc(sides.Count, From: 0, To: 1, polygon[i - 1], polygon[i], Margin: 0));
        }
        return sides.Count == 0 || new SelfIntersection(curve: null, sides).Find() is null;
    }

    private double? Find() => Within(NodeOf(0, arcs.Count));

    private Node NodeOf(int first, int count)
    {
        if (count == 1)
        {
            Arc arc = arcs[first];
            Double4 margin = Lanes.All(arc.Margin + Flatness);
            return new Node(
                Vector256.Min(arc.Start, arc.End) - margin,
                Vector256.Max(arc.Start, arc.End) + margin,
                first
            );
        }

        Node early = NodeOf(first, count / 2);
        Node late = NodeOf(first + (count / 2), count - (count / 2));
        return new Node(Vector256.Min(early.Low, late.Low), Vector256.Max(early.High, late.High), first, early, late);
    }

    private double? Within(Node node) =>
        node is { Early: { } early, Late: { } late } ? Within(early) ?? Within(late) ?? Between(early, late) : null;

    private double? Between(Node a, Node b)
    {
        if (Vector256.GreaterThanAny(a.Low, b.High) || Vector256.GreaterThanAny(b.Low, a.High))
            return null;
        if (a is { Early: { } earlyA, Late: { } lateA })
            return Between(b, earlyA) ?? Between(b, lateA);
        if (b.Early is not null)
            return Between(b, a);
        return Between(arcs[a.First], arcs[b.First]);
    }

    private double? Between(in Arc a, in Arc b)
    {
        bool chordsCross = a.Parts(b) && b.Parts(a);
        double gap = chordsCross ? 0 : Math.Min(a.DistanceToEndsOf(b), b.DistanceToEndsOf(a));
        if (gap > a.Margin + b.Margin + Flatness)
            return null;
        if (curve is null)
            return AreNeighbours(a.Span, b.Span) ? null : a.Span;
        if (Math.Max(a.Margin, b.Margin) <= Flatness)
            return chordsCross ? a.From : null;
        if (a.Margin < b.Margin)
            return Between(b, a);
        if (halvingsLeft == 0)
            return null;

        halvingsLeft--;
        double middle = 0.5 * (a.From + a.To);
        return Between(Arc.Of(curve, a.Span, a.From, middle), b) ?? Between(Arc.Of(curve, a.Span, middle, a.To), b);
    }

    private bool AreNeighbours(int side, int other)
    {
        int apart = Math.Abs(side - other);
        return apart == 1 || (apart == arcs.Count - 1 && (arcs[0].Start - arcs[^1].End).Length() <= Flatness);
    }

    /// <summary>The box round a run of arcs, with the two halves of that run unless it is a single arc.</summary>
    private sealed record Node(Double4 Low, Double4 High, int First, Node? Early = null, Node? Late = null);

    /// <summary>A part of a span between two parameters, or the side of a polygon that has this index.</summary>
    private readonly record struct Arc(int Span, double From, double To, Double4 Start, Double4 End, double Margin)
    {
        public static Arc Of(PiecewiseCurve curve, int span, double from, double to)
        {
            Double4 start = curve.PointAt(span, from);
            Double4 end = curve.PointAt(span, to);
            double miss = 0;
            foreach (double share in (ReadOnlySpan<double>)[0.25, 0.5, 0.75])
            {
                Double4 point = curve.PointAt(span, from + (share * (to - from)));
                miss = Math.Max(miss, Polyline.DistanceToSide(point, start, end));
            }
            return new Arc(span, from, to, start, end, MarginFactor * miss);
        }

        /// <summary>Whether another arc's ends lie on opposite sides of the line through this one's.</summary>
        public bool Parts(in Arc other)
        {
            Double4 along = (End - Start).Direction();
            double first = along.Cross(other.Start - Start)[2];
            double second = along.Cross(other.End - Start)[2];
            return Math.Min(first, second) < -Rounding && Math.Max(first, second) > Rounding;
        }

        public double DistanceToEndsOf(in Arc other) =>
            Math.Min(Polyline.DistanceToSide(other.Start, Start, End), Polyline.DistanceToSide(other.End, Start, End));
    }
}
