namespace Metaheur.Optimizers;

/// <summary>
/// Linear fits on ever finer nets, starting from a single patch. Each round halves the worst spans in u, and
/// separately those in v, and keeps whichever lowers the error more for the control points that it adds.
/// Where the points lie on lines, the knots are <see cref="GridKnots"/>, so the last fit interpolates.
/// </summary>
internal sealed class NetGrowth(SurfaceTask task, LinearSurfaceFitter linear)
{
    /// <summary>A round adds a knot for so many control points in its direction, and at least one. Empirical.</summary>
    private const int ControlPointsPerNewKnot = 6;

    /// <summary>
    /// A small penalty on an oblong net, which keeps it square while neither direction gains. Empirical.
    /// </summary>
    private const double OblongPenalty = 0.02;

    /// <summary>Spans are ranked by their sum of distance^power; a higher one favours the largest. Empirical.</summary>
    private readonly double power = task.Objective.Measure == ErrorMeasure.Max ? 4 : 2;

    /// <summary>Each fit costs evaluations, and is made only when it is asked for.</summary>
    public IEnumerable<SampledSurface> Fits()
    {
        int onePatch = task.Degree + 1;
        SampledSurface? fit = linear.Fit(
            new GridSize(linear.KnotsU?.FewestControlPoints ?? onePatch, linear.KnotsV?.FewestControlPoints ?? onePatch)
        );
        while (fit is not null)
        {
            yield return fit;
            fit = Finer(fit);
        }
    }

    /// <summary>The order at which the error falls with the number of control points, less the penalty.</summary>
    private static double Merit(SampledSurface coarse, SampledSurface fine)
    {
        double errorFall = Portable.Log(coarse.RmsError / fine.RmsError);
        double netGrowth = Portable.Log((double)fine.Spline.Control.Length / coarse.Spline.Control.Length);
        double oblongness = Math.Abs(Portable.Log((double)fine.Spline.CountU / fine.Spline.CountV));
        return (errorFall / netGrowth) - (OblongPenalty * oblongness);
    }

    /// <summary>Null if neither direction can take another knot.</summary>
    private SampledSurface? Finer(SampledSurface fit)
    {
        AxisBasis u = fit.Surface.U;
        AxisBasis v = fit.Surface.V;
        AxisBasis finerU = Refined(u, linear.KnotsU, Misses(fit, at => at.U), rows => new GridSize(rows, v.Count));
        AxisBasis finerV = Refined(v, linear.KnotsV, Misses(fit, at => at.V), columns => new GridSize(
            u.Count,
            columns
        ));

        List<SampledSurface> candidates = [];
        if (finerU.Count > u.Count)
            candidates.Add(linear.Fit(finerU, v));
        if (finerV.Count > v.Count)
            candidates.Add(linear.Fit(u, finerV));
        return candidates.MaxBy(candidate => Merit(fit, candidate));
    }

    private IEnumerable<(double Parameter, double Error)> Misses(SampledSurface fit, Func<Uv, double> parameterOf) =>
        fit.Parameters.Zip(fit.Distances, (at, distance) => (parameterOf(at), Portable.Pow(distance, power)));

    /// <summary>One direction with its worst spans halved, as far as the data can determine the larger net.</summary>
    private AxisBasis Refined(
        AxisBasis axis,
        GridKnots? lines,
        IEnumerable<(double Parameter, double Error)> misses,
        Func<int, GridSize> netWithCount
    )
    {
        int mostNewKnots = Math.Max(1, axis.Count / ControlPointsPerNewKnot);
        List<double> interior = [.. axis.Knots[axis.Order..^axis.Order]];
        int count = axis.Count;
        double? KnotIn(int cell) => lines is null ? axis.At(cell, 0.5) : lines.Inside(axis, cell);
        IEnumerable<double> knots = SurfaceRefinement.CellsByError(axis, misses).Select(KnotIn).OfType<double>();
        foreach (double knot in knots.Take(mostNewKnots))
        {
            count++;
            if (!IsAllowed(netWithCount(count)))
                break;
            interior.Add(knot);
        }
        return task.Axis([.. interior.Order()]);
    }

    private bool IsAllowed(GridSize size)
    {
        if (Math.Max(size.Rows, size.Columns) > SurfaceTask.MostPerSide)
            return false;

        // The interpolant of points on lines has more control points than points at a seam, and over holes.
        bool mayInterpolate = linear.KnotsU is not null && task.Objective.Goal == FitGoal.Tolerance;
        return size.Count <= task.Data.Count || mayInterpolate;
    }
}
