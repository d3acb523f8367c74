namespace Metaheur.Optimizers;

/// <summary>Where a surface needs more knots.</summary>
internal static class SurfaceRefinement
{
    /// <summary>The middles of one direction's cells, from the cell with the most error down. Cells without error, or too narrow to split, are left out.</summary>
    public static IEnumerable<double> WorstCells(AxisBasis axis, IEnumerable<(double Parameter, double Error)> misses)
    {
        var errors = new double[axis.Cells];
        foreach (var (parameter, error) in misses)
            errors[axis.CellOf(parameter)] += error;
        return Enumerable
            .Range(0, axis.Cells)
            .Where(cell => errors[cell] > 0 && axis.Width(cell) > 1e-5)
            .OrderByDescending(cell => errors[cell])
            .Select(cell => axis.At(cell, 0.5));
    }

    /// <summary><see cref="Subdivision"/> for surfaces.</summary>
    public static void Subdivide(SurfaceSearch search, bool local)
    {
        SurfaceTask task = search.Task;
        IEnumerable<(AxisBasis, AxisBasis)> Halved()
        {
            for (
                AxisBasis u = task.EvenAxis(task.Degree + 1), v = u;
                task.WhyTooLarge(new GridSize(u.Count, v.Count)) is null;

            )
            {
                yield return (u, v);
                AxisBasis Finer(AxisBasis axis, Func<Uv, double> parameter) =>
                    task.Axis([
                        .. WorstCells(
                                axis,
                                task.Data.Parameters.Zip(search.Latest!.Distances, (at, distance) =>
                                    (parameter(at), Math.Max(0, distance - task.Objective.Tolerance))
                                )
                            )
                            .Concat(axis.Knots[axis.Order..^axis.Order])
                            .Order(),
                    ]);
                int before = u.Count * v.Count;
                (u, v) = (Finer(u, at => at.U), Finer(v, at => at.V));
                if (u.Count * v.Count == before)
                    break;
            }
        }

        foreach (
            var (u, v) in local
                ? search.WhileWanted(Halved())
                : search.Sizes().Select(size => (task.EvenAxis(size.Rows), task.EvenAxis(size.Columns)))
        )
            search.Submit(search.LeastSquares(u, v));
    }
}
