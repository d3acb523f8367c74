namespace Metaheur.Optimizers;

/// <summary>Consecutive free knots of a segment, from one index to another, which an edit replaces together.</summary>
internal readonly record struct KnotRun(Segment Segment, int First, int Last)
{
    public int Count => Last - First + 1;

    /// <summary>The free knots up to <paramref name="reach"/> either side of one, short of any that is held.</summary>
    public static KnotRun Around(Segment segment, int knot, int reach)
    {
        int first = knot;
        while (first > knot - reach && segment.IsKnotFree(first - 1))
            first--;
        int last = knot;
        while (last < knot + reach && segment.IsKnotFree(last + 1))
            last++;
        return new KnotRun(segment, first, last);
    }

    /// <summary>The run's knots, between the knot before it and the one after, which stay.</summary>
    public double[] WithNeighbours() => Segment.Spline.Knots[(First - 1)..(Last + 2)];

    /// <summary>
    /// The segment with other knots in place of the run, and a first guess of its control points. It is returned
    /// unchanged if the knots would be too near.
    /// </summary>
    /// <param name="replacement">The new knots, ascending.</param>
    /// <param name="oldParameterOf">Maps a new parameter to the old, if the edit changes the curve's speed.</param>
    public Segment ReplaceBy(double[] replacement, Func<double, double>? oldParameterOf = null)
    {
        Spline old = Segment.Spline;
        double[] knots = [.. old.Knots[..First], .. replacement, .. old.Knots[(Last + 1)..]];
        for (int k = First; k <= First + replacement.Length; k++)
        {
            if (knots[k] - knots[k - 1] < KnotSpacing.SmallestGap)
                return Segment;
        }

        if (old.Periodic)
            KnotVector.FillEnds(knots, old.Degree, periodic: true);

        var control = new Double4[old.Count + replacement.Length - Count];
        int distinct = control.Length - (old.Periodic ? old.Degree : 0);
        bool hasWeights = old.Control.Any(point => point.Weight() != 1);
        for (int i = 0; i < control.Length; i++)
        {
            if (i >= distinct)
                control[i] = control[i % distinct];
            else
                control[i] = KeptControl(i, control.Length) ?? PointOnOldCurve(knots, i, oldParameterOf);

            // Rounding must not give a polynomial curve weights.
            if (!hasWeights)
                control[i] = control[i].WithoutWeight().Homogeneous();
        }

        return Segment with
        {
            Spline = old with { Knots = knots, Control = control },
        };
    }

    /// <summary>
    /// An open curve keeps the control points whose knots are all unchanged, and the two at each end, which hold its
    /// position and tangent. Null for the others.
    /// </summary>
    private Double4? KeptControl(int index, int newCount)
    {
        Spline old = Segment.Spline;
        if (old.Periodic)
            return null;

        bool isBeforeRun = index + old.Degree < First;
        bool holdsStart = index <= 1 && index < newCount - 1;
        if (isBeforeRun || holdsStart)
            return old.Control[index];

        int oldIndex = index - (newCount - old.Count);
        bool isAfterRun = oldIndex >= Last;
        bool holdsEnd = index >= newCount - 2;
        return isAfterRun || holdsEnd ? old.Control[oldIndex] : null;
    }

    /// <summary>The old curve's point at the Greville abscissa of a new control point.</summary>
    private Double4 PointOnOldCurve(double[] newKnots, int index, Func<double, double>? oldParameterOf)
    {
        Spline old = Segment.Spline;
        double u = KnotVector.Abscissa(newKnots, old.Degree, index);
        if (old.Periodic)
            u -= Math.Floor(u);
        return old.HomogeneousAt(oldParameterOf is null ? u : oldParameterOf(u));
    }
}
