namespace Metaheur.Optimizers;

/// <summary>
/// All the points as samples, with their corners, and the simplest spline over them. A closed outline with corners is
/// opened at the sharpest, since its curve need not be smooth there, which saves control points.
/// </summary>
internal sealed class Outline
{
    /// <summary>
    /// Noise is taken to move a point by up to this many deviations when corners are sought. Empirical.
    /// </summary>
    private const double NoiseDeviations = 6;

    /// <summary>The first guess of a tangent's control leg, as a share of the end span's width. Empirical.</summary>
    private const double TangentLegShare = 0.1;

    private readonly CurveTask task;

    /// <summary>The index in the data of the first sample: not 0 only if a closed outline was opened.</summary>
    private readonly int origin;

    public Outline(CurveTask task, bool withCorners = true)
    {
        this.task = task;
        CurveData data = task.Data;
        int[] dataCorners = withCorners ? ChooseCorners(task) : [];
        HasCorners = dataCorners.Length > 0;

        bool isOpened = task.Closed && HasCorners;
        origin = isOpened ? dataCorners[0] : 0;
        Double4[] points = isOpened ? [.. data.Points[origin..], .. data.Points[..(origin + 1)]] : data.Points;
        Ends = isOpened ? new CurveEnds(points[0], points[0]) : data.Ends;
        InitialParameters = task.MeasuresClosest
            ? task.Options.Parameters.AssignThroughNoise(points, Ends.Periodic, data.NoiseEstimate())
            : data.Parameters;

        int[] interiorCorners = [.. dataCorners.Select(OutlineIndexOf).Where(corner => corner > 0)];
        Samples = SamplesAt(points, interiorCorners);
        Bulges = new BulgeLimits(Ends, task.Options.YOfX ? InitialParameters : null);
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

    /// <summary>The parameters of all the samples, in the order of the task's points.</summary>
    public double[] InDataOrder(double[] parameters)
    {
        if (origin == 0)
            return parameters[..task.Data.Count];

        // The last sample of an opened outline repeats the first.
        int firstPoint = OutlineIndexOf(0);
        return [.. parameters[firstPoint..^1], .. parameters[..firstPoint]];
    }

    private int OutlineIndexOf(int dataIndex) => (dataIndex - origin + task.Data.Count) % task.Data.Count;

    /// <summary>The indices in the data of the corners that the curve will keep, sharpest first.</summary>
    private static int[] ChooseCorners(CurveTask task)
    {
        Corners rule = task.Options.Corners;
        if (!task.MeasuresClosest || !task.KnotsAreFree || task.Degree == 1 || rule == Corners.None)
            return [];

        double uncertainty = Math.Max(task.Objective.Tolerance, NoiseDeviations * task.Data.NoiseEstimate());
        var finder = new CornerFinder(task.Data.Points, task.Closed, uncertainty)
        {
            OnPointsOnly = task.Objective.Goal == FitGoal.Tolerance,
        };
        int[] corners = finder.Find(rule);
        if (task.Options.ControlPoints is not { } size)
            return corners;

        // If a size cannot afford them all, it keeps the sharpest of those asked for by angle, and else none.
        int affordable = AffordableCorners(task, size);
        if (corners.Length <= affordable)
            return corners;
        return rule.Degrees is null ? [] : corners[..Math.Max(affordable, 0)];
    }

    /// <summary>Each smooth piece takes as many control points as the degree.</summary>
    private static int AffordableCorners(CurveTask task, int size)
    {
        int forTangents = task.Data.Ends.HasTangent ? 2 : 0;
        int pieces = (size - 1 - forTangents) / task.Degree;
        return task.Closed ? pieces : pieces - 1;
    }

    private Sample[] SamplesAt(Double4[] points, int[] corners)
    {
        var samples = new Sample[points.Length];
        for (int i = 0; i < samples.Length; i++)
        {
            bool isEnd = !Ends.Periodic && (i == 0 || i == samples.Length - 1);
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
        double weight = task.Data.Weights[(outlineIndex + origin) % task.Data.Count];
        return Math.Pow(weight, 2 / task.Objective.Power);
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
            points[i] = SampleUnderControl(knots, i).Point;

        if (Ends.StartTangent is { } startTangent)
            points[1] = points[0] + (startTangent * (TangentLegShare * knots[degree + 1]));
        if (Ends.EndTangent is { } endTangent)
            points[^2] = points[^1] - (endTangent * (TangentLegShare * (1 - knots[points.Length - 1])));

        var control = new Double4[points.Length];
        for (int i = 0; i < control.Length; i++)
            control[i] = points[i % distinct].Homogeneous();
        return new Spline(degree, knots, control, Ends.Periodic);
    }

    /// <summary>The first sample at or after a control point's Greville abscissa.</summary>
    private Sample SampleUnderControl(double[] knots, int control)
    {
        // The mean of equal knots could round past the parameter of their corner.
        bool isCornerOrEnd = knots[control + 1] == knots[control + task.Degree];
        double abscissa = isCornerOrEnd ? knots[control + 1] : KnotVector.Abscissa(knots, task.Degree, control);

        // The first control points of a closed curve stand before its seam.
        if (abscissa < 0)
            abscissa += 1;
        return Samples[Math.Min(Monotone.FirstAtOrAbove(InitialParameters, abscissa), Samples.Length - 1)];
    }
}
