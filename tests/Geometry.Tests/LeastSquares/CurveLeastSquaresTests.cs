using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace Metaheur.Geometry.Tests;

public class CurveLeastSquaresTests
{
    [Theory]
    [InlineData("free")]
    [InlineData("pinned")]
    [InlineData("closed")]
    public void The_vector_kernel_agrees_with_a_plain_dense_solve(string kind) =>
        (
            from curve in Cases.Curves
            where kind != "closed" || curve.Spline.Count >= curve.Degree + 3
            from count in Gen.Int[150, 157]
            from points in Cases.Points(curve.Dimension).Array[count]
            from weights in Cases.Between(0.5, 1.5).Array[count]
            select (curve, points, weights)
        ).Holds(
            sample =>
            {
                var (curve, points, pointWeights) = sample;
                Double4[] lanes = [.. points.Select(point => point.Lanes)];
                CurveEnds ends = kind switch
                {
                    "free" => CurveEnds.Free,
                    "closed" => CurveEnds.Closed,
                    _ => new CurveEnds(lanes[0], lanes[^1]),
                };
                int unknowns = curve.Spline.Count - (ends.Periodic ? curve.Degree : 0);
                double[] knots = KnotVector.Around(curve.Spline.InteriorKnots, curve.Degree, ends.Periodic),
                    parameters = [.. Cases.Steps(points.Length - 1)];
                double[] weights = [.. curve.Weights.Select((_, i) => curve.Weights[i % unknowns])];

                var solver = new CurveLeastSquares(
                    new SampleColumns(lanes, curve.Dimension, pointWeights),
                    curve.Degree,
                    ends
                );
                parameters.CopyTo(solver.Parameters);
                double sum = solver.Solve(knots, curve.IsRational ? weights : default);

                Matrix<double> basis = DenseBasis(knots, weights, curve.Degree, unknowns, parameters);
                Matrix<double> data = Matrix<double>.Build.Dense(points.Length, 3, (i, axis) => lanes[i][axis]);
                Matrix<double> root = Matrix<double>.Build.DenseOfDiagonalArray([.. pointWeights.Select(Math.Sqrt)]);
                Matrix<double> fitted = basis * DenseSolve(root * basis, root * data, kind == "pinned" ? data : null);
                Assert.Equal(Math.Pow((root * (fitted - data)).FrobeniusNorm(), 2), sum, 1e-9 * sum);
                Spline spline = solver.ToSpline();
                Assert.All(parameters.Index(), item =>
                    Assert.Equal(fitted[item.Index, 1], spline.PointAt(item.Item)[1], 1e-8)
                );
            },
            count: 60
        );

    [Fact]
    public void Spans_without_data_are_bridged_near_the_data()
    {
        double[] parameters = [.. Cases.Steps(100).Where(u => u is <= 0.2 or >= 0.8)];
        var solver = new CurveLeastSquares(
            new SampleColumns([.. parameters.Select(u => new Point(u, Math.Sin(3 * u)).Lanes)], 2),
            3,
            CurveEnds.Free
        );
        parameters.CopyTo(solver.Parameters);
        Assert.InRange(solver.Solve(KnotVector.Around([.. Cases.Steps(20).Skip(1).SkipLast(1)], 3)), 0, 1e-8);
        Spline spline = solver.ToSpline();
        Assert.All(Cases.Steps(100), u =>
            Assert.InRange(Point.From(spline.PointAt(u)).DistanceTo(new Point(u, Math.Sin(3 * u))), 0, 0.3)
        );
    }

    [Fact]
    public void A_warm_solve_allocates_nothing()
    {
        double[] parameters = [.. Cases.Steps(200)],
            knots = KnotVector.Around([0.3, 0.5, 0.6], 3),
            weights = [1, 2, 1, 0.5, 1, 1, 1];
        var solver = new CurveLeastSquares(
            new SampleColumns([.. parameters.Select(u => new Point(u, u * u).Lanes)], 2),
            3,
            CurveEnds.Free
        );
        parameters.CopyTo(solver.Parameters);
        solver.Solve(knots, weights);
        long before = GC.GetAllocatedBytesForCurrentThread();
        solver.Solve(knots, weights);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static Matrix<double> DenseBasis(
        double[] knots,
        double[] weights,
        int degree,
        int unknowns,
        double[] parameters
    )
    {
        Matrix<double> basis = Matrix<double>.Build.Dense(parameters.Length, unknowns);
        var values = new double[degree + 1];
        foreach (var (row, u) in parameters.Index())
        {
            int span = KnotVector.SpanOf(knots, degree, u);
            Basis.Evaluate(knots, degree, span, u, values);
            for (int j = 0; j <= degree; j++)
                basis[row, (span - degree + j) % unknowns] += values[j] * weights[span - degree + j];
        }
        return basis.NormalizeRows(1);
    }

    private static Matrix<double> DenseSolve(Matrix<double> basis, Matrix<double> data, Matrix<double>? pinTo)
    {
        if (pinTo is null)
            return basis.QR().Solve(data);
        int n = basis.ColumnCount;
        Matrix<double> control = Matrix<double>.Build.Dense(n, 3);
        control.SetRow(0, pinTo.Row(0));
        control.SetRow(n - 1, pinTo.Row(pinTo.RowCount - 1));
        if (n > 2)
            control.SetSubMatrix(
                1,
                0,
                basis.SubMatrix(0, basis.RowCount, 1, n - 2).QR().Solve(data - (basis * control))
            );
        return control;
    }
}
