namespace Metaheur.Optimizers;

/// <summary>What a descent's step on a surface may move.</summary>
internal enum SurfaceStep
{
    /// <summary>The control points in every direction, and the weights and knots that the task leaves free.</summary>
    Full,

    /// <summary>
    /// Only the control points. If samples may slide, they move only along the surface's normal, which is some thirty
    /// times cheaper than a full step.
    /// </summary>
    Reduced,
}

/// <summary>
/// The unknowns of a descent's step, and their order: for each control point its moves and then the logarithm of its
/// weight, and last the interior knots of u and of v. What the <see cref="NetRules"/> hold keeps its unknown, which
/// then has no effect. The limits on a step are empirical.
/// </summary>
internal sealed class SurfaceUnknowns
{
    /// <summary>Stands for a knot that has no unknown.</summary>
    public const int None = -1;

    /// <summary>In the logarithm: one step about doubles or halves a weight at most.</summary>
    private const double MostWeightChange = 0.7;

    /// <summary>One step closes at most this share of a gap between knots.</summary>
    private const double MostGapShare = 0.4;

    /// <summary>
    /// No gap between knots falls below this share of an even one, so no ridge hides between samples, and no
    /// sliver of the parameters covers much of the surface.
    /// </summary>
    private const double LeastGap = 0.2;

    /// <summary>What is left of a move that the rules forbid is rounding, and shorter than this.</summary>
    private const double LeastMove = 1e-6;

    private readonly PiecewiseSurface surface;

    /// <summary>For each control point in turn, the direction of each of its moves.</summary>
    private readonly Double4[] directions;

    public SurfaceUnknowns(PiecewiseSurface surface, SurfaceTask task, SurfaceStep step)
    {
        this.surface = surface;
        MovesWeights = step == SurfaceStep.Full && task.WeightsAreFree;
        MovesKnots = step == SurfaceStep.Full && task.KnotsAreFree;
        Rules = new NetRules(task.Layout, surface.Spline);
        Double4[]? normals =
            step == SurfaceStep.Reduced && task.MeasuresClosest ? NormalsAtControlPoints(surface) : null;
        Moves = normals is null ? task.Data.Dimension : 1;
        directions = new Double4[surface.Spline.Control.Length * Moves];
        for (int k = 0; k < directions.Length; k++)
        {
            (int control, int move) = int.DivRem(k, Moves);
            Double4 allowed = Rules.Allowed(control, normals?[control] ?? Rules.Axes[move]);
            directions[k] = allowed.Length() > LeastMove ? allowed : Double4.Zero;
        }
    }

    public NetRules Rules { get; }

    /// <summary>The number of directions in which each control point moves: 1 or 3.</summary>
    public int Moves { get; }

    public bool MovesWeights { get; }

    public bool MovesKnots { get; }

    /// <summary>The unknowns of one control point.</summary>
    public int Stride => Moves + (MovesWeights ? 1 : 0);

    public int FirstKnot => surface.Spline.Control.Length * Stride;

    public int Count => FirstKnot + (MovesKnots ? InteriorKnots(surface.U) + InteriorKnots(surface.V) : 0);

    /// <summary>The unknowns that are not coordinates of control points.</summary>
    public int KnotsAndWeights => Count - (surface.Spline.Control.Length * Moves);

    /// <summary>The knots that shape one cell, if they move, counting those at the ends that never do.</summary>
    public int KnotsPerCell => MovesKnots ? KnotsPerSpan(surface.U) + KnotsPerSpan(surface.V) : 0;

    public int PerCell => (surface.U.Order * surface.V.Order * Stride) + KnotsPerCell;

    /// <summary>The half width of the band that the control points' equations form. A knot's row is full.</summary>
    public int HalfWidth => (NetBending.HalfWidth(surface.U, surface.V) + 1) * Stride;

    /// <summary>The last rows, which reach outside the band: those of a seam in u, and the knots'.</summary>
    public int FullRows => (Rules.TiedAcrossRows * Stride) + Count - FirstKnot;

    /// <summary>A span's polynomial depends on as many knots to each side as its degree.</summary>
    public static int KnotsPerSpan(AxisBasis axis) => 2 * (axis.Order - 1);

    public Double4 Direction(int control, int move) => directions[(control * Moves) + move];

    /// <summary>Whether one of a control point's own unknowns, a move or last its weight, has no effect.</summary>
    public bool IsHeld(int control, int own) =>
        own < Moves ? Direction(control, own) == Double4.Zero : Rules.HoldsWeight(control);

    public int OfMove(int control, int move) => (control * Stride) + move;

