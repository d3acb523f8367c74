namespace Metaheur.Problems;

/// <summary>
/// Points made ready for fitting a surface: in the unit frame, with parameters. These come in one of three ways.
/// For z of x and y they are x and y, and the points are one-dimensional, with z as their first coordinate.
/// A grid's come from the spacing of its rows and columns. A cloud's come from a plane that it lies over.
/// </summary>
internal sealed class SurfaceData : FitData
{
    /// <summary>A grid's outline keeps at most this many rows and columns, which smooths its noise away.</summary>
    private const int OutlineSide = 25;

    /// <summary>Points whose second widest spread is below this, in a frame of extent 1, are on a line.</summary>
    private const double LineWidth = 1e-7;

    /// <summary>A grid was given the wrong way round if the other way bends less than this share. Empirical.</summary>
    private const double SwappedBend = 0.2;

    /// <summary>The input's bounding box, whose x and y span the parameters. Null unless z of x and y.</summary>
    private readonly (Double4 Low, Double4 High)? footprint;

    public SurfaceData(PointSet input, SurfaceOptions options)
        : base(
            input,
            CountedPoints(input, options.Grid),
            input.Weights ?? Enumerable.Repeat(1.0, input.Count),
            dimension: 3,
            valueAxis: options.ZOfXy ? 2 : null,
            shape: "surface"
        )
    {
        if (options.ZOfXy)
        {
            (footprint, Parameters) = SeenFromAbove(input);
            if (options.Grid is { } grid)
            {
                RefuseSwapped(input, grid);
                Lines = RectilinearLines(grid);
            }
        }
        else if (options.Grid is { } grid)
        {
            RefuseSwapped(input, grid);
            RefuseLine(Points);
            var (u, v) = MeanLines(grid, options.Parameters);
            Lines = (u, v);
            Parameters = [.. Crossings(u, v)];
            Outline = GridFacets.Through(Points, u, v, OutlineSide);
        }
        else
        {
            RefuseLine(Points);
            Plane = BasePlane.Under(Points);
            Parameters = Array.ConvertAll(Points, Plane.ParametersOf);
            Outline = Plane.ToSpline();
        }
    }

    public Uv[] Parameters { get; }

    /// <summary>The parameters of a grid's rows and columns.</summary>
    public (double[] U, double[] V)? Lines { get; }

    /// <summary>What a cloud lies over.</summary>
    public BasePlane? Plane { get; }

    /// <summary>
    /// A coarse bilinear surface over the same parameters as the points, not a boundary: the rectangle under a cloud,
    /// or some of a grid's rows and columns. At each parameter it says which side is up and which ways u and v advance,
    /// so that a fit can be kept from folding. A function cannot fold, and has none.
    /// </summary>
    public TensorSpline? Outline { get; }

    /// <summary>The surface that users get, in the data's units.</summary>
    public NurbsSurface ToSurface(TensorSpline spline)
    {
        if (footprint is not (Double4 low, Double4 high))
            return NurbsSurface.From(spline, Frame.ToData);

        Double4 GraphToData(Double4 point) => (low + (point * (high - low))).WithElement(2, ValueToData(point[2]));
        return NurbsSurface.From(FunctionGraph.Of(spline), GraphToData);
    }

    /// <summary>The points, if there are enough of them and as many as the grid says.</summary>
    private static Double4[] CountedPoints(PointSet input, GridSize? size)
    {
        if (input.Count < 4)
            throw new InputException($"a surface needs at least 4 points, not {input.Count}");
        if (size is { } grid)
        {
            if (grid.Count != input.Count)
                throw new InputException($"a grid of {grid} has {grid.Count} points, but there are {input.Count}");
            if (Math.Min(grid.Rows, grid.Columns) < 2)
                throw new InputException("a grid needs at least 2 rows and 2 columns");
        }
        return [.. input.Select(point => point.Lanes)];
    }

