namespace Metaheur.Geometry;

/// <summary>A rectangle that a cloud lies over, which gives each point its first parameters.</summary>
/// <param name="Origin">Its corner at (0, 0).</param>
/// <param name="SideU">From there to (1, 0).</param>
/// <param name="SideV">From there to (0, 1).</param>
internal sealed record BasePlane(Double4 Origin, Double4 SideU, Double4 SideV)
{
    /// <summary>Keeps a side of no length from giving 0 / 0.</summary>
    private const double TinySquaredLength = 1e-300;

    /// <summary>The x axis is too near a normal with a larger x to give a direction in its plane.</summary>
    private const double NearlyAlongX = 0.8;

    public Double4 Normal => SideU.Cross(SideV).Direction();

    public double Area => SideU.Length() * SideV.Length();

    /// <summary>
    /// The tightest rectangle in the plane from which the cloud looks most like one sheet. The points are in the unit
    /// frame.
    /// </summary>
    /// <exception cref="InputException">From no side is it one sheet.</exception>
    public static BasePlane Under(Double4[] points) => BasePlaneSearch.Find(points);

    /// <summary>The smallest rectangle under the points that has this unit normal, and is turned so about it.</summary>
    public static BasePlane Across(Double4 normal, double angle, Double4[] points)
    {
        Double4 axis = Math.Abs(normal[0]) < NearlyAlongX ? new Point(1, 0).Lanes : new Point(0, 1).Lanes;
        Double4 unturned = (axis - (normal * normal.Dot(axis))).Direction();
        Double4 u = (unturned * Portable.Cos(angle)) + (normal.Cross(unturned) * Portable.Sin(angle));
        Double4 v = normal.Cross(u);

        Double4 low = Lanes.All(double.MaxValue);
        Double4 high = -low;
        foreach (Double4 point in points)
        {
            Double4 inPlane = Vector256.Create(point.Dot(u), point.Dot(v), 0, 0);
            low = Vector256.Min(low, inPlane);
            high = Vector256.Max(high, inPlane);
        }
        Double4 extent = high - low;
        return new BasePlane((u * low[0]) + (v * low[1]), u * extent[0], v * extent[1]);
    }

    /// <summary>The directions of least to most spread, with the deviation along each.</summary>
    public static (Double4[] Axes, double[] Spreads) PrincipalAxes(Double4[] points)
    {
        var eigen = new SymmetricEigen(3);
        eigen.TryDecompose(ScatterMatrix(points));
        int[] ascending = [.. Enumerable.Range(0, 3).OrderBy(k => eigen.Values[k])];
        var axes = new Double4[3];
        var spreads = new double[3];
        for (int i = 0; i < 3; i++)
        {
            // An eigenvector's sign is arbitrary, so its largest coordinate is made positive.
            double[] axis = eigen.Axes[ascending[i]];
            double sign = Math.CopySign(1, axis.MaxBy(Math.Abs));
            axes[i] = Vector256.Create(axis[0], axis[1], axis[2], 0) * sign;
            spreads[i] = Math.Sqrt(Math.Max(eigen.Values[ascending[i]], 0) / points.Length);
        }
        return (axes, spreads);
    }

    public Double4 PointAt(Uv at) => Origin + (SideU * at.U) + (SideV * at.V);

    public Uv ParametersOf(Double4 point) => new(Share(point, SideU), Share(point, SideV));

    /// <summary>The rectangle as a bilinear surface.</summary>
    public TensorSpline ToSpline()
    {
        Double4[] corners = [Origin, Origin + SideV, Origin + SideU, Origin + SideU + SideV];
        Double4[] control = Array.ConvertAll(corners, corner => corner.Homogeneous());
        return new TensorSpline(1, 1, [0, 0, 1, 1], [0, 0, 1, 1], control);
    }

    /// <summary>Σ (p − mean)·(p − mean)ᵀ.</summary>
    private static double[][] ScatterMatrix(Double4[] points)
    {
        Double4 mean = points.Aggregate((sum, point) => sum + point) / points.Length;
        var matrix = new double[3][];
        for (int i = 0; i < 3; i++)
        {
            Double4 row = Double4.Zero;
            foreach (Double4 point in points)
            {
                Double4 offset = point - mean;
                row += offset * offset[i];
            }
            matrix[i] = [row[0], row[1], row[2]];
        }
        return matrix;
    }

    private double Share(Double4 point, Double4 side)
    {
        double share = (point - Origin).Dot(side) / Math.Max(side.SquaredLength(), TinySquaredLength);
        return Math.Clamp(share, 0, 1);
    }
}
