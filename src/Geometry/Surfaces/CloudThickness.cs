namespace Metaheur.Geometry;

/// <summary>
/// How far a cloud is from being one sheet over a plane. The plane is cut into a coarse grid, and a small plane is
/// fitted to the points over each cell. One sheet leaves little misfit there, and two layers leave a large one.
/// </summary>
/// <param name="LayeredShare">The share of the points in cells that are deeper than wide.</param>
/// <param name="Roughness">The mean over the points of their cell's root mean square misfit.</param>
internal readonly record struct CloudThickness(double LayeredShare, double Roughness)
{
    /// <summary>Without it, a steep enough plane would fit any single scan line. Its size is empirical.</summary>
    private const double SlopeRidge = 0.005;

    /// <summary>A cell has layers if its misfit is above this share of its width. Empirical.</summary>
    private const double LayerMisfitInCells = 0.7;

    /// <summary>It must also be above this, in the unit frame, or noise would pass for layers. Empirical.</summary>
    private const double LeastLayerMisfit = 0.04;

    /// <summary>A small plane has a height and two slopes.</summary>
    private const int Unknowns = 3;

    public static CloudThickness Over(BasePlane plane, Double4[] points, double cellWidth)
    {
        if (plane.Normal == Double4.Zero)
            return new CloudThickness(1, double.PositiveInfinity);

        var grid = new Grid(plane.Origin, plane.SideU.Direction(), plane.SideV.Direction(), plane.Normal, cellWidth);
        double layerMisfit = Math.Max(LayerMisfitInCells * cellWidth, LeastLayerMisfit);
        double layered = 0;
        double misfits = 0;
        foreach (IGrouping<(int, int), Double4> cell in points.GroupBy(grid.CellOf))
        {
            Double4 first = cell.First();
            double[][] equations = [.. cell.Select(point => grid.EquationOf(point - first))];
            double misfit = Misfit(equations);
            if (misfit > layerMisfit)
                layered += equations.Length;
            misfits += misfit * equations.Length;
        }
        return new CloudThickness(layered / points.Length, misfits / points.Length);
    }

    /// <summary>The root mean square residual of the least-squares solution.</summary>
    private static double Misfit(double[][] equations)
    {
        var normal = new BandMatrix();
        normal.Reset(Unknowns, halfWidth: Unknowns - 1);
        var solution = new double[Unknowns];
        foreach (double[] equation in equations)
        {
            for (int i = 0; i < Unknowns; i++)
            {
                solution[i] += equation[i] * equation[^1];
                for (int j = 0; j <= i; j++)
                    normal[i, j] += equation[i] * equation[j];
            }
        }
        for (int slope = 1; slope < Unknowns; slope++)
            normal[slope, slope] += SlopeRidge * equations.Length;

        // The ridge makes the matrix positive definite, so this cannot fail.
        normal.TryFactor();
        normal.Solve(solution);
        double squares = 0;
        foreach (double[] equation in equations)
            squares += Portable.Pow(equation[^1] - Vectors.Dot(solution, equation), 2);
        return Math.Sqrt(squares / equations.Length);
    }

    private sealed record Grid(Double4 Origin, Double4 U, Double4 V, Double4 Normal, double CellWidth)
    {
        public (int, int) CellOf(Double4 point)
        {
            Double4 offset = point - Origin;
            return ((int)(offset.Dot(U) / CellWidth), (int)(offset.Dot(V) / CellWidth));
        }

        /// <summary>The factors of the height and the two slopes, and then the height that they should give.</summary>
        public double[] EquationOf(Double4 offset) =>
            [1, offset.Dot(U) / CellWidth, offset.Dot(V) / CellWidth, offset.Dot(Normal)];
    }
}
