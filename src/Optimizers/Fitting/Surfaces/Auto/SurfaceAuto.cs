namespace Metaheur.Optimizers;

/// <summary>
/// <c>auto</c> for surfaces. At a given size it descends from a linear fit. Otherwise linear fits climb a ladder of sizes
/// until one is good enough, and descents then find how far back down they can go. Each starts afresh from its linear fit,
/// since the contortions that suit a coarser net trap a finer one.
/// </summary>
internal sealed class SurfaceAuto(SurfaceSearch search, Effort effort)
{
    private readonly SurfaceTask task = search.Task;
    private readonly SheetDescent descent = new(search);
    private readonly SheetSites sites = new(search);
    private readonly (double Budget, int FreshStarts, int Rungs) work = effort switch
    {
        Effort.Fast => (2e9, 0, 2),
        Effort.Normal => (2e10, 8, 4),
        _ => (2e11, 80, 8),
    };

    private bool LowersLargest => task.Objective.Measure == ErrorMeasure.Max;

    public void Run()
    {
        SurfaceDraft? inherited = search.Inherited;
        sites.Parameters = inherited?.Parameters ?? sites.Parameters;
        if (task.Options.ControlPoints is var (rows, columns))
        {
            Sheet first = inherited is null
                ? sites.LinearFit(task.EvenAxis(rows), task.EvenAxis(columns))
                : sites.Under(inherited.Spline, inherited.Parameters);
            AtSize(first, search.Submit(first.Spline, sites.Parameters));
            return;
        }

        List<TensorSpline> ladder = Ladder();
        if (task.Objective.Goal == FitGoal.Noise)
        {
            StepDown(ladder);
        }
        else if (!Bisect(ladder) && task.MeasuresClosest && descent.CanSolve)
        {
            // Where a cloud turns steeply away from its base plane, no net fits at those parameters. A coarse descent finds better ones.
            TensorSpline coarse = ladder.Last(rung => rung == ladder[0] || rung.Control.Length <= 64);
            sites.Parameters = Check(
                descent.Minimize(sites.Under(coarse, sites.Parameters), 2, work.Budget / 2, 1e-3).Point,
                null
            ).Parameters;
            Bisect(Ladder());
        }
    }

    private List<TensorSpline> Ladder() =>
        [
            .. search
                .WhileWanted(Climb(sites.LinearFit(task.EvenAxis(task.Degree + 1), task.EvenAxis(task.Degree + 1))))
                .Select(rung => search.Submit(rung.Spline, sites.Parameters).Spline),
        ];

    private void AtSize(Sheet start, SurfaceDraft draft)
    {
        if (!descent.CanSolve)
            return;
        Sheet best = descent.Minimize(start, 2, work.Budget, 1e-4).Point;

        // A coarse net has minima of very different depth, and budget to spare for finding them.
        for (
            int tries = 0;
            tries < work.FreshStarts
                && task.MeasuresClosest
                && start.Cells <= 16
                && descent.Work < 0.8 * work.Budget
                && descent.CanSolve;
            tries++
        )
            best =
                descent.Minimize(sites.Warped(start), 2, work.Budget / 4, 3e-4).Point is { IsFolded: false } other
                && other.Rms < best.Rms
                    ? other
                    : best;
        draft = Check(best, draft);
        draft = Check(
            descent
                .Minimize(
                    sites.All(draft.Spline, draft.Parameters),
                    2,
                    work.Budget * Math.Max(1 / 3.0, task.Data.Count / 2e5),
                    1e-4
                )
                .Point,
            draft
        );
        if (LowersLargest)
            Flatten(draft, work.Budget, 0);
    }

