namespace Metaheur.Optimizers;

/// <summary>
/// An interpolant for a grid whose steps are very uneven, such as a shaft with a fillet. The plain one swings wide
/// across the long steps. This one also passes through more lines on the facets there, and so runs straight.
/// </summary>
internal static class GradedInterpolant
{
    /// <summary>A step is halved while it is this many times as long as one beside it. Empirical.</summary>
    private const double MostStepRatio = 2.5;

    /// <summary>Null if the steps are even enough as they are, or too uneven for the largest net.</summary>
    public static TensorSpline? Of(SurfaceTask task)
    {
        SurfaceLayout layout = task.Layout;
        if (layout is not { Facets: GridFacets, U: { } alongU, V: { } alongV })
            return null;
        GridDirection rows = Graded(alongU);
        GridDirection columns = Graded(alongV);
        if (rows.Lines.Length == alongU.Lines.Length && columns.Lines.Length == alongV.Lines.Length)
            return null;

        AxisBasis u = new GridKnots(task, rows).Interpolating();
        AxisBasis v = new GridKnots(task, columns).Interpolating();
        if (Math.Max(u.Count, v.Count) > SurfaceTask.MostPerSide)
            return null;

        IEnumerable<Uv> crossings = rows.Lines.SelectMany(row => columns.Lines.Select(column => new Uv(row, column)));
        Double4[] points = [.. crossings.Select(layout.Facets.PointAt)];
        (bool, bool) periodic = (NetRules.IsPeriodic(rows, u), NetRules.IsPeriodic(columns, v));
        TensorSpline? spline = GridLeastSquares.Surface(u, v, rows.Lines, columns.Lines, points, periodic);
        return spline is null ? null : NetRules.Enforce(layout, spline);
    }

    private static GridDirection Graded(GridDirection direction)
    {
        List<double> lines = [.. direction.Lines];
        double Step(int i) => i >= 0 && i + 1 < lines.Count ? lines[i + 1] - lines[i] : double.PositiveInfinity;
        int step = 0;
        while (step + 1 < lines.Count && lines.Count <= SurfaceTask.MostPerSide)
        {
            if (Step(step) <= MostStepRatio * Math.Min(Step(step - 1), Step(step + 1)))
            {
                step++;
                continue;
            }

            // The step before may now be too long in turn.
            lines.Insert(step + 1, lines[step] + (0.5 * Step(step)));
            step = Math.Max(0, step - 1);
        }
        return direction with
        {
            Lines = [.. lines],
            Creases = [.. direction.CreaseParameters().Select(at => lines.IndexOf(at))],
        };
    }
}
