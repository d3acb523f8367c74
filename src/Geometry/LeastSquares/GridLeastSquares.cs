namespace Metaheur.Geometry;

/// <summary>Least squares along one direction of a grid. One factor serves every line, which is what makes a grid's equations separable.</summary>
internal sealed class GridLeastSquares
{
    private readonly AxisBasis axis;
    private readonly int[] cells;
    private readonly double[] values;
    private readonly BandMatrix factor = new();

    private GridLeastSquares(AxisBasis axis, double[] parameters)
    {
        (this.axis, cells, values) = (
            axis,
            Array.ConvertAll(parameters, axis.CellOf),
            new double[parameters.Length * axis.Order]
        );
        factor.Reset(axis.Count, axis.Order - 1);
        for (int k = 0; k < cells.Length; k++)
        {
            Span<double> basis = values.AsSpan(k * axis.Order, axis.Order);
            axis.Values(cells[k], parameters[k], basis);
            for (int i = 0; i < basis.Length; i++)
            {
                for (int j = 0; j <= i; j++)
                    factor[cells[k] + i, cells[k] + j] += basis[i] * basis[j];
            }
        }
    }

    /// <summary>Null if the parameters leave a control point undetermined.</summary>
    public static GridLeastSquares? For(AxisBasis axis, double[] parameters) =>
        new GridLeastSquares(axis, parameters) is var fit && fit.factor.TryFactor(1e-9) ? fit : null;

    /// <summary>The polynomial surface that fits a grid best, or null if it is undetermined.</summary>
    public static TensorSpline? Surface(AxisBasis u, AxisBasis v, double[] rows, double[] columns, Double4[] points) =>
        (For(u, rows), For(v, columns)) is ({ } inU, { } inV)
            ? new TensorSpline(
                u.Order - 1,
                v.Order - 1,
                u.Knots,
                v.Knots,
                Array.ConvertAll(inU.SolveColumns(inV.SolveRows(points)), point => point.Homogeneous())
            )
            : null;

    /// <summary>Replaces each row of a table by its control points, in all four lanes.</summary>
    public Double4[] SolveRows(Double4[] table)
    {
        var control = new Double4[table.Length / cells.Length * axis.Count];
        for (int row = 0; row < table.Length / cells.Length; row++)
            Solve(table.AsSpan(row * cells.Length), 1, control.AsSpan(row * axis.Count, axis.Count));
        return control;
    }

    public Double4[] SolveColumns(Double4[] table)
    {
        int width = table.Length / cells.Length;
        Double4[] control = new Double4[axis.Count * width],
            column = new Double4[axis.Count];
        for (int j = 0; j < width; j++)
        {
            Solve(table.AsSpan(j), width, column);
            for (int i = 0; i < column.Length; i++)
                control[(i * width) + j] = column[i];
        }

        return control;
    }

    private void Solve(ReadOnlySpan<Double4> line, int stride, Span<Double4> control)
    {
        control.Clear();
        for (int k = 0; k < cells.Length; k++)
        {
            for (int i = 0; i < axis.Order; i++)
                control[cells[k] + i] = Lanes.Fma(
                    line[k * stride],
                    values[(k * axis.Order) + i],
                    control[cells[k] + i]
                );
        }

        factor.Solve(control);
    }
}
