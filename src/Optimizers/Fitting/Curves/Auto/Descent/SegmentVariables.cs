namespace Metaheur.Optimizers;

/// <summary>
/// The unknowns of a descent step, ordered along the curve so that their equations are banded. Each control point has
/// a slot: its coordinates, then its weight, then the knot that stands nearest over it. What may not move keeps its
/// place in the slot. On a closed curve the repeated control points and knots share the slots of the first ones.
/// </summary>
internal sealed class SegmentVariables
{
    /// <summary>In place of the variable of a knot that may not move.</summary>
    public const int Held = -1;

    /// <summary>A gap between knots, or a weight, keeps at least this share of itself in one step. Empirical.</summary>
    private const double LeastShareKept = 0.2;

    /// <summary>
    /// A tangent's control leg is at least this share of the way to the next control point. Empirical.
    /// </summary>
    private const double ShortestTangentLeg = 0.2;

    private Double4[] directions = [];
    private bool[] isKnotFree = [];
    private Segment segment = null!;
    private SegmentRules rules = null!;

    public int Slots { get; private set; }

    public int PerSlot { get; private set; }

    /// <summary>The variables of a slot that move its control point. The last is the weight, if weights move.</summary>
    public int PerControl { get; private set; }

    public int Count => Slots * PerSlot;

    public bool MovesKnots => PerSlot > PerControl;

    public bool MovesWeights => PerControl > rules.Dimension;

    private Double4? StartTangent => segment.CutAtStart ? null : rules.Ends.StartTangent;

    private Double4? EndTangent => segment.CutAtEnd ? null : rules.Ends.EndTangent;

    public void Load(Segment segment, SegmentRules rules, bool controlPointsOnly)
    {
        this.segment = segment;
        this.rules = rules;
        Slots = segment.Spline.DistinctCount;
        PerControl = rules.Dimension + (!controlPointsOnly && rules.Task.WeightsAreFree ? 1 : 0);
        PerSlot = PerControl + (!controlPointsOnly && rules.Task.KnotsAreFree ? 1 : 0);

        Vectors.Reserve(ref directions, Slots * PerControl).Clear();
        for (int control = 0; control < Slots; control++)
            ChooseDirections(control, directions.AsSpan(control * PerControl, PerControl));

        Span<bool> isFree = Vectors.Reserve(ref isKnotFree, segment.Spline.Knots.Length);
        for (int knot = 0; knot < isFree.Length; knot++)
        {
            int original = segment.Spline.Periodic ? segment.Degree + Wrap(knot - segment.Degree) : knot;
            isFree[knot] = MovesKnots && segment.IsKnotFree(original);
        }
    }

    /// <summary>The index of one of a control point's <see cref="PerControl"/> variables.</summary>
    public int OfControl(int control, int local) => (Wrap(control) * PerSlot) + local;

    public int OfWeight(int control) => OfControl(control, PerControl - 1);

    /// <summary>The index of a knot's variable, or <see cref="Held"/>.</summary>
    public int OfKnot(int knot)
    {
        if (!isKnotFree[knot])
            return Held;
        int controlBelow = knot - ((segment.Degree + 1) / 2);
        return (Wrap(controlBelow) * PerSlot) + PerControl;
    }

    /// <summary>How the homogeneous control point moves with one of its variables; zero if that is held.</summary>
    public Double4 Direction(int control, int local) => directions[(Wrap(control) * PerControl) + local];

    /// <summary>The spline after a step, shortened if need be to keep knots in order and weights positive.</summary>
    public Spline Apply(ReadOnlySpan<double> step)
    {
        double share = FeasibleShare(step);
        return segment.Spline with { Knots = MovedKnots(step, share), Control = MovedControl(step, share) };
    }

    /// <summary>The test spares most calls the divisions.</summary>
    private int Wrap(int slot) => (uint)slot < (uint)Slots ? slot : ((slot % Slots) + Slots) % Slots;

    private void ChooseDirections(int control, Span<Double4> chosen)
    {
        if (segment.IsControlShared(control))
            return;

        // Scaling a homogeneous point changes its weight and leaves it in place.
        if (MovesWeights)
            chosen[^1] = segment.Spline.Control[control];
        if (IsPinned(control))
            return;

        if (TangentOf(control) is { } tangent)
        {
            chosen[0] = tangent;
            return;
        }

        for (int axis = 0; axis < rules.Dimension; axis++)
            chosen[axis] = Double4.Zero.WithElement(axis, 1);
    }

