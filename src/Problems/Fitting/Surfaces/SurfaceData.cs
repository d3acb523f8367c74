namespace Metaheur.Problems;

/// <summary>
/// Points made ready for fitting a surface: in the unit frame, with parameters.
/// For z of x and y they are one-dimensional: z is the first coordinate, and x and y have become the parameters.
/// </summary>
internal sealed class SurfaceData
{
    /// <summary>A grid's outline keeps at most this many rows and columns, which smooths its noise away.</summary>
    private const int OutlineSide = 25;

    private readonly UnitFrame frame;
    private readonly (Double4 Low, Double4 High)? footprint;

    public SurfaceData(PointSet input, SurfaceOptions options)
    {
        if (input.Count < 4)
            throw new InputException($"a surface needs at least 4 points, not {input.Count}");
        if (options.Grid is { } grid && (grid.Count != input.Count || Math.Min(grid.Rows, grid.Columns) < 2))
            throw new InputException(
                grid.Count == input.Count
                    ? "a grid needs at least 2 rows and 2 columns"
                    : $"a grid of {grid} has {grid.Count} points, but there are {input.Count}"
            );
        (Input, Points) = (input, [.. input.Select(point => point.Lanes)]);
        frame = UnitFrame.Around(Points);
        if ((Extent = frame.Scale) is 0 or double.PositiveInfinity)
            throw new InputException(
                Extent == 0
                    ? "all the points are the same, so there is no surface to fit"
                    : "the coordinates are too large to subtract"
            );
        Weights = FitObjective.Normalized(input.Weights ?? Enumerable.Repeat(1.0, Count));

        if (options.ZOfXy)
        {
            var (low, high) = (footprint = UnitFrame.Box(Points)).Value;
            Parameters = Array.ConvertAll(Points, point =>
                (point - low) / Vector256.Max(high - low, Lanes.All(double.Epsilon)) is var share
                    ? new Uv(share[0], share[1])
                    : default
            );
            RefuseLine(Array.ConvertAll(Parameters, at => Vector256.Create(at.U, at.V, 0, 0)), "seen from above, ");
            Points = Array.ConvertAll(Points, point => Vector256.CreateScalar(point[2]));
            frame = UnitFrame.Around(Points) is { Scale: > 0 } heights ? heights : new UnitFrame(Points[0], 1);
        }

        foreach (ref Double4 point in Points.AsSpan())
            point = frame.ToUnit(point);
        if (
            options.Grid is { } given
            && LargestBend(input, given.Rows) < 0.2 * LargestBend(input, given.Columns)
            && Math.Min(given.Rows, given.Columns) > 2
        )
            throw new InputException(
                $"as a grid of {given} the points zigzag, and as {new GridSize(given.Columns, given.Rows)} they are smooth; give the rows first, and then the points in each row"
            );
        if (Parameters is not null)
        {
            Lines = options.Grid is { } size ? RectilinearLines(size) : null;
            return;
        }

        RefuseLine(Points, "");
        if (options.Grid is { } rows)
        {
            var (u, v) = (
                Lines = (
                    MeanParameters(rows.Rows, rows.Columns, (i, j) => (i * rows.Columns) + j, options.Parameters),
                    MeanParameters(rows.Columns, rows.Rows, (j, i) => (i * rows.Columns) + j, options.Parameters)
                )
            ).Value;
            (Parameters, Outline) = (
                [.. u.SelectMany(_ => v, (first, second) => new Uv(first, second))],
                CoarseGrid(u, v)
            );
        }
        else
        {
            Plane = BasePlane.Under(Points);
            (Parameters, Outline) = (Array.ConvertAll(Points, Plane.ParametersOf), Plane.ToSpline());
        }
    }

    public PointSet Input { get; }

    public int Count => Points.Length;

    public int Dimension => footprint is null ? 3 : 1;

    public Double4[] Points { get; }

    /// <summary>They average 1.</summary>
    public double[] Weights { get; }

    public Uv[] Parameters { get; }

    /// <summary>The parameters of a grid's rows and columns.</summary>
    public (double[] U, double[] V)? Lines { get; }

    /// <summary>What a cloud lies over.</summary>
    public BasePlane? Plane { get; }

    /// <summary>A rough surface that says which side is up at each parameter. A function needs none.</summary>
    public TensorSpline? Outline { get; }

    /// <summary>The largest side of the input's bounding box.</summary>
    public double Extent { get; }

    /// <summary>A distance in the unit frame times this is one in the data's units.</summary>
    public double Scale => frame.Scale;

    public double Resolution => frame.Resolution;

    /// <summary>The surface that users get, in the data's units.</summary>
    public NurbsSurface ToSurface(TensorSpline spline) =>
        footprint is not var (low, high)
            ? NurbsSurface.From(spline, frame.ToData)
            : NurbsSurface.From(FunctionGraph.Of(spline), point =>
                (low + (point * (high - low))).WithElement(2, (point[2] * frame.Scale) + frame.Centre[0])
            );

    /// <summary>The largest second difference along rows of this length, or across them.</summary>
    private static double LargestBend(PointSet points, int rowLength)
    {
        double Bend(int k, int step) => (points[k - step] + points[k + step] - (2 * points[k])).Length;
        return Enumerable
            .Range(0, points.Count)
            .Max(k =>
                Math.Max(
                    k % rowLength > 0 && (k + 1) % rowLength > 0 ? Bend(k, 1) : 0,
                    k >= rowLength && k + rowLength < points.Count ? Bend(k, rowLength) : 0
                )
            );
    }

    private static void RefuseLine(Double4[] points, string view)
    {
        if (BasePlane.PrincipalAxes(points).Spreads[1] < 1e-7)
            throw new InputException(
                $"{view}the points all lie on one line, so there is no surface to fit; fit a curve instead"
            );
    }

    /// <summary>Each line's parameters along it, averaged over the lines that are not a single point.</summary>
    private double[] MeanParameters(int length, int lines, Func<int, int, int> index, Parameterization rule)
    {
        double[][] each =
        [
            .. Enumerable
                .Range(0, lines)
                .Select(line => rule.Assign([.. Enumerable.Range(0, length).Select(k => Points[index(k, line)])]))
                .Where(line => Vectors.AllFinite(line)),
        ];
        return [.. Enumerable.Range(0, length).Select(k => each.Average(line => line[k]))];
    }

    private (double[], double[])? RectilinearLines(GridSize size)
    {
        double[] u = [.. Enumerable.Range(0, size.Rows).Select(i => Parameters[i * size.Columns].U)],
            v = [.. Parameters.Take(size.Columns).Select(at => at.V)];
        return Parameters.SequenceEqual(u.SelectMany(_ => v, (first, second) => new Uv(first, second))) ? (u, v) : null;
    }

    private TensorSpline CoarseGrid(double[] u, double[] v)
    {
        static int[] Kept(double[] line) =>
            [
                .. Enumerable
                    .Range(0, OutlineSide)
                    .Select(k => k * (line.Length - 1) / (OutlineSide - 1))
                    .DistinctBy(i => line[i]),
            ];
        int[] rows = Kept(u),
            columns = Kept(v);
        return new TensorSpline(
            1,
            1,
            [0, .. rows.Select(i => u[i]), 1],
            [0, .. columns.Select(j => v[j]), 1],
            [.. rows.SelectMany(_ => columns, (i, j) => Points[(i * v.Length) + j].Homogeneous())]
        );
    }
}
