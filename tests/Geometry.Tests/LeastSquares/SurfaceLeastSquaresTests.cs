using CsCheck;

namespace Metaheur.Geometry.Tests;

public class SurfaceLeastSquaresTests
{
    /// <summary>Random weighted points on a grid of parameters that covers every cell of a surface.</summary>
    private static readonly Gen<Grid> Grids =
        from surface in Cases.Surfaces
        let rows = surface.Pieces.U.Samples(perCell: 6, inAll: 0)
        let columns = surface.Pieces.V.Samples(perCell: 6, inAll: 0)
        from points in Cases.Points(3).Select(point => point.Lanes).Array[rows.Length * columns.Length]
        from weights in Cases.Between(0.5, 1.5).Array[points.Length]
        select new Grid(surface, rows, columns, points, weights);

    [Fact]
    public void A_rational_fit_of_a_cloud_agrees_with_the_reference() =>
        Grids.Holds(
            grid =>
            {
                TensorSpline found = grid.FitAsCloud(threads: 1);
                var basis = Reference.SurfaceBasis(grid.Surface.Spline, grid.Parameters);
                Near.SameControl(Reference.Fit(basis, grid.Points, grid.PointWeights).Control, found.Control, 1e-7);
                Assert.Equal(grid.Surface.Weights, found.Weights());
            },
            count: 20
        );

    [Fact]
    public void A_separable_fit_of_a_grid_agrees_with_the_reference() =>
        Grids.Holds(
            grid =>
            {
                TensorSpline? found = GridLeastSquares.Surface(grid.U, grid.V, grid.Rows, grid.Columns, grid.Points);
                Assert.NotNull(found);
                Assert.False(found.IsRational);
                var basis = Reference.SurfaceBasis(found, grid.Parameters);
                double[] equalWeights = Array.ConvertAll(grid.Points, _ => 1.0);
                Near.SameControl(Reference.Fit(basis, grid.Points, equalWeights).Control, found.Control, 1e-7);
            },
            count: 20
        );

    [Fact]
    public void Threads_change_no_bit() =>
        Grids.Holds(grid => Assert.Equal(grid.FitAsCloud(1).Control, grid.FitAsCloud(3).Control), count: 30);

    private sealed record Grid(
        NurbsSurface Surface,
        double[] Rows,
        double[] Columns,
        Double4[] Points,
        double[] PointWeights
    )
    {
        public AxisBasis U => Surface.Pieces.U;

        public AxisBasis V => Surface.Pieces.V;

        public Uv[] Parameters => [.. Rows.SelectMany(_ => Columns, (u, v) => new Uv(u, v))];

        public TensorSpline FitAsCloud(int threads) =>
            new SurfaceLeastSquares(Points, PointWeights).Solve(U, V, Parameters, [.. Surface.Weights], threads);
    }
}
