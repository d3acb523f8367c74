namespace Metaheur.Optimizers;

/// <summary>
/// The unknowns of a descent step, ordered along the curve so that their equations are banded.
/// Each control point has a slot: its coordinates, its weight, and the knot that stands nearest over it.
/// </summary>
internal sealed class PatchVariables
{
    /// <summary>A gap between knots, or a weight, keeps at least this share of itself in one step.</summary>
    private const double LeastShare = 0.2;

    /// <summary>Weights stay between this and its inverse, which keeps their ratios within those that other searches may use.</summary>
    private const double LightestWeight = 0.032;

    private Double4[] directions = [];
    private bool[] isKnotFree = [];
    private Patch patch = null!;
    private PatchRules rules = null!;
    private int slots;

    public int Stride { get; private set; }

    public int Count => slots * Stride;

    /// <summary>The variables of a slot that move its control point; the last of them is the weight, if weights move.</summary>
    public int PerControl { get; private set; }

    public bool MovesKnots => Stride > PerControl;

    public bool MovesWeights => PerControl > rules.Dimension;

    public void Load(Patch current, PatchRules currentRules, bool controlOnly)
    {
        (patch, rules, slots) = (current, currentRules, current.Spline.Periodic ? current.Spans : current.Count);
        PerControl = rules.Dimension + (!controlOnly && rules.Task.WeightsAreFree ? 1 : 0);
        Stride = PerControl + (!controlOnly && rules.Task.KnotsAreFree ? 1 : 0);
        Vectors.Reserve(ref directions, slots * PerControl).Clear();
        for (int i = 0; i < slots; i++)
            ChooseDirections(i, directions.AsSpan(i * PerControl, PerControl));
        Span<bool> free = Vectors.Reserve(ref isKnotFree, patch.Spline.Knots.Length);
        for (int k = 0; k < free.Length; k++)
            free[k] = MovesKnots && patch.IsKnotFree(patch.Spline.Periodic ? patch.Degree + Wrap(k - patch.Degree) : k);
    }

    public int OfControl(int control, int variable) => (Wrap(control) * Stride) + variable;

    /// <summary>How the homogeneous control point moves with one of its variables; zero if that is held.</summary>
    public Double4 Direction(int control, int variable) => directions[(Wrap(control) * PerControl) + variable];

    /// <summary>The variable of a knot, or −1 if it is held.</summary>
    public int OfKnot(int knot) =>
        isKnotFree[knot] ? (Wrap(knot - ((patch.Degree + 1) / 2)) * Stride) + PerControl : -1;

    /// <summary>The spline after a step, shortened if need be to keep knots in order and weights positive.</summary>
    public Spline Moved(ReadOnlySpan<double> step)
    {
        double[] knots = [.. patch.Spline.Knots];
        Double4[] control = [.. patch.Spline.Control];
        double share = LongestShare(step);
        for (int k = patch.Degree + 1; k < control.Length; k++)
        {
            if (OfKnot(k) is >= 0 and var variable)
                knots[k] += share * step[variable];
        }
        KeepApart(knots);
        if (patch.Spline.Periodic)
            KnotVector.FillEnds(knots, patch.Degree, periodic: true);
        for (int i = 0; i < control.Length; i++)
        {
            for (int variable = 0; variable < PerControl; variable++)
                control[i] = Lanes.Fma(Direction(i, variable), share * step[OfControl(i, variable)], control[i]);
            double weight = control[i].Weight();
            if (weight is < LightestWeight or > 1 / LightestWeight)
                control[i] *= Math.Clamp(weight, LightestWeight, 1 / LightestWeight) / weight;
        }
        if (!patch.CutAtStart && rules.Ends.StartTangent is { } start)
            control[1] = Handle(control[0], control[1], control[2], start);
        if (!patch.CutAtEnd && rules.Ends.EndTangent is { } end)
            control[^2] = Handle(control[^1], control[^2], control[^3], -end);
        return patch.Spline with { Knots = knots, Control = control };
    }

    /// <summary>An end's neighbour, kept far enough along the tangent for that to shape the curve.</summary>
    private static Double4 Handle(Double4 end, Double4 neighbour, Double4 next, Double4 tangent)
    {
        double least = LeastShare * (next.Cartesian() - end.Cartesian()).Length();
        return tangent.Dot(neighbour.Cartesian() - end.Cartesian()) >= least
            ? neighbour
            : (end.Cartesian() + (tangent * least)).Homogeneous(neighbour.Weight());
    }

    private int Wrap(int slot) => (uint)slot < (uint)slots ? slot : ((slot % slots) + slots) % slots;

    private void ChooseDirections(int control, Span<Double4> chosen)
    {
        if (patch.IsControlShared(control))
            return;
        Double4 point = patch.Spline.Control[control];
        if (MovesWeights)
            chosen[^1] = point;
        bool atStart = !patch.Spline.Periodic && control == 0,
            atEnd = !patch.Spline.Periodic && control == patch.Count - 1;
        if (
            atStart ? rules.Ends.Start is not null
            : atEnd ? rules.Ends.End is not null
            : patch.IsControlOnCurve(control)
        )
            return;
        Double4? tangent = (control <= 1 && !patch.CutAtStart ? rules.Ends.StartTangent : null)
            ?? (control >= patch.Count - 2 && !patch.CutAtEnd ? rules.Ends.EndTangent : null);
        for (int axis = 0; axis < (tangent is null ? rules.Dimension : 1); axis++)
            chosen[axis] = tangent ?? Double4.Zero.WithElement(axis, 1);
    }

    private double LongestShare(ReadOnlySpan<double> step)
    {
        double share = 1;
        double[] knots = patch.Spline.Knots;
        for (int k = patch.Degree; k < patch.Count && MovesKnots; k++)
        {
            double closing =
                (OfKnot(k) is >= 0 and var left ? step[left] : 0)
                - (OfKnot(k + 1) is >= 0 and var right ? step[right] : 0);
            if (closing > 0)
                share = Math.Min(share, (1 - LeastShare) * (knots[k + 1] - knots[k]) / closing);
        }
        for (int i = 0; i < slots && MovesWeights; i++)
        {
            if (step[OfControl(i, PerControl - 1)] is < 0 and var fall)
                share = Math.Min(share, (1 - LeastShare) / -fall);
        }
        return share;
    }

    /// <summary>Takes back the moves of knots that would come too near.</summary>
    private void KeepApart(double[] knots)
    {
        double[] before = patch.Spline.Knots;
        for (int k = patch.Degree; k < patch.Count; k++)
        {
            if (knots[k + 1] - knots[k] >= Math.Min(KnotSpacing.SmallestGap, before[k + 1] - before[k]))
                continue;
            (knots[k], knots[k + 1]) = (before[k], before[k + 1]);
            k = Math.Max(k - 2, patch.Degree - 1);
        }
    }
}
