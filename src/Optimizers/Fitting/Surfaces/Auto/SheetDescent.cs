namespace Metaheur.Optimizers;

/// <summary>Levenberg–Marquardt on everything in a surface at once, with the points projected again after each step.</summary>
internal sealed class SheetDescent(SurfaceSearch search)
{
    private readonly SheetEquations equations = new(),
        corrector = new();
    private readonly (Double4 Low, Double4 High) box = SheetGuards.BoxOf(search.Data);

    /// <summary>A count of multiplications, which stands in for time without depending on the clock.</summary>
    public long Work { get; private set; }

    /// <summary>The last evaluation is kept for submitting the result.</summary>
    public bool CanSolve => search.Search.Running && search.Search.Remaining > 1;

    /// <summary>Descends until the work allowed is done, the sheet is good enough, or steps gain less than <paramref name="enough"/> of the error each.</summary>
    public Sheet Minimize(Sheet sheet, double power, double allowance, double enough, double goodEnough = 0)
    {
        var guards = new SheetGuards(search.Data, box, sheet.Surface);
        SheetCost CostFrom(Sheet start, double unit) =>
            new(search.Task, guards, start, Math.Max(unit, 1e-13), power, search.Search.Threads);
        double UnitOf(Sheet measured) => power > 2 ? measured.Worst : measured.Rms;
        SheetCost cost = CostFrom(sheet, UnitOf(sheet = CostFrom(sheet, 1).Measure(sheet)));
        sheet = cost.Measure(sheet);

        // Full steps are worth their price only if there is room for several.
        bool thin =
                8 * SheetEquations.WorkOf(sheet, new SheetVariables(sheet.Surface, search.Task, thin: false))
                > allowance,
            loaded = false;
        double end = Work + allowance,
            damping = 1e-3,
            pace = 8 * enough;
        for (
            int steps = 0;
            (Work < end || steps < 2)
                && pace >= enough
                && damping < 1e3
                && CanSolve
                && sheet.Worst > Math.Max(goodEnough, 1e-13);
            steps++
        )
        {
            var (trial, predicted) = Step(equations, sheet, cost, thin, damping, loaded);
            if (
                trial is not null
                && !thin
                && search.Task.MeasuresClosest
                && sheet.Cost - trial.Cost < 0.4 * predicted
                && trial.Cost < Math.Pow(10, power) * sheet.Cost
            )
                trial = Corrected(trial, cost);
            double gain =
                trial is null || (trial.IsFolded && !sheet.IsFolded) ? 0 : (sheet.Cost - trial.Cost) / predicted;
            (damping, loaded) = (
                Math.Max(
                    1e-14,
                    damping
                        * (
                            gain > 0.6 ? 0.3
                            : gain > 0.25 ? 0.7
                            : gain > 0 ? 1.5
                            : 5
                        )
                ),
                !(gain > 0)
            );
            if (trial is not null && loaded && predicted < enough * sheet.Cost)
                break;
            if (loaded)
                continue;
            (pace, sheet) = ((0.8 * pace) + (0.2 * Math.Log(sheet.Cost / trial!.Cost) / power), trial);
            if (UnitOf(sheet) < 0.6 * cost.Unit)
                sheet = (cost = CostFrom(sheet, UnitOf(sheet))).Measure(sheet);
        }

        return sheet;
    }

    /// <summary>A long slide leaves the surface a little off the points. A cheap step along the normals drops it back, and so allows far longer slides.</summary>
    private Sheet Corrected(Sheet trial, SheetCost cost) =>
        Step(corrector, trial, cost, thin: true, 1e-6, loaded: false).Trial is { } corrected
        && corrected.Cost < trial.Cost
            ? corrected
            : trial;

    private (Sheet? Trial, double Predicted) Step(
        SheetEquations system,
        Sheet sheet,
        SheetCost cost,
        bool thin,
        double damping,
        bool loaded
    )
    {
        if (!CanSolve || !search.Search.TrySpend(1))
            return (null, 0);
        var variables = new SheetVariables(sheet.Surface, search.Task, thin);
        if (!loaded)
            system.Load(sheet, cost, variables);
        Work += SheetEquations.WorkOf(sheet, variables);
        var (moved, predicted) = system.Step(damping);
        return (moved is null ? null : cost.Measure(sheet.With(moved)), predicted);
    }
}