    /// <summary>Corners stay on their points, and so do ends unless they are free.</summary>
    private bool IsPinned(int control)
    {
        if (!segment.Spline.Periodic && control == 0)
            return rules.Ends.Start is not null;
        if (!segment.Spline.Periodic && control == segment.Count - 1)
            return rules.Ends.End is not null;
        return segment.IsControlAtCornerOrEnd(control);
    }

    /// <summary>The two control points at an end with a given tangent move only along it.</summary>
    private Double4? TangentOf(int control)
    {
        if (control <= 1 && StartTangent is { } tangent)
            return tangent;
        return control >= segment.Count - 2 ? EndTangent : null;
    }

    /// <summary>The largest share of a step, up to all of it, that shrinks no knot gap or weight too far.</summary>
    private double FeasibleShare(ReadOnlySpan<double> step)
    {
        double share = 1;
        if (MovesKnots)
        {
            double[] knots = segment.Spline.Knots;
            for (int k = segment.Degree; k < segment.Count; k++)
            {
                double closing = StepOfKnot(step, k) - StepOfKnot(step, k + 1);
                if (closing > 0)
                    share = Math.Min(share, (1 - LeastShareKept) * (knots[k + 1] - knots[k]) / closing);
            }
        }

        if (MovesWeights)
        {
            for (int control = 0; control < Slots; control++)
            {
                double fall = -step[OfWeight(control)];
                if (fall > 0)
                    share = Math.Min(share, (1 - LeastShareKept) / fall);
            }
        }

        return share;
    }

    private double StepOfKnot(ReadOnlySpan<double> step, int knot)
    {
        int variable = OfKnot(knot);
        return variable == Held ? 0 : step[variable];
    }

    private double[] MovedKnots(ReadOnlySpan<double> step, double share)
    {
        double[] knots = [.. segment.Spline.Knots];
        for (int k = segment.Degree + 1; k < segment.Count; k++)
        {
            int variable = OfKnot(k);
            if (variable != Held)
                knots[k] += share * step[variable];
        }

        KeepApart(knots);
        if (segment.Spline.Periodic)
            KnotVector.FillEnds(knots, segment.Degree, periodic: true);
        return knots;
    }

    /// <summary>Takes back the moves of knots that would come too near.</summary>
    private void KeepApart(double[] knots)
    {
        double[] before = segment.Spline.Knots;
        int k = segment.Degree;
        while (k < segment.Count)
        {
            if (knots[k + 1] - knots[k] >= Math.Min(KnotSpacing.SmallestGap, before[k + 1] - before[k]))
            {
                k++;
                continue;
            }

            // Putting these two back may narrow the gap before them, so that is looked at again.
            knots[k] = before[k];
            knots[k + 1] = before[k + 1];
            k = Math.Max(k - 1, segment.Degree);
        }
    }

    private Double4[] MovedControl(ReadOnlySpan<double> step, double share)
    {
        Double4[] control = [.. segment.Spline.Control];
        for (int i = 0; i < control.Length; i++)
        {
            for (int local = 0; local < PerControl; local++)
                control[i] = Lanes.Fma(Direction(i, local), share * step[OfControl(i, local)], control[i]);

            double weight = control[i].Weight();
            if (weight is < WeightLimits.Lightest or > WeightLimits.Heaviest)
                control[i] *= Math.Clamp(weight, WeightLimits.Lightest, WeightLimits.Heaviest) / weight;
        }

        if (StartTangent is { } startTangent)
            control[1] = KeepAlongTangent(control[0], control[1], control[2], startTangent);
        if (EndTangent is { } endTangent)
            control[^2] = KeepAlongTangent(control[^1], control[^2], control[^3], -endTangent);
        return control;
    }

    /// <summary>An end's neighbour, kept far enough along the tangent for that to shape the curve.</summary>
    private static Double4 KeepAlongTangent(Double4 end, Double4 neighbour, Double4 next, Double4 tangent)
    {
        double shortestLeg = ShortestTangentLeg * (next.Cartesian() - end.Cartesian()).Length();
        double leg = tangent.Dot(neighbour.Cartesian() - end.Cartesian());
        if (leg >= shortestLeg)
            return neighbour;
        return (end.Cartesian() + (tangent * shortestLeg)).Homogeneous(neighbour.Weight());
    }
}
