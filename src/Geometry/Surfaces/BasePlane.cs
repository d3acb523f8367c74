namespace Metaheur.Geometry;

/// <summary>A rectangle that a cloud lies over, which gives each point its first parameters.</summary>
/// <param name="Origin">Its corner at (0, 0).</param>
/// <param name="SideU">From there to (1, 0).</param>
/// <param name="SideV">From there to (0, 1).</param>
internal sealed record BasePlane(Double4 Origin, Double4 SideU, Double4 SideV)
{
    private const int MostSamples = 20_000,
        PointsPerCell = 24;

    /// <summary>Without it, a steep enough plane would fit any single scan line.</summary>
    private const double SlopeRidge = 0.005;

    public Double4 Normal => SideU.Cross(SideV).Direction();

    /// <summary>The tightest rectangle in the plane from which the cloud looks most like one sheet. The points are in the unit frame.</summary>
    /// <exception cref="InputException">From no side is it one sheet.</exception>
    public static BasePlane Under(Double4[] points)
    {
        Double4[] sample =
            points.Length <= MostSamples
                ? points
                : [.. Scatter.Indices(points.Length, MostSamples).Select(i => points[i])];
        var (principal, spreads) = PrincipalAxes(sample);
        Double4[] coordinate = [Axis(2), Axis(1), Axis(0)];
        RefuseMixedUnits(sample, spreads[2]);
        double width = Math.Sqrt(12 * spreads[1] * spreads[2] * PointsPerCell / sample.Length);

        // Scans are usually levelled, so a coordinate axis wins unless another direction is clearly better.
        var (best, overlap, _) = coordinate
            .Concat(principal)
            .Select(
                (normal, index) =>
                {
                    var (layered, roughness) = Across(normal, 0, sample).Thickness(sample, width);
                    return (
                        normal,
                        layered,
                        score: (roughness + 1e-5)
                            / Math.Max(Math.Abs(normal.Dot(principal[0])), 0.5)
                            * (index < 3 ? 1 - (0.5 * Math.Pow(normal.Dot(principal[0]), 8)) : 1)
                    );
                }
            )
            .MinBy(candidate => candidate.score);
        if (overlap > 0.2)
            throw new InputException(
                "the points are not one open sheet: from every side, some lie behind others. Cut the cloud into patches, or give grid if the points are in rows"
            );
        double Area(double angle) =>
            Across(best, angle, sample) is var plane ? plane.SideU.Length() * plane.SideV.Length() : 0;
        double tightest = Enumerable.Range(-45, 90).Select(degrees => double.DegreesToRadians(degrees)).MinBy(Area);
        tightest = Enumerable
            .Range(-10, 21)
            .Select(step => tightest + double.DegreesToRadians(step / 20.0))
            .MinBy(Area);
        return Across(best, Area(tightest) < 0.98 * Area(0) ? tightest : 0, points);
    }

