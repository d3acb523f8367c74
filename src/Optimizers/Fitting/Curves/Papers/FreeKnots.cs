namespace Metaheur.Optimizers;

/// <summary>Alhendawi's free knots: Levenberg–Marquardt over the knots alone, with <see cref="LinearWeights"/> inside each evaluation.</summary>
[Named(
    "free-knots",
    "Levenberg-Marquardt over the knots, with linear-weights inside and a penalty that keeps them in order"
)]
internal sealed record FreeKnots : Optimizer
{
    [Setting("The most iterations at each size", Min = 1, Max = 100_000)]
    public int Iterations { get; init; } = 30;

    [Setting("On a curve, start from knots that share the data's length, and not equidistant ones")]
    public bool Chordal { get; init; }

    [Setting("Knots nearer than this are penalised", Min = 0, Max = 0.1)]
    public double Epsilon { get; init; } = 1e-3;

    [Setting("As for linear-weights", Min = 1e-12, Max = 1e6)]
    public double Lambda { get; init; } = 1e-2;

    internal override Vary? PreferredVary => Vary.Both;

    internal override bool ChoosesSize => true;

    public override string? WhyUnsuitable(Problem problem) =>
        problem is SurfaceProblem { Task: var task }
            ? WhyNotVaried(task.KnotsAreFree, task.WeightsAreFree)
            : new OnCurves(this).WhyUnsuitable(problem);

    public override void Minimize(Search search)
    {
        if (search.Problem is SurfaceProblem)
            AlgebraicSurfaces.FitKnots(new SurfaceSearch(search), this);
        else
            new OnCurves(this).Minimize(search);
    }

    /// <summary>Runs the iteration on one or more lists of interior knots.</summary>
    /// <param name="search">Its budget and cancellation hold.</param>
    /// <param name="start">The lists to start from.</param>
    /// <param name="residualCount">How many residuals a fit has.</param>
    /// <param name="fit">Fits on ordered knots and writes the residuals. It returns a way to submit that shape.</param>
    internal void Descend(Search search, double[][] start, int residualCount, Func<double[][], double[], Action> fit)
    {
        double[] all = [.. start.SelectMany(list => list)],
            residuals = new double[residualCount];
        double least = double.PositiveInfinity;
        void Evaluate(ReadOnlySpan<double> x, Span<double> penalised)
        {
            var (lists, penalty) = (new double[start.Length][], 0.0);
            for (int k = 0; k < lists.Length; x = x[start[k++].Length..])
            {
                penalty += Disorder([0, .. x[..start[k].Length], 1]);
                KnotPlacement.Separate(lists[k] = [.. x[..start[k].Length].ToArray().Order()]);
            }

            Action submit = fit(lists, residuals);
            for (int i = 0; i < residualCount; i++)
                penalised[i] = search.Running ? residuals[i] + penalty : 0; // (17)
            if (Vectors.Dot(residuals, residuals) is var squares && squares < least)
                submit();
            else
                search.TrySpend(1);
            least = Math.Min(least, squares);
        }

        if (all.Length == 0)
        {
            fit(start, residuals)();
            return;
        }

        var budget = new SearchOptions
        {
            Evaluations = Math.Max(1, Math.Min(search.Remaining, 1 + (Iterations * (all.Length + 1L)))),
        };
        new LevenbergMarquardt { ReductionTolerance = 1e-4 }.Solve(
            Problem.FromResiduals(Bounds.Cube(all.Length, 0, 1), residualCount, Evaluate, all),
            budget,
            search.Cancellation
        );
    }

    /// <summary>Equation 18, times the paper's large α.</summary>
    private double Disorder(double[] knots) =>
        1e6 * knots.Skip(1).Zip(knots, (next, last) => Math.Pow(Math.Max(0, Epsilon - (next - last)), 3)).Sum();

    private sealed record OnCurves(FreeKnots Settings) : CurveMethod
    {
        internal override Vary? PreferredVary => Vary.Both;

        protected override bool HoldsTangents => false;

        protected override IEnumerable<double[]> Knots(CurveSearch search)
        {
            int count = search.Task.Options.ControlPoints ?? search.Task.SmallestCount;
            double[] first = Settings.Chordal
                ? search.Around(search.Data.ToPolyline().CurvatureIntegral(0).Divide(count - search.Degree))
                : search.Task.KnotsBy(KnotRule.Uniform, count);
            return search.Refining(search.Inherited?.Spline.Knots ?? first, KnotInsertion.Middle);
        }

        protected override CurveDraft Fit(CurveSearch search, double[] knots)
        {
            (CurveData data, CurveDraft? best) = (search.Data, null);
            Settings.Descend(
                search.Search,
                [KnotVector.Interior(knots, search.Degree).ToArray()],
                data.Count * data.Dimension,
                (lists, residuals) =>
                {
                    Spline spline = LinearWeights.Solve(search, search.Around(lists[0]), Settings.Lambda);
                    for (int i = 0; i < data.Count; i++)
                    {
                        Double4 offset =
                            (spline.PointAt(data.Parameters[i]) - data.Points[i]) * Math.Sqrt(data.Weights[i]);
                        for (int axis = 0; axis < data.Dimension; axis++)
                            residuals[(i * data.Dimension) + axis] = offset[axis];
                    }

                    return () => best = search.Submit(spline, data.Parameters);
                }
            );
            return best!;
        }
    }
}
