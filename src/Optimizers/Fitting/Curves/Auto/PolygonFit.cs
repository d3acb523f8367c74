namespace Metaheur.Optimizers;

/// <summary>The points' simplified polygon as a result, which meets any tolerance on the largest distance.</summary>
internal static class PolygonFit
{
    /// <summary>A little of the tolerance is kept in hand for rounding.</summary>
    private const double ShareOfTolerance = 0.99;

    /// <summary>A vertex that stands out by this many tolerances is cheaper to keep than to round. Empirical.</summary>
    private const double UnroundableVertex = 1000;

    /// <summary>Whether the data is a polyline whose every vertex is too sharp for the tolerance.</summary>
    public static bool IsPlainlyBest(CurveTask task, Outline outline)
    {
        double tolerance = task.Objective.Tolerance;
        return task.Options.Polyline
            && task.Objective is { Goal: FitGoal.Tolerance, Measure: ErrorMeasure.Max }
            && outline.Simplified(tolerance).Length == outline.Simplified(UnroundableVertex * tolerance).Length;
    }

    /// <summary>Null if the options rule a polygon out, or the gate refuses it.</summary>
    public static CurveDraft? Submit(CurveSearch search, CurveTask task)
    {
        if (!task.MeasuresClosest || task.Data.Ends.HasTangent || task.Options.Corners != Corners.Auto)
            return null;
        var outline = Outline.OfPolygon(task, ShareOfTolerance * task.Objective.Tolerance);
        var rules = new SegmentRules(task, outline.Ends, DistanceScale: 1, ErrorAllowance: 1);
        var check = new FullCheck(search, outline, new WorkingSet(outline, task), new SegmentWorkers(search, rules));

        CurveDraft? before = search.Latest;
        var polygon = new Segment(outline.Polygon(), outline.Samples, outline.InitialParameters);
        check.Run(polygon, new ToleranceGoal(task, task.Objective.Tolerance));
        check.AcceptLoopIfNeeded();
        return search.Latest == before ? null : search.Latest;
    }
}
