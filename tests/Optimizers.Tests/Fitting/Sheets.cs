namespace Metaheur.Optimizers.Tests;

/// <summary>Points on surfaces, and measures of a fitted surface that use only its public evaluation.</summary>
internal static class Sheets
{
    /// <summary>Evenly spaced parameters over the unit square, row by row.</summary>
    public static IEnumerable<(double U, double V)> UnitGrid(int rows, int columns) =>
        from row in Enumerable.Range(0, rows)
        from column in Enumerable.Range(0, columns)
        select (row / (rows - 1.0), column / (columns - 1.0));

    public static PointSet Grid(int rows, int columns, Func<double, double, Point> shape) =>
        new(UnitGrid(rows, columns).Select(at => shape(at.U, at.V)), 3);

    public static Point[] Samples(NurbsSurface surface, int side = 101) =>
        [.. UnitGrid(side, side).Select(at => surface.PointAt(at.U, at.V))];

    public static IEnumerable<Point> Border(NurbsSurface surface) =>
        UnitGrid(51, 51).Where(at => at.U is 0 or 1 || at.V is 0 or 1).Select(at => surface.PointAt(at.U, at.V));

    /// <summary>Seen from above, every small triangle of the surface turns the same way.</summary>
    public static void AssertIsOneLayer(NurbsSurface surface)
    {
        const int Side = 101;
        Point[] samples = Samples(surface, Side);
        HashSet<int> turns = [];
        for (int k = 0; k < samples.Length - Side; k++)
        {
            if (k % Side == Side - 1)
                continue;
            Point alongU = samples[k + Side] - samples[k];
            Point alongV = samples[k + 1] - samples[k];
            turns.Add(Math.Sign((alongU.X * alongV.Y) - (alongU.Y * alongV.X)));
        }
        Assert.Single(turns);
    }

    /// <summary>The surface meets itself in u or in v, with the derivatives up to an order.</summary>
    public static void AssertSeam(NurbsSurface surface, bool isInU, int highestOrder)
    {
        Point Derivative(double across, double along, int order) =>
            isInU ? surface.DerivativeAt(across, along, order, 0) : surface.DerivativeAt(along, across, 0, order);

        for (int order = 0; order <= highestOrder; order++)
        {
            for (int step = 0; step <= 8; step++)
            {
                Point start = Derivative(0, step / 8.0, order);
                Assert.InRange(start.DistanceTo(Derivative(1, step / 8.0, order)), 0, 1e-9 * (1 + start.Length));
            }
        }
    }
}
