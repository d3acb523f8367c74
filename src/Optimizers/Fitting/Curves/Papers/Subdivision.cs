namespace Metaheur.Optimizers;

/// <summary>The rounds of Alhendawi's conversion: a third more equidistant knots each time, or if local, a knot in the middle of every span that is too far off.</summary>
internal sealed record Subdivision(bool Local) : Optimizer
{
    internal override string Name => Local ? "local subdivision" : "equidistant subdivision";

    internal override bool ChoosesSize => true;

    public static FitSettings Settings(Sampling sampling, Tolerance? tolerance, FitSettings? given) =>
        (given ??= new FitSettings()) switch
        {
            _ when sampling == Sampling.Auto => given,
            { Method: Auto } when tolerance is not null => given with
            {
                Method = new Subdivision(Local: sampling != Sampling.Equidistant),
            },
            _ => throw new InputException(
                $"{SettingText.Format(sampling)} sampling is a method of its own, which needs a tolerance; give one, and no method"
            ),
        };

    public static Parameterization ParametersFor(Sampling sampling) =>
        sampling == Sampling.Chordal ? Parameterization.Chord : Parameterization.Uniform;

    public override string? WhyUnsuitable(Problem problem) => null;

    public override void Minimize(Search search)
    {
        if (search.Problem is SurfaceProblem)
            SurfaceRefinement.Subdivide(new SurfaceSearch(search), Local);
        else
            new OnCurves(Local).Minimize(search);
    }

    private sealed record OnCurves(bool Local) : CurveMethod
    {
        protected override IEnumerable<double[]> Knots(CurveSearch search)
        {
            CurveTask task = search.Task;
            for (double[] knots = task.KnotsBy(KnotRule.Uniform, search.SpansNear(3) + task.Degree); ; )
            {
                yield return knots;
                (Spline spline, double[] distances) = (search.Latest!.Spline, search.Latest.Distances);
                IEnumerable<int> bad = search
                    .WorstFirst()
                    .TakeWhile(point => distances[point] > task.Objective.Tolerance)
                    .Select(point => spline.SpanOf(task.Data.Parameters[point]))
                    .Distinct();
                knots = Local
                    ? search.Around([
                        .. spline.InteriorKnots,
                        .. bad.Select(span => 0.5 * (spline.Knots[span] + spline.Knots[span + 1]))
                            .Take(search.MostControlPoints - spline.Count),
                    ])
                    : task.KnotsBy(KnotRule.Uniform, Math.Min(search.MostControlPoints, 1 + (spline.Count * 4 / 3)));
                if (knots.Length == spline.Knots.Length)
                    yield break;
            }
        }
    }
}
