namespace Metaheur.Optimizers;

/// <summary>Where a surface needs more knots.</summary>
internal static class SurfaceRefinement
{
    /// <summary>Narrower cells are not split, so that an error which no knot removes cannot draw them all.</summary>
    private const double NarrowestCell = 1e-5;

    /// <summary>
    /// The middles of one direction's cells, from the cell with the most error down. Cells without error, or too narrow
    /// to split, are left out.
    /// </summary>
    public static IEnumerable<double> WorstCells(
        AxisBasis axis,
        IEnumerable<(double Parameter, double Error)> misses
    ) => CellsByError(axis, misses).Select(cell => axis.At(cell, 0.5));

    /// <summary>The same cells, by their indices.</summary>
    public static IEnumerable<int> CellsByError(AxisBasis axis, IEnumerable<(double Parameter, double Error)> misses)
    {
        var errors = new double[axis.Cells];
        foreach (var (parameter, error) in misses)
            errors[axis.CellOf(parameter)] += error;
        return Enumerable
            .Range(0, axis.Cells)
            .Where(cell => errors[cell] > 0 && axis.Width(cell) > NarrowestCell)
            .OrderByDescending(cell => errors[cell]);
    }
}
