namespace Metaheur.Optimizers;

/// <summary>Where to put a new knot in the span from <paramref name="from"/> to <paramref name="to"/>, which holds a bad point at <paramref name="worst"/>.</summary>
internal delegate double KnotProposal(double from, double to, double worst);

/// <summary>The two ways in which knot vectors grow: placed afresh at each size, or one knot at a time.</summary>
internal static class KnotInsertion
{
    public static double Middle(double from, double to, double _) => 0.5 * (from + to);

    /// <summary>All the knots anew: at the given size, or else from the smallest, 3% more each time.</summary>
    public static IEnumerable<double[]> Placing(this CurveSearch search, Func<int, double[]> place)
    {
        for (int count = search.Task.Options.ControlPoints ?? search.Task.SmallestCount; ; count += 1 + (count / 32))
            yield return place(Math.Min(count, search.MostControlPoints));
    }

    /// <summary>
    /// One more knot each time, for the worst point whose span can take it and keep a point on both sides.
    /// If spans may be empty, it is enough that every basis function keeps a point, which lets knots gather at a corner.
    /// </summary>
    public static IEnumerable<double[]> Refining(
        this CurveSearch search,
        double[] first,
        KnotProposal propose,
        bool spansMayBeEmpty = false
    )
    {
        for (
            double[]? knots = first;
            knots is not null;
            knots = search.WithKnotAtWorst(propose, spansMayBeEmpty ? search.Degree : 1)
                    ?? search.WithKnotAtWorst(Middle, 1)
        )
            yield return knots;
    }

    /// <summary>Any <paramref name="run"/> spans in a row must still hold a point.</summary>
    private static double[]? WithKnotAtWorst(this CurveSearch search, KnotProposal propose, int run)
    {
        (Spline spline, double[] parameters) = (search.Latest!.Spline, search.SolvedAt);
        bool HoldsPoint(double from, double to) =>
            Monotone.FirstAtOrAbove(parameters, from) < Monotone.FirstAtOrAbove(parameters, to >= 1 ? 2 : to);
        foreach (int point in search.WorstFirst())
        {
            int span = spline.SpanOf(parameters[point]);
            double from = spline.Knots[span],
                to = spline.Knots[span + 1],
                knot = propose(from, to, parameters[point]);
            double[] near =
            [
                .. spline.Knots[(span + 1 - run)..(span + 1)],
                knot,
                .. spline.Knots[(span + 1)..(span + 1 + run)],
            ];
            if (
                Math.Min(knot - from, to - knot) > KnotPlacement.SmallestGap
                && near.Zip(near[run..], HoldsPoint).All(holds => holds)
            )
                return search.Around(spline.InteriorKnots.ToArray().Append(knot));
        }

        return null;
    }
}
