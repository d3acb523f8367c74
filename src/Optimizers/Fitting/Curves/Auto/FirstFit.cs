namespace Metaheur.Optimizers;

/// <summary>Where the search starts: least squares at the initial parameters, with knots added where it is worst.</summary>
internal sealed class FirstFit(Outline outline, WorkingSet workingSet, Goal goal, PatchCrew crew)
{
    private CurveTask Task => crew.Rules.Task;

    /// <summary><paramref name="inherited"/> comes from an earlier stage of a chain, and is taken over unless it lacks the corners.</summary>
    public Patch Make(CurveDraft? inherited)
    {
        if (inherited is not null && !outline.HasCorners)
            return new Patch(inherited.Spline, outline.Sites, inherited.Parameters);
        Patch curve = WithFreshSites(outline.Simplest);
        for (int sitesChosenAt = curve.Spans; ; )
        {
            (Patch fitted, double[] worst, double[] squares) = crew.Do(curve, LinearFit);
            goal.HiddenSquare = workingSet.HiddenSquare;
            double[] knots =
                Task.KnotsAreFree && (crew.CanWork || Task.Objective.Goal == FitGoal.Size)
                    ? Splits(fitted, worst, squares)
                    : [];
            if (knots.Length == 0 && (sitesChosenAt == curve.Spans || curve.Sites.Length == outline.Sites.Length))
                return fitted;
            curve = fitted with { Spline = fitted.Spline.WithKnots(knots) };
            if (knots.Length == 0 || curve.Spans > 2 * sitesChosenAt)
                (curve, sitesChosenAt) = (WithFreshSites(curve.Spline), curve.Spans);
        }
    }

    private Patch WithFreshSites(Spline spline) =>
        workingSet.Thin(workingSet.Widen(new Patch(spline, [], []), crew.Rules, slide: false), unitIsLimit: false);

    private double[] Splits(Patch fitted, double[] worst, double[] squares)
    {
        var (spans, most) = goal.SpansToSplit(fitted, worst, squares);
        double[] knots = [.. spans.Select(span => SplitOf(fitted, span)).OfType<double>().Take(most)];
        if (knots.Length > 0 || most <= 0 || Task.Objective.Goal != FitGoal.Size)
            return knots;

        // A size must be reached, even when no span has two sites left to part.
        int widest = fitted.Spline.WidestSpan(0, 1);
        return [0.5 * (fitted.Spline.Knots[widest] + fitted.Spline.Knots[widest + 1])];
    }

    private static (Patch, double[] Worst, double[] Squares) LinearFit(Patch patch, PatchDescent descent)
    {
        // The sites keep their first parameters: projecting them onto a poor curve could put them on a wrong branch.
        patch = descent.Refit(descent.Refit(patch));
        descent.Gauge.Measure(patch, descent.Rules with { Level = double.MaxValue }, 2, slide: false);
        double[] worst = new double[patch.Count],
            squares = new double[patch.Count];
        foreach (var (i, site) in patch.Sites.Index())
        {
            Pull pull = descent.Gauge.Pulls[i];
            worst[pull.Span] = Math.Max(worst[pull.Span], pull.Offset.Length());
            squares[pull.Span] += site.Weight * descent.Gauge.Telling(pull, descent.Rules.Task).SquaredLength();
        }
        return (patch, worst, squares);
    }

    /// <summary>Between a span's middle sites, or null if it has fewer than two.</summary>
    private static double? SplitOf(Patch patch, int span)
    {
        double[] parameters = patch.Parameters;
        double from = patch.Spline.Knots[span],
            to = patch.Spline.Knots[span + 1];
        if (span < patch.Degree || to - from < 8 * KnotSpacing.SmallestGap)
            return null;
        int first = Monotone.FirstAtOrAbove(parameters, from),
            end = Monotone.FirstAtOrAbove(parameters, to),
            middle = (first + end) / 2;
        return end - first < 2
            ? null
            : Math.Clamp(
                0.5 * (parameters[middle - 1] + parameters[middle]),
                double.Lerp(from, to, 0.2),
                double.Lerp(from, to, 0.8)
            );
    }
}
