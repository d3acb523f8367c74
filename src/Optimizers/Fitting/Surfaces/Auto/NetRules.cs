namespace Metaheur.Optimizers;

/// <summary>
/// What the data's <see cref="SurfaceLayout"/> asks of a control net. The rules hold exactly: <see cref="Enforce"/>
/// makes a net obey them, and a descent moves only what they leave free.
/// <list type="bullet">
/// <item>Over a rectangle, the outer control points stay in the upright planes through its sides.</item>
/// <item>At a pole, the outer ones are the pole, and the next lie in its tangent plane.</item>
/// <item>At a seam, the net stays clamped, and ties make the derivatives at its two ends agree.</item>
/// <item>A crease keeps its multiple knot, and a converted surface its corners.</item>
/// </list>
/// </summary>
internal sealed class NetRules
{
    private readonly SurfaceLayout layout;
    private readonly Direction u;
    private readonly Direction v;

    /// <summary>The rules for the size and knots of this surface.</summary>
    public NetRules(SurfaceLayout layout, TensorSpline spline)
    {
        this.layout = layout;
        u = new Direction(layout.U, spline.DegreeU, spline.KnotsU, Stride: spline.CountV);
        v = new Direction(layout.V, spline.DegreeV, spline.KnotsV, Stride: 1);
        Axes = SurfaceBox.AxesOf(layout.Rectangle);
        Ties = [.. u.Ties(v), .. v.Ties(u)];
    }

    /// <summary>The three directions in which control points move, at right angles.</summary>
    public Double4[] Axes { get; }

    /// <summary>Sums of control points that must be zero. Each decides its last one.</summary>
    public Bend[] Ties { get; }

    /// <summary>How many of the last control points are tied to the first rows, far outside the band.</summary>
    public int TiedAcrossRows => u.SeamOrders * v.Count;

    /// <summary>With fewer, a span would meet a control point twice, or the surface would be flat.</summary>
    public static int FewestPeriodicSpans(int degree) => Math.Max(3, degree + 1);

    public static bool IsPeriodic(GridDirection? direction, AxisBasis axis) =>
        direction is { IsPeriodic: true } && axis.Cells >= FewestPeriodicSpans(axis.Order - 1);

    /// <summary>The nearest surface that obeys the rules, if this one nearly does.</summary>
    public static TensorSpline Enforce(SurfaceLayout layout, TensorSpline spline)
    {
        var rules = new NetRules(layout, spline);
        var net = new Double4[spline.Control.Length];
        for (int k = 0; k < net.Length; k++)
            net[k] = rules.Placed(k, spline.Control[k].Cartesian());
        foreach (Bend tie in rules.Ties)
        {
            int decided = tie.Controls[^1];
            net[decided] = Double4.Zero;
            net[decided] = tie.Of(net) / -tie.Factors[^1];
        }
        for (int k = 0; k < net.Length; k++)
            net[k] = net[k].Homogeneous(spline.Control[k].Weight());
        return spline with { Control = net };
    }

    /// <summary>The part of a move that a control point may make.</summary>
    public Double4 Allowed(int control, Double4 move)
    {
        var (row, column) = int.DivRem(control, v.Count);
        bool isCorner = layout.Corners is not null && u.IsEnd(row) && v.IsEnd(column);
        if (isCorner || u.PoleAt(row) is not null || v.PoleAt(column) is not null)
            return Double4.Zero;
        if (u.CapAt(row) is not null || v.CapAt(column) is not null)
            return Double4.Zero;
        if (layout.Rectangle is null)
            return move;
        if (u.IsEnd(row))
            move -= Axes[0] * move.Dot(Axes[0]);
        if (v.IsEnd(column))
            move -= Axes[1] * move.Dot(Axes[1]);
        return move;
    }

    /// <summary>The ties are linear only while their control points keep equal weights.</summary>
    public bool HoldsWeight(int control) => u.IsTied(control / v.Count) || v.IsTied(control % v.Count);

