namespace Metaheur.Problems;

/// <summary>
/// What the points say of a surface beyond their own places: what lies between them, which side is up, where the
/// border runs, and whether there are seams, poles and creases. The data is one of two kinds.
/// <para>
/// Heights are a cloud over its plane, a grid that is evenly spaced in x and y, or a function. Their border is a
/// rectangle. Any other grid has its outermost rows and columns for a border.
/// </para>
/// </summary>
internal sealed class SurfaceLayout
{
    /// <summary>A grid's steps in x, or in y, count as even while they differ by less than this factor.</summary>
    private const double MostStepRatio = 1.5;

    /// <summary>A cloud lies on lines if it fills at least this share of their crossings. Empirical.</summary>
    private const double LeastFilledShare = 0.3;

    /// <summary>More lines than this are so close that knots may go anywhere.</summary>
    private const int MostLines = 10_000;

    /// <summary>Samples of a given surface coincide only if they are this near, in a frame of extent 1.</summary>
    private const double SampledGap = 1e-9;

    public SurfaceLayout(SurfaceTask task)
    {
        SurfaceData data = task.Data;
        SurfaceOptions options = task.Options;
        Plane = data.Plane;
        Parameters = data.Parameters;
        Lines = data.Lines;
        Outline = data.Outline;
        if (GroundOfEvenGrid(task) is { } ground)
        {
            int columns = options.Grid!.Value.Columns;
            Plane = ground;
            Outline = ground.ToSpline();
            Parameters = Array.ConvertAll(data.Points, ground.ParametersOf);
            Lines = (
                [.. Parameters.Where((_, k) => k % columns == 0).Select(at => at.U)],
                [.. Parameters.Take(columns).Select(at => at.V)]
            );
        }

        if (Plane is not null || options.ZOfXy)
        {
            Facets = new HeightFacets(data.Points, Parameters, Plane);
            Rectangle = options.FreeBorder ? null : Plane;
            (U, V) = LinesOfHeights(Parameters);
            IsFullLattice = U is not null && Parameters.Distinct().Count() == U.Lines.Length * V!.Lines.Length;
            return;
        }

        (U, V) = DirectionsOfGrid(task);
        bool hasFreeBorder = options.FreeBorder && !HasSeamOrPole;
        Facets = new GridFacets(data.Points, Lines!.Value, (U, V), Outline!, hasFreeBorder);
        Held = hasFreeBorder ? null : Array.ConvertAll(Parameters, HeldAt);
        if (options.AreSamples && !hasFreeBorder)
        {
            int columns = options.Grid!.Value.Columns;
            Corners = [data.Points[0], data.Points[columns - 1], data.Points[^columns], data.Points[^1]];
        }
    }

    public Facets Facets { get; }

    /// <summary>What heights lie over, unless they are a function.</summary>
    public BasePlane? Plane { get; }

    /// <summary>The border stays over the sides of this rectangle, if there is one.</summary>
    public BasePlane? Rectangle { get; }

    /// <summary>Where the points start: the data's parameters, or an even grid's x and y.</summary>
    public Uv[] Parameters { get; }

    /// <summary>Those of a grid's rows and columns.</summary>
    public (double[] U, double[] V)? Lines { get; }

    /// <inheritdoc cref="SurfaceData.Outline"/>
    public TensorSpline? Outline { get; }

    /// <summary>For each point of a grid that keeps its border, what ties it to the surface's border.</summary>
    public Held[]? Held { get; }

    /// <summary>The four points that must be the surface's corners, row by row, if any.</summary>
    public Double4[]? Corners { get; }

    /// <summary>Null for scattered points.</summary>
    public GridDirection? U { get; }

    public GridDirection? V { get; }

    /// <summary>Heights lie on lines, in any order, and there is one at every crossing.</summary>
    public bool IsFullLattice { get; }

    public bool HasSeamOrPole => U is { HasSeamOrPole: true } || V is { HasSeamOrPole: true };

