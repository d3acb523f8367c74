namespace Metaheur.Geometry;

/// <summary>
/// Least squares along one direction of a grid. One factor serves every line, which is what makes a grid's equations
/// separable: fit each row, and then each column of the resulting control points.
/// </summary>
internal sealed class GridLeastSquares
{
    /// <summary>A pivot this small means that the parameters leave a control point undetermined. Empirical.</summary>
    private const double SmallestPivot = 1e-9;

    private readonly AxisBasis axis;
    private readonly BandMatrix factor = new();

    /// <summary>The control points without the repeats of a periodic basis.</summary>
    private readonly int distinct;

    // For each parameter, its cell and the values of that cell's basis functions.
    private readonly int[] cells;
    private readonly double[] values;

    private GridLeastSquares(AxisBasis axis, double[] parameters, bool periodic)
    {
        this.axis = axis;
        distinct = periodic ? axis.Cells : axis.Count;
        cells = Array.ConvertAll(parameters, axis.CellOf);
        values = new double[parameters.Length * axis.Order];
        factor.Reset(distinct, axis.Order - 1, cyclic: periodic);
        for (int k = 0; k < cells.Length; k++)
        {
            Span<double> basis = values.AsSpan(k * axis.Order, axis.Order);
            axis.Values(cells[k], parameters[k], basis);
            for (int i = 0; i < basis.Length; i++)
            {
                for (int j = 0; j <= i; j++)
                    factor[(cells[k] + i) % distinct, (cells[k] + j) % distinct] += basis[i] * basis[j];
            }
        }
    }

    /// <summary>Null if the parameters leave a control point undetermined.</summary>
    public static GridLeastSquares? For(AxisBasis axis, double[] parameters, bool periodic = false)
    {
        var fit = new GridLeastSquares(axis, parameters, periodic);
        return fit.factor.TryFactor(SmallestPivot) ? fit : null;
    }

    /// <summary>
    /// The polynomial surface that fits a grid best, or null if it is undetermined. A periodic direction needs more
    /// spans than its degree. It is solved on the unclamped basis with the same interior knots, and then clamped.
    /// </summary>
    public static TensorSpline? Surface(
        AxisBasis u,
        AxisBasis v,
        double[] rows,
        double[] columns,
        Double4[] points,
        (bool U, bool V) periodic = default
    )
    {
        u = periodic.U ? Unclamped(u) : u;
        v = periodic.V ? Unclamped(v) : v;
        GridLeastSquares? inU = For(u, rows, periodic.U);
        GridLeastSquares? inV = For(v, columns, periodic.V);
        if (inU is null || inV is null)
            return null;
        Double4[] cartesian = inU.SolveColumns(inV.SolveRows(points));
        Double4[] control = Array.ConvertAll(cartesian, point => point.Homogeneous());
        var spline = new TensorSpline(u.Order - 1, v.Order - 1, u.Knots, v.Knots, control);
        return periodic.U || periodic.V ? spline.AlongU(line => line.Clamped()).AlongV(line => line.Clamped()) : spline;
    }

    /// <summary>Replaces each row of a table by its control points, in all four lanes.</summary>
    public Double4[] SolveRows(Double4[] table)
    {
        int height = table.Length / cells.Length;
        var control = new Double4[height * axis.Count];
        for (int row = 0; row < height; row++)
            Solve(table.AsSpan(row * cells.Length), stride: 1, control.AsSpan(row * axis.Count, axis.Count));
        return control;
    }

    /// <summary>Replaces each column of a table by its control points.</summary>
    public Double4[] SolveColumns(Double4[] table)
    {
        int width = table.Length / cells.Length;
        var control = new Double4[axis.Count * width];
        var column = new Double4[axis.Count];
        for (int j = 0; j < width; j++)
        {
            Solve(table.AsSpan(j), width, column);
            for (int i = 0; i < column.Length; i++)
                control[(i * width) + j] = column[i];
        }

        return control;
    }

    private static AxisBasis Unclamped(AxisBasis axis)
    {
        int degree = axis.Order - 1;
        return new AxisBasis(
            degree,
            KnotVector.Around(KnotVector.Interior(axis.Knots, degree), degree, periodic: true)
        );
    }

    private void Solve(ReadOnlySpan<Double4> line, int stride, Span<Double4> control)
    {
        control.Clear();
        for (int k = 0; k < cells.Length; k++)
        {
            Double4 point = line[k * stride];
            for (int i = 0; i < axis.Order; i++)
                control[cells[k] + i] = Lanes.Fma(point, values[(k * axis.Order) + i], control[cells[k] + i]);
        }

        for (int repeat = distinct; repeat < control.Length; repeat++)
            control[repeat - distinct] += control[repeat];
        factor.Solve(control);
        control[..^distinct].CopyTo(control[distinct..]);
    }
}