    /// <summary>
    /// Whether the knot at an index of the whole vector is part of a crease, or shapes a seam's ties.
    /// </summary>
    public bool HoldsKnot(bool isInU, int index) => (isInU ? u : v).HoldsKnot(index);

    private static Double4 InPlane(Double4 point, Double4 origin, Double4 normal) =>
        point - (normal * (point - origin).Dot(normal));

    private Double4 Placed(int control, Double4 point)
    {
        var (row, column) = int.DivRem(control, v.Count);
        if ((u.PoleAt(row) ?? v.PoleAt(column)) is { } pole)
            return pole.Point;
        if (layout.Corners is { } corners && u.IsEnd(row) && v.IsEnd(column))
            return corners[(2 * Math.Sign(row)) + Math.Sign(column)];
        if ((u.CapAt(row) ?? v.CapAt(column)) is { } cap)
            return InPlane(point, cap.Point, cap.Normal);
        if (layout.Rectangle is not { } rectangle)
            return point;

        Double4 corner = rectangle.PointAt(new Uv(Math.Sign(row), Math.Sign(column)));
        if (u.IsEnd(row))
            point = InPlane(point, corner, Axes[0]);
        return v.IsEnd(column) ? InPlane(point, corner, Axes[1]) : point;
    }

    /// <summary>One direction of the net, in which control points are <paramref name="Stride"/> apart.</summary>
    private sealed record Direction(GridDirection? Grid, int Degree, double[] Knots, int Stride)
    {
        public int Count => Knots.Length - Degree - 1;

        /// <summary>How many derivatives agree at the seam, counting the position.</summary>
        public int SeamOrders
        {
            get
            {
                if (Grid is not { IsClosed: true })
                    return 0;
                return Grid.IsPeriodic && Count - Degree >= FewestPeriodicSpans(Degree) ? Degree : 1;
            }
        }

        public bool IsEnd(int index) => index == 0 || index == Count - 1;

        public bool IsTied(int index) => Math.Min(index, Count - 1 - index) < SeamOrders;

        public Pole? PoleAt(int index)
        {
            if (index == 0)
                return Grid?.FirstPole;
            return index == Count - 1 ? Grid?.LastPole : null;
        }

        /// <summary>The smooth pole whose tangent plane these control points span, if any.</summary>
        public Pole? CapAt(int index)
        {
            if (Degree < 2 || IsEnd(index))
                return null;
            Pole? pole = PoleAt(index - 1) ?? PoleAt(index + 1);
            return pole?.Normal == Double4.Zero ? null : pole;
        }

        public bool HoldsKnot(int index)
        {
            bool isMultiple = Knots[index] == Knots[index - 1] || Knots[index] == Knots[index + 1];
            bool isCrease = Grid is { Creases.Length: > 0 } && (isMultiple || Degree == 1);
            return isCrease || Math.Min(index - Degree, Count - index) < SeamOrders;
        }

        /// <summary>For each order in turn and each line of the net: the derivative at 0 less that at 1.</summary>
        public IEnumerable<Bend> Ties(Direction other)
        {
            var atStart = new double[Degree + 1];
            var atEnd = new double[Degree + 1];
            for (int order = 0; order < SeamOrders; order++)
            {
                Basis.Evaluate(Knots, Degree, span: Degree, 0, atStart, order);
                Basis.Evaluate(Knots, Degree, span: Count - 1, 1, atEnd, order);
                int[] first = [.. Enumerable.Range(0, order + 1)];
                int[] indices = [.. first, .. first.Select(k => Count - 1 - k)];
                double[] factors = [.. first.Select(k => atStart[k]), .. first.Select(k => -atEnd[Degree - k])];
                Vectors.Scale(factors, 1 / factors.Max(Math.Abs));
                for (int line = 0; line < other.Count; line++)
                {
                    int origin = line * other.Stride;
                    yield return new Bend(Array.ConvertAll(indices, index => origin + (index * Stride)), factors);
                }
            }
        }
    }
}