    /// <summary>
    /// Linear fits with ever more knots in u or in v, whichever lowers the error more for the control points that it
    /// adds.
    /// </summary>
    private IEnumerable<Sheet> Climb(Sheet? sheet)
    {
        while (sheet is not null)
        {
            yield return sheet;
            (AxisBasis u, AxisBasis v, Sheet coarser) = (sheet.Surface.U, sheet.Surface.V, sheet);
            AxisBasis Finer(AxisBasis axis, Func<Uv, double> parameter, Func<int, GridSize> sizeWith) =>
                task.Axis([
                    .. SurfaceRefinement
                        .WorstCells(
                            axis,
                            coarser.Feet.Zip(coarser.Distances, (at, distance) =>
                                (parameter(at), Math.Pow(distance, LowersLargest ? 4 : 2))
                            )
                        )
                        .Take(Math.Max(1, axis.Count / 6))
                        .TakeWhile((_, added) => task.WhyTooLarge(sizeWith(axis.Count + added + 1)) is null)
                        .Concat(axis.Knots[axis.Order..^axis.Order])
                        .Order(),
                ]);

            // The last term keeps the net square while neither direction gains.
            double Gain(Sheet finer) =>
                (
                    Math.Log(coarser.Rms / finer.Rms)
                    / Math.Log((double)finer.Spline.Control.Length / coarser.Spline.Control.Length)
                ) - (0.02 * Math.Abs(Math.Log((double)finer.Spline.CountU / finer.Spline.CountV)));
            sheet = new[]
            {
                (U: Finer(u, at => at.U, count => new(count, v.Count)), V: v),
                (U: u, V: Finer(v, at => at.V, count => new(u.Count, count))),
            }
                .Where(axes => axes.U.Count + axes.V.Count > u.Count + v.Count)
                .Select(axes => sites.LinearFit(axes.U, axes.V))
                .MaxBy(Gain);
        }
    }

    private bool Bisect(List<TensorSpline> ladder)
    {
        int fails = -1,
            meets = search.Latest!.Value < FitObjective.ToleranceMissed ? ladder.Count - 1 : ladder.Count;
        for (int tries = 0; tries < work.Rungs && fails + 1 < meets && descent.CanSolve; tries++)
        {
            int rung = (fails + meets) / 2;
            SurfaceDraft draft = Descended(ladder[rung]);
            if (LowersLargest && draft.Error < 4 * task.Objective.Tolerance)
                draft = Flatten(draft, work.Budget / 4, 0.998 * task.Objective.Tolerance);
            (fails, meets) = draft.Error <= task.Objective.Tolerance ? (fails, rung) : (rung, meets);
        }

        return meets < ladder.Count;
    }

    /// <summary>
    /// Descents match the best linear fit with fewer control points, so rungs are tried downwards until the criterion
    /// worsens.
    /// </summary>
    private void StepDown(List<TensorSpline> ladder)
    {
        int rung = Math.Max(0, ladder.IndexOf(((SurfaceDraft)search.Search.BestDraft!).Spline));
        for (
            double before = double.PositiveInfinity;
            rung >= 0 && descent.CanSolve && descent.Work < 1.5 * work.Budget;
            rung -= 1 + (rung / 4)
        )
        {
            if (Descended(ladder[rung]).Value is var value && value > before)
                break;
            before = value;
        }
    }

    private SurfaceDraft Descended(TensorSpline linear) =>
        Check(descent.Minimize(sites.Under(linear, sites.Parameters), 2, work.Budget / 4, 1e-3).Point, null);

    /// <summary>
    /// Raises the power step by step, which trades the mean distance for the largest. The worst of all the points join
    /// the sites each time.
    /// </summary>
    private SurfaceDraft Flatten(SurfaceDraft draft, double allowance, double tolerance)
    {
        foreach (double power in new[] { 4, 8, 16, 32, 64 })
        {
            if (
                draft.Error <= tolerance
                || (tolerance > 0 && draft.Error > tolerance * (1 + (12 / power)))
                || !descent.CanSolve
            )
                break;
            draft = Check(
                descent
                    .Minimize(
                        sites.Under(draft.Spline, draft.Parameters, [.. draft.Distances]),
                        power,
                        allowance,
                        0.02 / power,
                        0.97 * tolerance
                    )
                    .Point,
                draft
            );
        }

        return draft;
    }

    /// <summary>
    /// Measures a sheet on all the points, and submits it. Points that are not among its sites start from where they
    /// were before.
    /// </summary>
    private SurfaceDraft Check(Sheet sheet, SurfaceDraft? before) =>
        search.Submit(
            sheet.Spline,
            sheet.Feet.Length == task.Data.Count ? sheet.Feet : before?.Parameters ?? sites.Parameters
        );
}
