namespace Metaheur.Optimizers;

/// <summary>
/// The unknowns of a descent step: for each control point its moves and the logarithm of its weight, and last the interior knots of u and of v.
/// A thin step moves control points only along the normal, which is some thirty times cheaper.
/// </summary>
internal sealed class SheetVariables
{
    private const double MostWeightChange = 0.7,
        MostGapShare = 0.4;

    /// <summary>No gap between knots falls below this share of an even one, so no ridge hides between the points.</summary>
    private const double LeastGap = 0.02;

    private readonly PiecewiseSurface surface;
    private readonly Double4[]? normals;

    public SheetVariables(PiecewiseSurface surface, SurfaceTask task, bool thin)
    {
        (this.surface, MovesWeights, MovesKnots) = (surface, !thin && task.WeightsAreFree, !thin && task.KnotsAreFree);
        TensorSpline spline = surface.Spline;
        Uv Under(int k) =>
            new(
                KnotVector.Abscissa(spline.KnotsU, spline.DegreeU, k / spline.CountV),
                KnotVector.Abscissa(spline.KnotsV, spline.DegreeV, k % spline.CountV)
            );
        normals =
            thin && task.MeasuresClosest
                ? [.. spline.Control.Select((_, k) => surface.JetAt(Under(k)).Area.Direction())]
                : null;
        Moves = normals is null ? task.Data.Dimension : 1;
    }

    /// <summary>The directions in which each control point moves.</summary>
    public int Moves { get; }

    public bool MovesWeights { get; }

    public bool MovesKnots { get; }

    public int Stride => Moves + (MovesWeights ? 1 : 0);

    public int FirstKnot => surface.Spline.Control.Length * Stride;

    public int Count => FirstKnot + (MovesKnots ? surface.U.Cells + surface.V.Cells - 2 : 0);

    public int PerCell =>
        (surface.U.Order * surface.V.Order * Stride) + (MovesKnots ? 2 * (surface.U.Order + surface.V.Order - 2) : 0);

    public int HalfWidth => (NetBending.HalfWidth(surface.U, surface.V) + 1) * Stride;

    public Double4 Direction(int control, int move) => normals?[control] ?? Double4.Zero.WithElement(move, 1);

    /// <summary>The variable of the knot at an index of the whole vector, or −1 for an end.</summary>
    public int OfKnot(AxisBasis axis, int index) =>
        index < axis.Order || index >= axis.Count
            ? -1
            : FirstKnot + (ReferenceEquals(axis, surface.U) ? 0 : surface.U.Cells - 1) + index - axis.Order;

    /// <summary>The surface after a step, shortened if need be to keep knots in order and weights moderate.</summary>
    public TensorSpline Moved(double[] step)
    {
        TensorSpline spline = surface.Spline;
        double share = Math.Min(LongestShare(surface.U, step), LongestShare(surface.V, step));
        for (int k = 0; k < spline.Control.Length && MovesWeights; k++)
            share = Math.Min(share, MostWeightChange / Math.Abs(step[(k * Stride) + Moves]));
        var control = new Double4[spline.Control.Length];
        for (int k = 0; k < control.Length; k++)
        {
            (Double4 point, double weight) = (spline.Control[k].Cartesian(), spline.Control[k].Weight());
            for (int move = 0; move < Moves; move++)
                point += Direction(k, move) * (share * step[(k * Stride) + move]);
            control[k] = point.Homogeneous(
                MovesWeights
                    ? Math.Clamp(
                        weight * Math.Exp(share * step[(k * Stride) + Moves]),
                        WeightLimits.Lightest,
                        WeightLimits.Heaviest
                    )
                    : weight
            );
        }

        return spline with
        {
            KnotsU = Moved(surface.U, step, share),
            KnotsV = Moved(surface.V, step, share),
            Control = control,
        };
    }

    private double Shift(AxisBasis axis, int index, double[] step) =>
        MovesKnots && OfKnot(axis, index) is >= 0 and var variable ? step[variable] : 0;

    private double LongestShare(AxisBasis axis, double[] step) =>
        Enumerable
            .Range(0, axis.Cells)
            .Select(cell =>
                (Shift(axis, cell + axis.Order - 1, step) - Shift(axis, cell + axis.Order, step)) is > 0 and var closing
                    ? MostGapShare * axis.Width(cell) / closing
                    : 1
            )
            .Append(1)
            .Min();

    private double[] Moved(AxisBasis axis, double[] step, double share)
    {
        double[] knots = [.. axis.Knots.Select((knot, index) => knot + (share * Shift(axis, index, step)))];
        double Least(int cell) => Math.Min(LeastGap / axis.Cells, axis.Width(cell));
        for (int k = axis.Order; k < axis.Count && MovesKnots; k++)
            knots[k] = Math.Max(knots[k], knots[k - 1] + Least(k - axis.Order));
        for (int k = axis.Count - 1; k >= axis.Order && MovesKnots; k--)
            knots[k] = Math.Min(knots[k], knots[k + 1] - Least(k + 1 - axis.Order));
        return knots;
    }
}