    /// <summary>The points' bounding box, and how far across it each point is in x and in y.</summary>
    private static ((Double4 Low, Double4 High) Box, Uv[] Shares) SeenFromAbove(PointSet input)
    {
        Double4[] points = [.. input.Select(point => point.Lanes)];
        var (low, high) = UnitFrame.Box(points);
        Double4 sides = Vector256.Max(high - low, Lanes.All(double.Epsilon));
        foreach (ref Double4 point in points.AsSpan())
        {
            Double4 share = (point - low) / sides;
            point = Vector256.Create(share[0], share[1], 0, 0);
        }

        RefuseLine(points, view: "seen from above, ");
        return ((low, high), Array.ConvertAll(points, share => new Uv(share[0], share[1])));
    }

    private static void RefuseLine(Double4[] points, string view = "")
    {
        if (BasePlane.PrincipalAxes(points).Spreads[1] < LineWidth)
        {
            throw new InputException(
                $"{view}the points all lie on one line, so there is no surface to fit; fit a curve instead"
            );
        }
    }

    /// <summary>Refuses a grid whose numbers of rows and of columns have been mixed up.</summary>
    private static void RefuseSwapped(PointSet input, GridSize grid)
    {
        if (Math.Min(grid.Rows, grid.Columns) <= 2)
            return;
        var swapped = new GridSize(grid.Columns, grid.Rows);
        if (LargestBend(input, swapped.Columns) < SwappedBend * LargestBend(input, grid.Columns))
        {
            throw new InputException(
                $"as a grid of {grid} the points zigzag, and as {swapped} they are smooth; "
                    + "give the rows first, and then the points in each row"
            );
        }
    }

    /// <summary>The largest second difference along rows of this length, or across them.</summary>
    private static double LargestBend(PointSet points, int rowLength)
    {
        double Bend(int k, int step) => (points[k - step] + points[k + step] - (2 * points[k])).Length;

        double largest = 0;
        for (int k = 0; k < points.Count; k++)
        {
            int column = k % rowLength;
            double along = column > 0 && column < rowLength - 1 ? Bend(k, 1) : 0;
            double across = k >= rowLength && k + rowLength < points.Count ? Bend(k, rowLength) : 0;
            largest = double.MaxNumber(largest, Math.Max(along, across));
        }
        return largest;
    }

    /// <summary>The parameters of a grid's points, row by row.</summary>
    private static IEnumerable<Uv> Crossings(double[] rows, double[] columns) =>
        from u in rows
        from v in columns
        select new Uv(u, v);

    /// <summary>The parameters along several lines, averaged over those that are not a single point.</summary>
    private static double[] MeanParameters(IEnumerable<Double4[]> lines, int length, Parameterization rule)
    {
        double[][] usable = [.. lines.Select(line => rule.Assign(line)).Where(line => Vectors.AllFinite(line))];
        var mean = new double[length];
        for (int k = 0; k < length; k++)
            mean[k] = usable.Average(line => line[k]);
        return mean;
    }

    /// <summary>A row's parameter is its mean place along the columns, and a column's along the rows.</summary>
    private (double[] U, double[] V) MeanLines(GridSize grid, Parameterization rule)
    {
        Double4[] Row(int i) => Points[(i * grid.Columns)..((i + 1) * grid.Columns)];
        Double4[] Column(int j) => [.. Enumerable.Range(0, grid.Rows).Select(i => Points[(i * grid.Columns) + j])];

        double[] u = MeanParameters(Enumerable.Range(0, grid.Columns).Select(Column), grid.Rows, rule);
        double[] v = MeanParameters(Enumerable.Range(0, grid.Rows).Select(Row), grid.Columns, rule);
        return (u, v);
    }

    /// <summary>Null unless each row has a single x and each column a single y.</summary>
    private (double[] U, double[] V)? RectilinearLines(GridSize grid)
    {
        double[] u = [.. Enumerable.Range(0, grid.Rows).Select(i => Parameters[i * grid.Columns].U)];
        double[] v = [.. Parameters.Take(grid.Columns).Select(at => at.V)];
        return Parameters.SequenceEqual(Crossings(u, v)) ? (u, v) : null;
    }
}