    /// <summary>The unknown of the knot at an index of its whole vector, or <see cref="None"/>.</summary>
    public int OfKnot(AxisBasis axis, int index)
    {
        if (!MovesKnots || index < axis.Order || index >= axis.Count)
            return None;
        bool isInU = ReferenceEquals(axis, surface.U);
        if (Rules.HoldsKnot(isInU, index))
            return None;
        int first = isInU ? FirstKnot : FirstKnot + InteriorKnots(surface.U);
        return first + index - axis.Order;
    }

    public bool IsKnot(int unknown) => unknown >= FirstKnot;

    public bool IsWeight(int unknown) => !IsKnot(unknown) && unknown % Stride == Moves;

    /// <summary>The surface after a step, shortened if need be to keep knots in order and weights moderate.</summary>
    public TensorSpline Moved(double[] step)
    {
        double share = Math.Min(ShareForKnots(surface.U, step), ShareForKnots(surface.V, step));
        if (MovesWeights)
            share = Math.Min(share, ShareForWeights(step));
        return surface.Spline with
        {
            KnotsU = MovedKnots(surface.U, step, share),
            KnotsV = MovedKnots(surface.V, step, share),
            Control = MovedControlPoints(step, share),
        };
    }

    private static int InteriorKnots(AxisBasis axis) => axis.Cells - 1;

    /// <summary>The surface's normal at each control point's Greville abscissae.</summary>
    private static Double4[] NormalsAtControlPoints(PiecewiseSurface surface)
    {
        TensorSpline spline = surface.Spline;
        var normals = new Double4[spline.Control.Length];
        for (int control = 0; control < normals.Length; control++)
        {
            (int row, int column) = int.DivRem(control, spline.CountV);
            double u = KnotVector.Abscissa(spline.KnotsU, spline.DegreeU, row);
            double v = KnotVector.Abscissa(spline.KnotsV, spline.DegreeV, column);
            normals[control] = surface.JetAt(new Uv(u, v)).Area.Direction();
        }
        return normals;
    }

    private int OfWeight(int control) => (control * Stride) + Moves;

    private double KnotShift(AxisBasis axis, int index, double[] step)
    {
        int unknown = OfKnot(axis, index);
        return unknown == None ? 0 : step[unknown];
    }

    /// <summary>The largest share of the step, up to 1, that closes no gap between knots by too much.</summary>
    private double ShareForKnots(AxisBasis axis, double[] step)
    {
        double share = 1;
        for (int span = 0; span < axis.Cells; span++)
        {
            int end = span + axis.Order;
            double closing = KnotShift(axis, end - 1, step) - KnotShift(axis, end, step);
            if (closing > 0)
                share = Math.Min(share, MostGapShare * axis.Width(span) / closing);
        }
        return share;
    }

    /// <summary>The largest share of the step, up to 1, that changes no weight by too much.</summary>
    private double ShareForWeights(double[] step)
    {
        double share = 1;
        for (int control = 0; control < surface.Spline.Control.Length; control++)
            share = Math.Min(share, MostWeightChange / Math.Abs(step[OfWeight(control)]));
        return share;
    }

    private Double4[] MovedControlPoints(double[] step, double share)
    {
        Double4[] before = surface.Spline.Control;
        var after = new Double4[before.Length];
        for (int control = 0; control < after.Length; control++)
        {
            Double4 point = before[control].Cartesian();
            for (int move = 0; move < Moves; move++)
                point += Direction(control, move) * (share * step[OfMove(control, move)]);

            double weight = before[control].Weight();
            if (MovesWeights && !Rules.HoldsWeight(control))
            {
                weight *= Portable.Exp(share * step[OfWeight(control)]);
                weight = Math.Clamp(weight, WeightLimits.Lightest, WeightLimits.Heaviest);
            }
            after[control] = point.Homogeneous(weight);
        }
        return after;
    }

    private double[] MovedKnots(AxisBasis axis, double[] step, double share)
    {
        var knots = new double[axis.Knots.Length];
        for (int k = 0; k < knots.Length; k++)
            knots[k] = axis.Knots[k] + (share * KnotShift(axis, k, step));
        if (!MovesKnots)
            return knots;

        // One pass each way reopens the gaps. One that was already too narrow need only be as wide as it was.
        double LeastWidth(int span) => Math.Min(LeastGap / axis.Cells, axis.Width(span));
        for (int k = axis.Order; k < axis.Count; k++)
            knots[k] = Math.Max(knots[k], knots[k - 1] + LeastWidth(k - axis.Order));
        for (int k = axis.Count - 1; k >= axis.Order; k--)
            knots[k] = Math.Min(knots[k], knots[k + 1] - LeastWidth(k + 1 - axis.Order));
        return knots;
    }
}
