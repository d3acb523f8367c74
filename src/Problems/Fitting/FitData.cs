namespace Metaheur.Problems;

/// <summary>
/// Points made ready for fitting a curve or a surface. They are in the unit frame, in which they are centred and their
/// largest extent is 1, so that no tolerance is absolute.
/// </summary>
/// <remarks>
/// The points of a function, y of x or z of x and y, are one-dimensional. The function's value is their first
/// coordinate and alone sets the frame, and its arguments have become the parameters.
/// </remarks>
internal abstract class FitData
{
    /// <param name="input">The points as they were given.</param>
    /// <param name="points">Those to fit, in the data's units. The array is kept, and changed in place.</param>
    /// <param name="weights">One for each of <paramref name="points"/>, at any scale.</param>
    /// <param name="dimension">How many coordinates the shape has, unless it is a function.</param>
    /// <param name="valueAxis">For a function, the coordinate that holds its value; otherwise null.</param>
    /// <param name="shape">What errors call the shape.</param>
    protected FitData(
        PointSet input,
        Double4[] points,
        IEnumerable<double> weights,
        int dimension,
        int? valueAxis,
        string shape
    )
    {
        Frame = UnitFrame.Around(points);
        Extent = Frame.Scale;
        if (Extent == 0)
            throw new InputException($"all the points are the same, so there is no {shape} to fit");
        if (!double.IsFinite(Extent))
            throw new InputException("the coordinates are too large to subtract");

        if (valueAxis is { } axis)
        {
            foreach (ref Double4 point in points.AsSpan())
                point = Vector256.CreateScalar(point[axis]);
            Frame = FrameOfValues(points);
        }
        foreach (ref Double4 point in points.AsSpan())
            point = Frame.ToUnit(point);

        Input = input;
        Points = points;
        Weights = FitObjective.Normalized(weights);
        Dimension = valueAxis is null ? dimension : 1;
    }

    public PointSet Input { get; }

    public int Count => Points.Length;

    /// <summary>How many coordinates of each point are fitted: 1 for a function.</summary>
    public int Dimension { get; }

    /// <summary>In the unit frame.</summary>
    public Double4[] Points { get; }

    /// <summary>They average 1.</summary>
    public double[] Weights { get; }

    /// <summary>The largest side of the points' bounding box, in the data's units.</summary>
    public double Extent { get; }

    /// <summary>A distance in the unit frame times this is one in the data's units.</summary>
    public double Scale => Frame.Scale;

    /// <summary>The smallest distance in the unit frame that survives rounding.</summary>
    public double Resolution => Frame.Resolution;

    protected UnitFrame Frame { get; }

    /// <summary>A function's value, from the unit frame to the data's units.</summary>
    protected double ValueToData(double value) => (value * Frame.Scale) + Frame.Centre[0];

    /// <summary>A constant function has no extent to scale by, so it keeps the data's units.</summary>
    private static UnitFrame FrameOfValues(Double4[] values)
    {
        UnitFrame frame = UnitFrame.Around(values);
        return frame.Scale > 0 ? frame : new UnitFrame(values[0], 1);
    }
}
