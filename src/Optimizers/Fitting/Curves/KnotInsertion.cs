namespace Metaheur.Optimizers;

/// <summary>
/// Where to put a new knot in the span from <paramref name="from"/> to <paramref name="to"/>, which holds a bad point
/// at <paramref name="worst"/>.
/// </summary>
internal delegate double KnotProposal(double from, double to, double worst);

/// <summary>Grows a knot vector one knot at a time, where the latest curve is worst.</summary>
internal static class KnotInsertion
{
    public static double Middle(double from, double to, double _) => 0.5 * (from + to);

    /// <summary>The points by their distance from a curve, the farthest first. Only those taken are sorted.</summary>
    public static IEnumerable<int> WorstFirst(CurveDraft draft)
    {
        var queue = new PriorityQueue<int, (double, int)>(draft.Distances.Select((distance, i) => (i, (-distance, i))));
        while (queue.TryDequeue(out int point, out _))
            yield return point;
    }

    /// <summary>
    /// One more knot each time, for the worst point whose span can take it and keep a point on both sides. If spans
    /// may be empty, it is enough that every basis function keeps a point, which lets knots gather at a corner.
    /// Points count at the parameters of the last solve, or else at their closest points.
    /// </summary>
    public static IEnumerable<double[]> Refining(
        this CurveSearch search,
        double[] first,
        KnotProposal propose,
        bool spansMayBeEmpty = false,
        bool atClosestPoints = false
    )
    {
        int run = spansMayBeEmpty ? search.Degree : 1;
        double[]? knots = first;
        while (knots is not null)
        {
            yield return knots;
            CurveDraft latest = search.Latest!;
            double[] parameters = atClosestPoints ? search.Project(latest) : search.SolvedAt;
            knots = WithKnotAtWorst(latest, parameters, propose, run) ?? WithKnotAtWorst(latest, parameters, Middle, 1);
        }
    }

    /// <summary>The same shape on interior knots that include its own.</summary>
    public static Spline OnKnots(this CurveDraft curve, double[] knots) =>
        curve.Spline.WithKnots(knots.Except(curve.Knots()));

    /// <summary>Null if no span can take a knot. Any <paramref name="run"/> spans in a row must hold a point.</summary>
    private static double[]? WithKnotAtWorst(CurveDraft latest, double[] parameters, KnotProposal propose, int run)
    {
        double[] knots = latest.Spline.Knots;
        foreach (int point in WorstFirst(latest))
        {
            int span = latest.Spline.SpanOf(parameters[point]);
            double from = knots[span];
            double to = knots[span + 1];
            double knot = propose(from, to, parameters[point]);
            bool standsApart = Math.Min(knot - from, to - knot) > KnotPlacement.SmallestGap;

            // The runs that the new knot shortens.
            double[] near = [.. knots.AsSpan(span + 1 - run, run), knot, .. knots.AsSpan(span + 1, run)];
            if (standsApart && Enumerable.Range(0, run + 1).All(i => HoldsPoint(parameters, near[i], near[i + run])))
                return [.. latest.Knots().Append(knot).Order()];
        }
        return null;
    }

    /// <summary>An interval holds its start, and its end only where that is the curve's.</summary>
    private static bool HoldsPoint(double[] parameters, double from, double to)
    {
        int end = Monotone.FirstAtOrAbove(parameters, to >= 1 ? double.PositiveInfinity : to);
        return Monotone.FirstAtOrAbove(parameters, from) < end;
    }
}
