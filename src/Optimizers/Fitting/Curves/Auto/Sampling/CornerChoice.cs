namespace Metaheur.Optimizers;

/// <summary>Decides which corners a curve keeps, by the options and by what its size can afford.</summary>
internal static class CornerChoice
{
    /// <summary>Noise is taken to move a point by up to this many deviations. Empirical.</summary>
    private const double NoiseDeviations = 6;

    /// <summary>Indices in the data. The first point comes first if it is a corner, and then the sharpest.</summary>
    public static int[] For(CurveTask task)
    {
        Corners rule = task.Options.Corners;
        if (!task.MeasuresClosest || !task.KnotsAreFree || task.Degree == 1 || rule == Corners.None)
            return [];

        int[] corners = task.Options.KnownCorners is { } known && rule == Corners.Auto ? known : Find(task);
        if (task.Options.ControlPoints < SizeWith(corners, task))
        {
            // A size that cannot afford them all keeps the sharpest of those asked for by angle, and else none.
            corners = rule.Degrees is null ? [] : corners;
            while (corners.Length > 0 && task.Options.ControlPoints < SizeWith(corners, task))
                corners = corners[..^1];
        }
        return [.. corners.OrderBy(corner => corner != 0)];
    }

    private static int[] Find(CurveTask task)
    {
        double uncertainty = Math.Max(task.Objective.Tolerance, NoiseDeviations * task.Data.NoiseEstimate());
        var finder = new CornerFinder(task.Data.Points, task.Closed, uncertainty)
        {
            OnPointsOnly = task.Objective.Goal == FitGoal.Tolerance,
        };
        return finder.Find(task.Options.Corners);
    }

    /// <summary>
    /// Each smooth piece takes as many control points as the degree. A loop's start parts one in two.
    /// </summary>
    private static int SizeWith(int[] corners, CurveTask task)
    {
        int pieces = corners.Length + (task.Closed && corners.Contains(0) ? 0 : 1);
        return 1 + (pieces * task.Degree) + (task.Data.Ends.HasTangent ? 2 : 0);
    }
}
