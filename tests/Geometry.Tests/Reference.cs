using MathNet.Numerics.LinearAlgebra;

namespace Metaheur.Geometry.Tests;

/// <summary>
/// Least squares the plain way: a dense matrix of values from <see cref="Basis"/>, solved by Math.NET's QR.
/// </summary>
internal static class Reference
{
    /// <summary>The value of every basis function at u, zeros included.</summary>
    public static double[] AllFunctions(double[] knots, int degree, double u)
    {
        var values = new double[knots.Length - degree - 1];
        int span = KnotVector.SpanOf(knots, degree, u);
        Basis.Evaluate(knots, degree, span, u, values.AsSpan(span - degree));
        return values;
    }

    /// <summary>The degree + 1 functions of one span at u.</summary>
    public static double[] SpanFunctions(double[] knots, int degree, int span, double u)
    {
        var values = new double[degree + 1];
        Basis.Evaluate(knots, degree, span, u, values);
        return values;
    }

    /// <summary>A row for each parameter. A closed curve's repeated control points share a column.</summary>
    public static Matrix<double> CurveBasis(
        double[] knots,
        int degree,
        double[] parameters,
        double[]? weights = null,
        bool closed = false
    )
    {
        int count = knots.Length - degree - 1;
        int unknowns = closed ? count - degree : count;
        Matrix<double> basis = Matrix<double>.Build.Dense(parameters.Length, unknowns);
        foreach (var (row, u) in parameters.Index())
        {
            double[] values = AllFunctions(knots, degree, u);
            for (int j = 0; j < count; j++)
                basis[row, j % unknowns] += values[j] * (weights?[j] ?? 1);
        }
        return basis.NormalizeRows(1);
    }

    /// <summary>The same for the degrees, knots and weights of a surface.</summary>
    public static Matrix<double> SurfaceBasis(TensorSpline surface, Uv[] parameters)
    {
        Matrix<double> basis = Matrix<double>.Build.Dense(parameters.Length, surface.Control.Length);
        foreach (var (row, at) in parameters.Index())
        {
            double[] inU = AllFunctions(surface.KnotsU, surface.DegreeU, at.U);
            double[] inV = AllFunctions(surface.KnotsV, surface.DegreeV, at.V);
            for (int k = 0; k < surface.Control.Length; k++)
                basis[row, k] = inU[k / inV.Length] * inV[k % inV.Length] * surface.Control[k].Weight();
        }
        return basis.NormalizeRows(1);
    }

    /// <summary>The Cartesian control points that fit best within the fixed ends, and their sum of squares.</summary>
    public static (Double4[] Control, double SumOfSquares) Fit(
        Matrix<double> basis,
        Double4[] points,
        double[] pointWeights,
        CurveEnds? ends = null
    )
    {
        double[] roots = Array.ConvertAll(pointWeights, Math.Sqrt);
        Matrix<double> weighted = basis.MapIndexed((i, _, value) => roots[i] * value);
        Matrix<double> data = Matrix<double>.Build.Dense(points.Length, 3, (i, axis) => roots[i] * points[i][axis]);

        Matrix<double> control = Matrix<double>.Build.Dense(basis.ColumnCount, 3);
        int firstFree = 0;
        int endOfFree = basis.ColumnCount;
        if (ends?.Start is { } start)
        {
            control.SetRow(0, [start[0], start[1], start[2]]);
            firstFree++;
        }
        if (ends?.End is { } end)
        {
            endOfFree--;
            control.SetRow(endOfFree, [end[0], end[1], end[2]]);
        }
        if (endOfFree > firstFree)
        {
            Matrix<double> free = weighted.SubMatrix(0, points.Length, firstFree, endOfFree - firstFree);
            control.SetSubMatrix(firstFree, 0, free.QR().Solve(data - (weighted * control)));
        }

        double norm = (data - (weighted * control)).FrobeniusNorm();
        Double4[] rows = [.. control.ToRowArrays().Select(row => new Point(row[0], row[1], row[2]).Lanes)];
        return (rows, norm * norm);
    }
}
