namespace Metaheur.Optimizers;

/// <summary>
/// A grid with more lines, which lie where its own say that the shape runs. Least squares sees only points, so on a
/// shaft with a fillet it swings wide across the long steps, and between two creases it may have nothing to go by.
/// Linear fits take the added lines for data. Errors are measured, and descents made, on the real points alone.
/// </summary>
/// <param name="U">The rows.</param>
/// <param name="V">The columns.</param>
/// <param name="Points">Row by row.</param>
internal sealed record FilledGrid(GridDirection U, GridDirection V, Double4[] Points)
{
    /// <summary>Null if the grid's own lines will do.</summary>
    public static FilledGrid? Of(SurfaceTask task)
    {
        if (task.Layout is not { Facets: GridFacets, U: { } alongU, V: { } alongV })
            return null;

        GridDirection rows = WithRoomForCreases(alongU, task.Degree);
        GridDirection columns = WithRoomForCreases(alongV, task.Degree);
        GridDirection gradedRows = Graded(rows);
        GridDirection gradedColumns = Graded(columns);
        bool isUneven = gradedRows.Lines.Length + gradedColumns.Lines.Length > rows.Lines.Length + columns.Lines.Length;
        if (isUneven && On(task, rows, columns).SwingsAt(task, gradedRows, gradedColumns))
            return On(task, gradedRows, gradedColumns);

        bool hasMoreLines = rows.Lines.Length + columns.Lines.Length > alongU.Lines.Length + alongV.Lines.Length;
        return hasMoreLines ? On(task, rows, columns) : null;
    }

    /// <summary>
    /// Interpolants through ever more lines, which close in on what the grid says of its shape. A direction whose own
    /// steps are even gets no more.
    /// </summary>
    public IEnumerable<TensorSpline> FinerInterpolants(SurfaceTask task)
    {
        static GridDirection Halved(GridDirection direction, GridDirection own)
        {
            double[] lines = direction.Lines;
            if (lines.Length == own.Lines.Length || 2 * lines.Length > SurfaceTask.MostPerSide)
                return direction;
            return direction.WithLines([
                .. Enumerable
                    .Range(0, (2 * lines.Length) - 1)
                    .Select(k => k % 2 == 0 ? lines[k / 2] : Monotone.At(lines, k / 2.0)),
            ]);
        }

        FilledGrid grid = this;
        while (grid.Interpolant(task) is { } interpolant)
        {
            yield return interpolant;
            FilledGrid finer = On(task, Halved(grid.U, task.Layout.U!), Halved(grid.V, task.Layout.V!));
            if (finer.Points.Length == grid.Points.Length)
                break;
            grid = finer;
        }
    }

    /// <summary>The surface on these knots that fits best, or null if it is undetermined.</summary>
    public TensorSpline? Fit(AxisBasis u, AxisBasis v) =>
        GridLeastSquares.Surface(
            u,
            v,
            U.Lines,
            V.Lines,
            Points,
            (NetRules.IsPeriodic(U, u), NetRules.IsPeriodic(V, v))
        );

    private static FilledGrid On(SurfaceTask task, GridDirection rows, GridDirection columns)
    {
        var (u, v) = task.Layout.Lines!.Value;
        TensorSpline net = GridFacets
            .Through(task.Data.Points, u, v, mostLines: int.MaxValue)
            .AlongU(line => new GridLine(rows).Resampled(line, rows.Lines))
            .AlongV(line => new GridLine(columns).Resampled(line, columns.Lines));
        return new FilledGrid(rows, columns, Array.ConvertAll(net.Control, Lanes.Cartesian));
    }

    /// <summary>A piece between creases or ends needs as many steps as its degree. Its longest are halved.</summary>
    private static GridDirection WithRoomForCreases(GridDirection direction, int degree)
    {
        if (direction.Creases.Length == 0)
            return direction;

        List<double> lines = [0];
        int first = 0;
        foreach (int last in direction.Creases.Append(direction.Lines.Length - 1))
        {
            List<double> piece = [.. direction.Lines[first..(last + 1)]];
            while (piece.Count <= degree)
            {
                int longest = Enumerable.Range(1, piece.Count - 1).MaxBy(end => piece[end] - piece[end - 1]);
                piece.Insert(longest, (piece[longest - 1] + piece[longest]) / 2);
            }
            lines.AddRange(piece[1..]);
            first = last;
        }
        return direction.WithLines(lines);
    }

    /// <summary>Steps grow gradually, except across a crease. Unchanged if no net could hold so many lines.</summary>
    private static GridDirection Graded(GridDirection direction)
    {
        List<double> lines = [.. direction.Lines];
        double[] creases = direction.CreaseParameters();
        double Step(int i) => lines[i + 1] - lines[i];
        double Before(int i) => i > 0 && !creases.Contains(lines[i]) ? Step(i - 1) : double.PositiveInfinity;
        double After(int i) =>
            i + 2 < lines.Count && !creases.Contains(lines[i + 1]) ? Step(i + 1) : double.PositiveInfinity;

        int step = 0;
        while (step + 1 < lines.Count)
        {
            if (lines.Count > SurfaceTask.MostPerSide)
                return direction;
            if (Step(step) <= GridDirection.UnevenSteps * Math.Min(Before(step), After(step)))
            {
                step++;
                continue;
            }

            // The step before may now be too long in turn.
            lines.Insert(step + 1, lines[step] + (0.5 * Step(step)));
            step = Math.Max(0, step - 1);
        }
        return direction.WithLines(lines);
    }

    /// <summary>
    /// Whether this grid's interpolant leaves the facets, where finer lines cross, by more than their doubt.
    /// </summary>
    private bool SwingsAt(SurfaceTask task, GridDirection rows, GridDirection columns)
    {
        if (Interpolant(task) is not { } interpolant)
            return true;

        var surface = new PiecewiseSurface(interpolant);
        foreach (double row in rows.Lines)
        {
            foreach (double column in columns.Lines)
            {
                var at = new Uv(row, column);
                if (task.Layout.Facets.GapAt(surface.JetAt(at), at, task.Objective.Tolerance).Stray > 1)
                    return true;
            }
        }
        return false;
    }

    private TensorSpline? Interpolant(SurfaceTask task) =>
        Fit(new GridKnots(task, U).Interpolating(), new GridKnots(task, V).Interpolating());
}
