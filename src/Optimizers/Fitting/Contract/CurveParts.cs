namespace Metaheur.Optimizers;

/// <summary>What <see cref="ShapeParts"/> checks, and what only a curve has: its size, its ends and its seam.</summary>
internal static class CurveParts
{
    /// <summary>How far rounding may take a pinned end from its point, or a leg's direction from its tangent.</summary>
    private const double Rounding = 1e-9;

    public static int DistinctCount(double[] interior, CurveTask task) =>
        interior.Length + 1 + (task.Closed ? 0 : task.Degree);

    /// <summary>A value for each stored control point: a closed curve repeats its first ones at its end.</summary>
    public static T[] Wrapped<T>(T[] distinct, CurveTask task)
    {
        int count = distinct.Length + (task.Closed ? task.Degree : 0);
        return [.. Enumerable.Range(0, count).Select(i => distinct[i % distinct.Length])];
    }

    /// <summary>The interior knots in ascending order.</summary>
    public static double[] Knots(IEnumerable<double> knots, CurveTask task)
    {
        double[] interior = ShapeParts.Knots(knots, task.Degree);
        int size = interior.Length + task.Degree + 1;
        string made = $"{interior.Length} interior knots make {size} control points";
        if (size < task.SmallestCount)
            throw ShapeParts.Refusal($"{made}, and this curve needs at least {task.SmallestCount}");
        if (size > task.Options.ControlPoints)
            throw ShapeParts.Refusal($"{made}, and this fit allows {task.Options.ControlPoints}");
        if (!task.KnotsAreFree)
            ShapeParts.RequireInitialKnots(interior, KnotVector.Interior(task.Variables.InitialKnots, task.Degree));
        return interior;
    }

    public static double[] Parameters(IEnumerable<double> parameters, CurveTask task) =>
        ShapeParts.Parameters(parameters, task.Data.Count, u => u is >= 0 and <= 1);

    public static double[] AscendingParameters(IEnumerable<double> parameters, CurveTask task)
    {
        double[] copy = Parameters(parameters, task);
        for (int i = 1; i < copy.Length; i++)
        {
            if (copy[i] < copy[i - 1])
                throw ShapeParts.Refusal($"parameters must ascend, and the one at index {i} is below the one before");
        }
        return copy;
    }

    public static Spline Spline(
        IEnumerable<double> knots,
        IEnumerable<Point> controlPoints,
        IEnumerable<double>? weights,
        CurveTask task
    )
    {
        double[] interior = Knots(knots, task);
        int count = DistinctCount(interior, task);
        double[]? checkedWeights = ShapeParts.Weights(weights, count, task);
        Double4[] control = ShapeParts.Control(controlPoints, checkedWeights, count, task.Data.Dimension);
        CurveEnds ends = task.Data.Ends;
        Pin(ref control[0], ends.Start, "first");
        Pin(ref control[^1], ends.End, "last");
        RequireTangent(control[0], control[1], ends.StartTangent, "start");
        RequireTangent(control[^2], control[^1], ends.EndTangent, "end");
        return new Spline(task.Degree, task.KnotsAround(interior), Wrapped(control, task), task.Closed);
    }

    /// <summary>Puts an end that is within rounding of its point exactly on it.</summary>
    private static void Pin(ref Double4 control, Double4? pinned, string which)
    {
        if (pinned is not { } point)
            return;
        if ((control.Cartesian() - point).Length() > Rounding)
            throw ShapeParts.Refusal($"the {which} control point must be the {which} point, unless the ends are free");
        control = point.Homogeneous(control.Weight());
    }

    private static void RequireTangent(Double4 from, Double4 to, Double4? tangent, string which)
    {
        Double4 leg = to.Cartesian() - from.Cartesian();
        if (tangent is { } direction && !((leg.Direction() - direction).Length() <= Rounding))
            throw ShapeParts.Refusal($"the control polygon must follow the {which} tangent");
    }
}
