namespace Metaheur.Optimizers;

/// <summary>
/// The rounds of Alhendawi's conversion: a third more equidistant knots each time, or if local, a knot in the middle of
/// every span that is too far off. The paper gives neither rule; the first grows about as fast as its example does.
/// </summary>
internal sealed record Subdivision(bool Local) : CurveMethod, ISurfaceMethod
{
    /// <summary>As in the paper's example.</summary>
    private const int FirstSpans = 3;

    internal override string Name => Local ? "local subdivision" : "equidistant subdivision";

    /// <summary>The settings with the method that a sampling calls for.</summary>
    public static FitSettings Settings(Sampling sampling, Tolerance? tolerance, FitSettings? given)
    {
        given ??= new FitSettings();
        Setting.CheckRanges(given);
        if (sampling == Sampling.Auto)
            return given;
        if (given.Method is Auto && tolerance is not null)
            return given with { Method = new Subdivision(Local: sampling != Sampling.Equidistant) };
        throw new InputException(
            $"{SettingText.Format(sampling)} sampling is a method of its own, which needs a tolerance; "
                + "give one, and no method"
        );
    }

    /// <summary>Null if the sampling leaves the choice to the user.</summary>
    public static Parameterization? ParametersFor(Sampling sampling) =>
        sampling switch
        {
            Sampling.Auto => null,
            Sampling.Chordal => Parameterization.Chord,
            _ => Parameterization.Uniform,
        };

    public void Fit(SurfaceSearch search)
    {
        if (Local)
        {
            foreach (var (knotsU, knotsV) in search.WhileWanted(LocalRefinements(search)))
                search.Solve(knotsU, knotsV);
        }
        else
        {
            foreach (var (rows, columns) in search.Sizes())
                search.Solve(search.InitialKnots(rows), search.InitialKnots(columns));
        }
    }

    protected override IEnumerable<double[]> Knots(CurveSearch search)
    {
        double[] knots = search.KnotsBy(KnotRule.Uniform, search.SpansNear(FirstSpans) + search.Degree);
        while (true)
        {
            yield return knots;
            CurveDraft latest = search.Latest!;
            int larger = Math.Min(search.LargestSize, 1 + (latest.Spline.Count * 4 / 3));
            double[] finer = Local
                ? [.. knots, .. MiddlesOfBadSpans(search, latest)]
                : search.KnotsBy(KnotRule.Uniform, larger);
            if (finer.Length == knots.Length)
                yield break;
            knots = finer;
        }
    }

    /// <summary>The worst first, and no more than there is room for.</summary>
    private static IEnumerable<double> MiddlesOfBadSpans(CurveSearch search, CurveDraft draft)
    {
        Spline spline = draft.Spline;
        return KnotInsertion
            .WorstFirst(draft)
            .TakeWhile(point => draft.Distances[point] > search.Tolerance)
            .Select(point => spline.SpanOf(search.Parameters[point]))
            .Distinct()
            .Select(span => 0.5 * (spline.Knots[span] + spline.Knots[span + 1]))
            .Take(search.LargestSize - spline.Count);
    }

    /// <summary>Interior knots in u and in v. Each pair must be fitted before the next is asked for.</summary>
    private static IEnumerable<(double[] U, double[] V)> LocalRefinements(SurfaceSearch search)
    {
        double[] u = [];
        double[] v = [];
        int order = search.Degree + 1;
        while (search.Task.WhyTooLarge(new GridSize(u.Length + order, v.Length + order)) is null)
        {
            yield return (u, v);
            int before = u.Length + v.Length;
            u = WithBadCellsHalved(search, u, at => at.U);
            v = WithBadCellsHalved(search, v, at => at.V);
            if (u.Length + v.Length == before)
                yield break;
        }
    }

    private static double[] WithBadCellsHalved(SurfaceSearch search, double[] knots, Func<Uv, double> parameterOf)
    {
        double tolerance = search.Task.Objective.Tolerance;
        IEnumerable<(double, double)> excesses = search.Parameters.Zip(search.Latest!.Distances, (at, distance) =>
            (parameterOf(at), Math.Max(0, distance - tolerance))
        );
        return [.. SurfaceRefinement.WorstCells(search.Task.Axis(knots), excesses).Concat(knots).Order()];
    }
}
