namespace Metaheur.Optimizers;

/// <summary>
/// All the points as samples, with their corners, and the simplest spline over them. A closed outline with corners is
/// opened at one of them, since its curve need not be smooth there.
/// </summary>
internal sealed class Outline
{
    /// <summary>The first guess of a tangent's control leg, as a share of the end span's width. Empirical.</summary>
    private const double TangentLegShare = 0.1;

    private readonly CurveTask task;

    /// <summary>The index in the data of the first sample: not 0 only if a closed outline was opened.</summary>
    private readonly int origin;
    private readonly int stride;

    /// <param name="task">The fit.</param>
    /// <param name="dataCorners">Indices in the data. A closed outline is opened at the first.</param>
    /// <param name="isPolygon">The curve will follow the noise too, so parameters must measure it.</param>
    /// <param name="stride">Only every so many points are samples, and the last. There are then no corners.</param>
    private Outline(CurveTask task, int[] dataCorners, bool isPolygon = false, int stride = 1)
    {
        this.task = task;
        this.stride = stride;
        CurveData data = task.Data;
        HasCorners = dataCorners.Length > 0;

        bool isOpened = task.Closed && HasCorners;
        origin = isOpened ? dataCorners[0] : 0;
        Double4[] points = isOpened
            ? [.. data.Points[origin..], .. data.Points[..(origin + 1)]]
            : AtSamples(data.Points);
        Ends = isOpened ? new CurveEnds(points[0], points[0]) : data.Ends;
        if (isPolygon)
            InitialParameters = Parameterization.Chord.Assign(points);
        else
            InitialParameters = task.MeasuresClosest ? ParametersOf(points) : AtSamples(data.Parameters);

        int[] interiorCorners = [.. dataCorners.Select(OutlineIndexOf).Where(corner => corner > 0)];
        Samples = SamplesAt(points, interiorCorners);
        Bulges = new BulgeLimits(Ends, data.Dimension == 2, task.Options.YOfX ? InitialParameters : null);
        if (!task.Options.Polyline)
            Bulges.Assign(Samples);
        SimplestSpline = GuessSpline(RequiredKnots(interiorCorners));
    }

    public Sample[] Samples { get; }

    public double[] InitialParameters { get; }

    public CurveEnds Ends { get; }

    public bool HasCorners { get; }

    public BulgeLimits Bulges { get; }

    /// <summary>It has the knots that the task demands. Its control points are a guess, except pinned ones.</summary>
    public Spline SimplestSpline { get; }

    /// <summary>The control points that <see cref="AsResult"/> may add.</summary>
    public int AddedToResult => origin == 0 ? 0 : task.Degree;

    public static Outline WithCorners(CurveTask task) => new(task, CornerChoice.For(task));

    public static Outline WithoutCorners(CurveTask task) => new(task, []);

    /// <summary>About so many of the points at most, to judge a curve by and not to fit one.</summary>
    public static Outline Thinned(CurveTask task, int most) => new(task, [], stride: 1 + (task.Data.Count / most));

    /// <summary>With a corner at every vertex of a polygon that is within a distance of the points.</summary>
    public static Outline OfPolygon(CurveTask task, double distance)
    {
        int[] vertices = WithoutCorners(task).Simplified(distance);
        return new Outline(task, task.Closed ? vertices : vertices[1..^1], isPolygon: true);
    }

    /// <summary>
    /// A curve over all the samples as the task wants it: starting at the first point, with parameters in the points'
    /// order. <paramref name="error"/> is the curve's own.
    /// </summary>
    public (Spline Spline, double[] Parameters) AsResult(Segment curve, double error)
    {
        if (origin == 0)
            return (curve.Spline, curve.Parameters[..task.Data.Count]);

        // The last sample of an opened outline repeats the first.
        int firstPoint = OutlineIndexOf(0);
        double[] inDataOrder = [.. curve.Parameters[firstPoint..^1], .. curve.Parameters[..firstPoint]];
        double spare = error - (curve.Spline.PointAt(inDataOrder[0]) - task.Data.Points[0]).Length();
        return LoopStart.Move(curve.Spline, inDataOrder, mostShift: spare);
    }

    /// <summary>The curve that runs straight from corner to corner.</summary>
    public Spline Polygon()
    {
        Double4[] vertices = [.. Samples.Where(sample => sample.IsPinned).Select(sample => sample.Point)];
        List<Double4> control = [vertices[0]];
        foreach (var (from, to) in vertices.Zip(vertices.Skip(1)))
        {
            for (int k = 1; k < task.Degree; k++)
                control.Add(from + ((to - from) * k / task.Degree));
            control.Add(to);
        }
        return SimplestSpline with { Control = [.. control.Select(point => point.Homogeneous())] };
    }

