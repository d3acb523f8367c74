namespace Metaheur.Optimizers;

/// <summary>The errors of a linear fit, by the index of the span.</summary>
/// <param name="Curve">The fitted curve.</param>
/// <param name="MaxDistances">The largest weighted distance of a sample in each span.</param>
/// <param name="SumsOfSquares">The weighted sum of the squared distances in each span.</param>
internal sealed record SpanErrors(Segment Curve, double[] MaxDistances, double[] SumsOfSquares);

/// <summary>
/// Where the search starts. From the simplest curve, it alternates linear least squares at the initial parameters
/// with splitting the spans that fit worst, until the goal asks for no more.
/// </summary>
internal sealed class InitialFit(Outline outline, WorkingSet workingSet, Goal goal, SegmentWorkers workers)
{
    /// <summary>A new knot lies between these shares of its span, so that it leaves no sliver. Empirical.</summary>
    private const double EarliestSplit = 0.2;
    private const double LatestSplit = 0.8;

    private CurveTask Task => workers.Rules.Task;

    /// <summary>A curve from an earlier stage of a chain is taken over.</summary>
    public Segment Make(CurveDraft? inherited)
    {
        if (inherited is not null)
            return new Segment(inherited.Spline, outline.Samples, [0, .. inherited.Parameters.AsSpan(1)]);

        Segment curve = WithFreshSamples(outline.SimplestSpline);
        int spansWhenSampled = curve.Spans;
        while (true)
        {
            SpanErrors errors = workers.Run(goal.ForInitialFit(curve), FitLinearly);
            curve = curve with { Spline = errors.Curve.Spline };
            double[] newKnots = NewKnots(errors);

            // Samples that were chosen for a coarser curve may hide an error, so they cannot end the refinement.
            bool samplesAreCurrent = spansWhenSampled == curve.Spans || curve.Samples.Length == outline.Samples.Length;
            if (newKnots.Length == 0 && samplesAreCurrent)
                return curve;

            curve = curve with { Spline = curve.Spline.WithKnots(newKnots) };
            if (newKnots.Length == 0 || curve.Spans > 2 * spansWhenSampled)
            {
                spansWhenSampled = curve.Spans;
                curve = WithFreshSamples(curve.Spline);
            }
        }
    }

    private Segment WithFreshSamples(Spline spline)
    {
        Segment measured = workingSet.MeasureAllAtInitialParameters(spline, workers.Rules);
        return workingSet.SelectSamples(measured, remembersViolators: false);
    }

    /// <summary>
    /// The samples keep their parameters: projected onto a poor curve, they could take a wrong branch.
    /// </summary>
    private static SpanErrors FitLinearly(Segment curve, SegmentDescent descent)
    {
        // A refit is slightly damped, so a second one takes up what the first left.
        curve = descent.Refit(curve);
        curve = descent.Refit(curve);

        SegmentEvaluator evaluator = descent.Evaluator;
        evaluator.MeasureInPlace(curve, descent.Rules);
        double[] maxDistances = new double[curve.Count];
        double[] sumsOfSquares = new double[curve.Count];
        for (int i = 0; i < curve.Samples.Length; i++)
        {
            Residual residual = evaluator.Residuals[i];
            Double4 offset = evaluator.SignificantOffset(residual, descent.Rules.Task);
            double distance = Math.Sqrt(curve.Samples[i].Weight) * residual.Offset.Length();
            maxDistances[residual.Span] = Math.Max(maxDistances[residual.Span], distance);
            sumsOfSquares[residual.Span] += curve.Samples[i].Weight * offset.SquaredLength();
        }

        return new SpanErrors(curve, maxDistances, sumsOfSquares);
    }

    private double[] NewKnots(SpanErrors errors)
    {
        // A given size must be reached even when the budget is spent.
        bool hasSize = Task.Objective.Goal == FitGoal.Size;
        if (!Task.KnotsAreFree || !(workers.CanWork || hasSize))
            return [];

        var (spans, most) = goal.SpansToSplit(errors, workingSet.WithinGroupVariance);
        IEnumerable<double> splits = spans.Select(span => KnotToSplit(errors.Curve, span)).OfType<double>();
        double[] knots = [.. splits.Take(most)];
        if (knots.Length > 0 || most <= 0 || !hasSize)
            return knots;

        // It must also be reached when no span has two samples left to part.
        Spline spline = errors.Curve.Spline;
        int widest = spline.WidestSpan(0, 1);
        return [0.5 * (spline.Knots[widest] + spline.Knots[widest + 1])];
    }

    /// <summary>Between a span's middle samples, or null if it is too narrow or has fewer than two.</summary>
    private static double? KnotToSplit(Segment curve, int span)
    {
        double from = curve.Spline.Knots[span];
        double to = curve.Spline.Knots[span + 1];
        if (span < curve.Degree || to - from < KnotSpacing.NarrowestSpanToSplit)
            return null;

        double[] parameters = curve.Parameters;
        int first = Monotone.FirstAtOrAbove(parameters, from);
        int end = Monotone.FirstAtOrAbove(parameters, to);
        if (end - first < 2)
            return null;

        int middle = (first + end) / 2;
        double median = 0.5 * (parameters[middle - 1] + parameters[middle]);
        return Math.Clamp(
            median,
            Interpolation.Lerp(from, to, EarliestSplit),
            Interpolation.Lerp(from, to, LatestSplit)
        );
    }
}