    /// <summary>The directions of least to most spread, with the deviation along each.</summary>
    public static (Double4[] Axes, double[] Spreads) PrincipalAxes(Double4[] points)
    {
        Double4 mean = points.Aggregate((sum, point) => sum + point) / points.Length;
        double[][] scatter =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(i => points.Aggregate(Double4.Zero, (sum, point) => sum + ((point - mean) * (point - mean)[i])))
                .Select(row => new[] { row[0], row[1], row[2] }),
        ];
        var eigen = new SymmetricEigen(3);
        eigen.TryDecompose(scatter);
        int[] order = [.. Enumerable.Range(0, 3).OrderBy(k => eigen.Values[k])];
        return (
            Array.ConvertAll(order, k =>
                Vector256.Create([.. eigen.Axes[k], 0]) * Math.CopySign(1, eigen.Axes[k].MaxBy(Math.Abs))
            ),
            Array.ConvertAll(order, k => Math.Sqrt(Math.Max(eigen.Values[k], 0) / points.Length))
        );
    }

    public Uv ParametersOf(Double4 point) => new(Share(point, SideU), Share(point, SideV));

    public TensorSpline ToSpline() =>
        new(
            1,
            1,
            [0, 0, 1, 1],
            [0, 0, 1, 1],
            [
                .. new[] { Origin, Origin + SideV, Origin + SideU, Origin + SideU + SideV }.Select(corner =>
                    corner.Homogeneous()
                ),
            ]
        );

    /// <summary>Heights in other units than x and y make a needle, which seen from the side would pass for a noisy strip.</summary>
    private static void RefuseMixedUnits(Double4[] points, double spread)
    {
        BasePlane ground = Across(Axis(2), 0, points);
        double length = ground.SideU.Length(),
            breadth = ground.SideV.Length();
        if (
            spread > 4 * Math.Max(length, breadth)
            && ground.Thickness(points, Math.Sqrt(length * breadth * PointsPerCell / points.Length)).Roughness
                < 0.5 * spread
        )
            throw new InputException(
                "z spans far more than x and y do, as if it were in other units; use z-of-xy, or scale z"
            );
    }

    private static Double4 Axis(int index) => Double4.Zero.WithElement(index, 1);

    private static BasePlane Across(Double4 normal, double angle, Double4[] points)
    {
        Double4 hint = Axis(Math.Abs(normal[0]) < 0.8 ? 0 : 1),
            first = (hint - (normal * normal.Dot(hint))).Direction();
        Double4 u = (first * Math.Cos(angle)) + (normal.Cross(first) * Math.Sin(angle)),
            v = normal.Cross(u),
            low = Lanes.All(double.MaxValue),
            high = -low;
        foreach (Double4 point in points)
        {
            Double4 seen = Vector256.Create(point.Dot(u), point.Dot(v), 0, 0);
            (low, high) = (Vector256.Min(low, seen), Vector256.Max(high, seen));
        }

        return new BasePlane((u * low[0]) + (v * low[1]), u * (high - low)[0], v * (high - low)[1]);
    }

    private double Share(Double4 point, Double4 side) =>
        Math.Clamp((point - Origin).Dot(side) / Math.Max(side.SquaredLength(), 1e-300), 0, 1);

    /// <summary>Fits a plane to the points over each cell of a coarse grid. Returns the share of points in cells that are deeper than wide, and the mean misfit.</summary>
    private (double Layered, double Roughness) Thickness(Double4[] points, double width)
    {
        double layered = 0,
            roughness = 0;
        var (normal, u, v) = (Normal, SideU.Direction(), SideV.Direction());
        if (normal == Double4.Zero)
            return (1, double.PositiveInfinity);
        foreach (
            var cell in points.GroupBy(point =>
                ((int)((point - Origin).Dot(u) / width), (int)((point - Origin).Dot(v) / width))
            )
        )
        {
            var plane = new BandMatrix();
            plane.Reset(3, 2);
            var (solution, first) = (new double[3], cell.First());
            double[][] rows =
            [
                .. cell.Select(point =>
                    new[]
                    {
                        1,
                        (point - first).Dot(u) / width,
                        (point - first).Dot(v) / width,
                        (point - first).Dot(normal),
                    }
                ),
            ];
            for (int i = 0; i < 3; i++)
            {
                solution[i] = rows.Sum(row => row[i] * row[3]);
                for (int j = 0; j <= i; j++)
                    plane[i, j] = rows.Sum(row => row[i] * row[j]) + (i == j && i > 0 ? SlopeRidge * rows.Length : 0);
            }

            plane.TryFactor();
            plane.Solve(solution);
            double misfit = Math.Sqrt(rows.Average(row => Math.Pow(row[3] - Vectors.Dot(solution, row), 2)));
            (layered, roughness) = (
                layered + (misfit > Math.Max(0.7 * width, 0.04) ? rows.Length : 0),
                roughness + (misfit * rows.Length)
            );
        }

        return (layered / points.Length, roughness / points.Length);
    }
}