    /// <summary>Null unless the points are a grid of heights over evenly spaced x and y, free to slide.</summary>
    private static BasePlane? GroundOfEvenGrid(SurfaceTask task)
    {
        SurfaceOptions options = task.Options;
        bool mayChooseParameters = task.MeasuresClosest && options.Parameters != Parameterization.Centripetal;
        if (options.Grid is not { } grid || !mayChooseParameters || options.AreSamples)
            return null;

        Double4[] ground = Array.ConvertAll(task.Data.Points, point => point.WithElement(2, 0));
        Double4[] firstRow = ground[..grid.Columns];
        Double4[] firstColumn = [.. ground.Where((_, k) => k % grid.Columns == 0)];
        int axisU = firstRow[0][0] == firstRow[1][0] ? 0 : 1;
        int axisV = 1 - axisU;
        for (int k = 0; k < ground.Length; k++)
        {
            var (row, column) = int.DivRem(k, grid.Columns);
            if (ground[k][axisU] != firstColumn[row][axisU] || ground[k][axisV] != firstRow[column][axisV])
                return null;
        }
        if (!IsEven(firstColumn, axisU) || !IsEven(firstRow, axisV))
            return null;
        return new BasePlane(ground[0], firstColumn[^1] - ground[0], firstRow[^1] - ground[0]);
    }

    private static bool IsEven(Double4[] line, int axis)
    {
        double sign = Math.Sign((line[^1] - line[0])[axis]);
        double[] steps = [.. line.Zip(line.Skip(1), (from, to) => sign * (to - from)[axis])];
        return steps.Min() > 0 && steps.Max() < MostStepRatio * steps.Min();
    }

    /// <summary>Heights often lie on rows and columns, even if they come in no order or with holes.</summary>
    private static (GridDirection? U, GridDirection? V) LinesOfHeights(Uv[] parameters)
    {
        double mostCrossings = parameters.Length / LeastFilledShare;
        double[] u = [.. parameters.Select(at => at.U).Distinct().Take(MostLines + 1)];
        double[] v = [.. parameters.Select(at => at.V).Distinct().Take(MostLines + 1)];
        if (Math.Max(u.Length, v.Length) > MostLines || u.Length * v.Length > mostCrossings)
            return (null, null);
        return (new GridDirection([.. u.Order()]), new GridDirection([.. v.Order()]));
    }

    private static (GridDirection U, GridDirection V) DirectionsOfGrid(SurfaceTask task)
    {
        var (u, v) = task.Data.Lines!.Value;
        Double4[][] rows = [.. task.Data.Points.Chunk(v.Length)];
        Double4[][] columns = [.. Enumerable.Range(0, v.Length).Select(j => Array.ConvertAll(rows, row => row[j]))];

        // Joining points that are more than the tolerance apart would put the tolerance out of reach.
        double mostGap = task.Objective.Goal == FitGoal.Tolerance ? task.Objective.Tolerance : double.PositiveInfinity;
        if (task.Options.AreSamples)
            mostGap = SampledGap + task.Data.Resolution;
        GridDirection Along(Double4[][] lines, double[] parameters) =>
            GridDirection.Of(lines, parameters, mostGap) with
            {
                IsPolygonal = task.Degree == 1,
            };
        return (Along(rows, u), Along(columns, v));
    }

    private Held HeldAt(Uv at)
    {
        static bool IsPole(GridDirection direction, double at) =>
            (at == 0 && direction.FirstPole is not null) || (at == 1 && direction.LastPole is not null);

        if (IsPole(U!, at.U) || IsPole(V!, at.V))
            return Geometry.Held.Both;
        Held inU = at.U is 0 or 1 ? Geometry.Held.U : Geometry.Held.None;
        Held inV = at.V is 0 or 1 ? Geometry.Held.V : Geometry.Held.None;
        return inU | inV;
    }
}