    /// <summary>
    /// The ascending indices of a polygon within a distance of all the samples, with every pinned one.
    /// </summary>
    public int[] Simplified(double distance)
    {
        Sample[] path = Ends.Periodic ? [.. Samples, Samples[0]] : Samples;
        List<int> vertices = [.. Enumerable.Range(0, path.Length).Where(i => path[i].IsPinned)];
        int pieces = vertices.Count - 1;
        for (int k = 0; k < pieces; k++)
            vertices.AddRange(DouglasPeucker.InteriorVertices(path, vertices[k], vertices[k + 1], distance));
        return [.. vertices.Where(i => i < Samples.Length).Order()];
    }

    /// <summary>Of one value for each point, those of the samples. The outline must not have been opened.</summary>
    public T[] AtSamples<T>(T[] values)
    {
        if (stride == 1)
            return values;
        int steps = (values.Length + stride - 2) / stride;
        return [.. Enumerable.Range(0, steps + 1).Select(sample => values[DataIndexOf(sample)])];
    }

    private int DataIndexOf(int outlineIndex) =>
        stride == 1 ? (outlineIndex + origin) % task.Data.Count : Math.Min(outlineIndex * stride, task.Data.Count - 1);

    private int OutlineIndexOf(int dataIndex) => (dataIndex - origin + task.Data.Count) % task.Data.Count;

    private double[] ParametersOf(Double4[] points)
    {
        Parameterization rule = task.Options.Parameters;
        if (rule == Parameterization.Chord && task.Data.Noise is { } noise && TrendParameters.Suit(noise.Deviation))
            return TrendParameters.Assign(points, Ends.Periodic, noise.Deviation);
        return rule.AssignThroughNoise(points, Ends.Periodic, task.Data.NoiseEstimate());
    }

    private Sample[] SamplesAt(Double4[] points, int[] corners)
    {
        var samples = new Sample[points.Length];
        for (int i = 0; i < samples.Length; i++)
        {
            // A loop's first sample is pinned too, so that the curve starts there.
            bool isEnd = i == 0 || (!Ends.Periodic && i == samples.Length - 1);
            samples[i] = new Sample(points[i], WeightOf(i), AllowedBulge: 0, OutlineIndex: i, IsPinned: isEnd);
        }

        foreach (int corner in corners)
            samples[corner] = samples[corner] with { IsPinned = true };
        return samples;
    }

    /// <summary>
    /// The data's weight multiplies distance^power, and a sample's the squared distance. A largest distance ignores it.
    /// </summary>
    private double WeightOf(int outlineIndex)
    {
        if (task.Objective.Measure != ErrorMeasure.Rms)
            return 1;
        double weight = task.Data.Weights[DataIndexOf(outlineIndex)];
        return Portable.Pow(weight, 2 / task.Objective.Power);
    }

    private double[] RequiredKnots(int[] corners)
    {
        if (!task.KnotsAreFree)
            return task.Variables.InitialKnots;
        if (!HasCorners)
            return task.KnotsBy(KnotRule.Uniform, task.SmallestCount);

        // A knot that is repeated as often as the degree lets the curve turn sharply.
        var cornerKnots = corners.SelectMany(corner => Enumerable.Repeat(InitialParameters[corner], task.Degree));
        return KnotVector.Around([.. cornerKnots.Order()], task.Degree);
    }

    private Spline GuessSpline(double[] knots)
    {
        int degree = task.Degree;
        var points = new Double4[knots.Length - degree - 1];
        int distinct = points.Length - (Ends.Periodic ? degree : 0);
        for (int i = 0; i < distinct; i++)
            points[i] = PointUnderControl(knots, i);

        // Noise can give a corner the parameter of the samples before it.
        Sample[] pinned = Array.FindAll(Samples, sample => sample.IsPinned);
        for (int k = 0; k < pinned.Length && HasCorners; k++)
            points[k * degree] = pinned[k].Point;

        if (Ends.StartTangent is { } startTangent)
            points[1] = points[0] + (startTangent * (TangentLegShare * knots[degree + 1]));
        if (Ends.EndTangent is { } endTangent)
            points[^2] = points[^1] - (endTangent * (TangentLegShare * (1 - knots[points.Length - 1])));

        var control = new Double4[points.Length];
        for (int i = 0; i < control.Length; i++)
            control[i] = points[i % distinct].Homogeneous();
        return new Spline(degree, knots, control, Ends.Periodic);
    }

    /// <summary>The point of the samples' polygon at a control point's Greville abscissa.</summary>
    private Double4 PointUnderControl(double[] knots, int control)
    {
        // The mean of equal knots could round past the parameter of their corner.
        bool isCornerOrEnd = knots[control + 1] == knots[control + task.Degree];
        double abscissa = isCornerOrEnd ? knots[control + 1] : KnotVector.Abscissa(knots, task.Degree, control);

        // The first control points of a closed curve stand before its seam.
        if (abscissa < 0)
            abscissa += 1;
        if (abscissa == 1)
            return Samples[^1].Point;
        double place = Monotone.IndexOf(InitialParameters, abscissa);
        Double4 before = Samples[(int)place].Point;
        return before + ((Samples[(int)Math.Ceiling(place)].Point - before) * (place - (int)place));
    }
}
