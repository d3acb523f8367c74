using static System.FormattableString;

namespace Metaheur.Optimizers;

/// <summary>
/// Puts any method's curve to the test of the <see cref="FullCheck"/>, and says in words where it fails.
/// </summary>
internal static class CurveInspection
{
    /// <summary>
    /// A descent holds <c>auto</c> within the limits. Other methods know nothing of them, and a fair curve of theirs
    /// may pass one by a little, so only this many times a limit is worth a warning. Empirical.
    /// </summary>
    private const double WorthAWarning = 2.5;

    /// <summary>
    /// Inspecting a million points would take longer than a linear fit of them, and twice its memory.
    /// </summary>
    private const int MostSamples = 20_000;

    /// <param name="task">The fit.</param>
    /// <param name="draft">Its result.</param>
    /// <param name="place">Words for the place at a parameter.</param>
    public static IEnumerable<string> Faults(CurveTask task, CurveDraft draft, Func<double, string> place)
    {
        double maxError = Math.Max(draft.Distances.Max(), task.Data.Resolution);
        var outline = Outline.Thinned(task, MostSamples);
        var (detail, error) = new TotalErrorGoal(task).BendScales(draft.RmsDistance, maxError);
        double allowance = Math.Max(maxError, task.Objective.Tolerance);
        var rules = new SegmentRules(task, outline.Ends, DistanceScale: 1, allowance)
        {
            IsFullCheck = true,
            Bends = BendLimits.ApplyTo(task) ? new BendLimits(outline, detail, error) : null,
        };

        var evaluator = new SegmentEvaluator(task.Degree);
        var whole = new Segment(draft.Spline, outline.Samples, outline.AtSamples(draft.Parameters));
        SegmentScore score = evaluator
            .CountLoops(evaluator.Measure(whole, rules, power: 2, project: false), rules)
            .Score;

        List<string> faults = [];
        if (score.Loops > 0)
            faults.Add($"the curve makes a small loop or zigzag near {place(score.LoopAt)}");
        else if (task.Data.FalseCrossingOf(draft.Spline) is { } crossing)
            faults.Add($"the curve crosses itself near {place(crossing)}, where its points do not");
        if (WorstBend(evaluator, BendFault.Sharp) is { } sharp)
            faults.Add($"the curve bends much more sharply than its points do near {place(sharp.Parameter)}");
        else if (WorstBend(evaluator, BendFault.Slow) is { } slow)
            faults.Add($"the curve almost comes to a stop near {place(slow.Parameter)}");
        if (WorstStray(evaluator) is { } gap)
            faults.Add(Invariant($"the curve leaves the data between the points after {place(whole.Parameters[gap])}"));
        return faults;
    }

    private static BendPenalty? WorstBend(SegmentEvaluator evaluator, BendFault fault) =>
        evaluator
            .BendPenalties.ToArray()
            .Where(penalty => penalty.Fault == fault && penalty.Ratio > WorthAWarning)
            .Cast<BendPenalty?>()
            .MaxBy(penalty => penalty?.Ratio);

    private static int? WorstStray(SegmentEvaluator evaluator)
    {
        double[] strays = [.. evaluator.Strays];
        int worst = Enumerable.Range(0, strays.Length).MaxBy(gap => strays[gap]);
        return strays[worst] > SegmentEvaluator.StrayAt(WorthAWarning) ? worst : null;
    }
}
