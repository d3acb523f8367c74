namespace Metaheur.Optimizers;

/// <summary>The best versions of a segment that a search found.</summary>
/// <param name="Best">What the segment becomes, unless knots are traded between segments.</param>
/// <param name="Smaller">With one knot fewer than that, if the search looked.</param>
/// <param name="Larger">With one knot more, likewise.</param>
internal sealed record SegmentVersions(Segment Best, Segment? Smaller = null, Segment? Larger = null);

/// <summary>
/// What <see cref="CurveAuto"/> does differently for a tolerance on the largest distance, which each segment can meet
/// by itself, and for the goals that depend on the error of the whole curve.
/// </summary>
internal abstract class Goal(CurveTask task)
{
    /// <summary>Nearer to the largest distance than squares are, and still smooth enough to descend quickly.</summary>
    protected const double PowerForMaxDistance = 4;

    /// <summary>The power of distance whose sum the search lowers.</summary>
    public abstract double Power { get; }

    protected CurveTask Task => task;

    public static Goal Of(CurveTask task, Outline outline) =>
        task.Objective is { Goal: FitGoal.Tolerance, Measure: ErrorMeasure.Max }
            ? new ToleranceGoal(task, task.Objective.Tolerance)
            : new TotalErrorGoal(task, outline.AddedToResult);

    /// <summary>The <see cref="SegmentRules.DistanceScale"/> for a curve with these errors.</summary>
    public abstract double DistanceScale(double rmsError, double maxError);

    /// <summary>The <see cref="SegmentRules.ErrorAllowance"/> for a curve with this error.</summary>
    public abstract double ErrorAllowance(double maxError);

    /// <summary>The scales of the <see cref="BendLimits"/> for a curve with these errors.</summary>
    public abstract (double Detail, double Error) BendScales(double rmsError, double maxError);

    /// <summary>Which spans of the <see cref="InitialFit"/> to split next, worst first, and how many at most.</summary>
    public abstract (IEnumerable<int> Spans, int Most) SpansToSplit(SpanErrors errors, double withinGroupVariance);

    /// <summary>Searches around one segment, on any thread. With no attempts it only descends and repairs.</summary>
    public abstract SegmentVersions Explore(Segment segment, SegmentMoves moves, int attempts);

    /// <summary>A version of each segment, from what one or more independent searches of it found.</summary>
    public abstract Segment[] Choose(
        SegmentVersions[][] foundBySegment,
        Segment curve,
        SegmentRules rules,
        double withinGroupVariance
    );

    /// <summary>The last descent on the whole curve, to full accuracy in the task's own measure.</summary>
    public abstract Segment Polish(Segment curve, SegmentDescent descent);

    /// <summary>The curve with the samples that the initial fit is to see.</summary>
    public virtual Segment ForInitialFit(Segment curve) => curve;
}
