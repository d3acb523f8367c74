namespace Metaheur.Optimizers;

/// <summary>
/// <c>auto</c> for curves. A linear fit is refined until it is roughly good enough. Then, round after round, the curve is cut into
/// patches, each is searched for a smaller or better local minimum, and the result is checked against all the points.
/// </summary>
internal sealed class CurveAuto
{
    private const int SpansPerCubicPatch = 18,
        AttemptsPerRound = 5,
        OpeningRounds = 2,
        MostRepairRounds = 40,
        SketchRounds = 6;
    private const double SketchTolerance = 1e-5;

    private readonly CurveSearch search;
    private readonly CurveTask task;
    private readonly Outline outline;
    private readonly WorkingSet workingSet;
    private readonly PatchCrew crew;
    private readonly CurveDraft? inherited;
    private Goal goal;
    private bool isSound;

    /// <summary>A curve that meets the tolerance with a loop, which is submitted only if none without a loop is found.</summary>
    private Patch? looped;
    private double bestValue = double.PositiveInfinity;

    private CurveAuto(CurveSearch search, Outline outline, Goal goal, CurveDraft? inherited = null)
    {
        (this.search, task, this.outline, this.goal, this.inherited) = (search, search.Task, outline, goal, inherited);
        workingSet = new WorkingSet(outline, task);
        crew = new PatchCrew(search.Search, new PatchRules(task, outline.Ends, 1, 1));
    }

    private bool MeetsTolerance => task.Objective.Goal == FitGoal.Tolerance && bestValue < FitObjective.ToleranceMissed;

    private bool IsAcceptable => MeetsTolerance || (isSound && task.Objective.Goal != FitGoal.Tolerance);

    private bool IsStuck => goal is ToleranceGoal && !MeetsTolerance && looped is null && crew.CanWork;

    /// <summary>A search can end in a tangle. Corners in noisy data are the usual cause, and failing that, knots that are only added still get there.</summary>
    public static void Run(CurveSearch search, Effort effort)
    {
        CurveTask task = search.Task;
        var auto = new CurveAuto(search, new Outline(task), Goal.Of(task), search.Inherited);
        Patch curve = auto.Attempt(effort);
        if (auto.IsStuck && auto.outline.HasCorners && task.Options.Corners.Degrees is null)
            curve = (auto = new CurveAuto(search, new Outline(task, withCorners: false), auto.goal)).Attempt(effort);
        if (auto.IsStuck)
            curve = (
                auto = new CurveAuto(
                    search,
                    auto.outline,
                    new ToleranceGoal(task, task.Objective.Tolerance) { Looseness = 0.9 }
                )
            ).Attempt(Effort.Fast);
        if (
            !auto.MeetsTolerance
            && (auto.looped ?? (search.Search.BestCost.IsUsable ? null : auto.workingSet.Widen(curve, auto.crew.Rules)))
                is { } lastResort
        )
            search.Submit(lastResort.Spline, auto.outline.InDataOrder(lastResort.Parameters));
    }

    private Patch Attempt(Effort effort)
    {
        crew.Rules = crew.Rules with { Hasty = effort == Effort.Fast && goal is ToleranceGoal };
        Patch curve = Exact() ?? Start();
        if (!search.Running)
            return curve;
        var (budget, patience) = effort switch
        {
            Effort.Fast => (0, 0),
            Effort.Normal => (Math.Max(25_000_000, 500 * PatchDescent.WorkOf(curve)), 100),
            _ => (Math.Max(250_000_000, 5000 * PatchDescent.WorkOf(curve)), 600),
        };
        var (checkedAt, shrinking) = (crew.Work, false);
        for (int round = 0, idle = 0, repairs = 0; crew.CanWork; round++)
        {
            bool exploring =
                round < OpeningRounds
                || shrinking
                || (crew.Work < budget && idle < Math.Min(patience, curve.Count * curve.Count * patience / 400));
            if (!exploring && (IsAcceptable || ++repairs > MostRepairRounds))
                break;
            var (countBefore, costBefore) = (curve.Count, AbsoluteCost(curve));
            curve = Round(
                curve,
                !exploring ? (isSound || goal is ToleranceGoal ? 0 : 1)
                    : round < OpeningRounds ? 1
                    : AttemptsPerRound
            );
            shrinking = task.Objective.Goal == FitGoal.Noise && curve.Count < countBefore;
            idle = curve.Count != countBefore || AbsoluteCost(curve) < 0.97 * costBefore ? 0 : idle + 1;

            // Checking takes all the points, so it waits until searching has cost as much.
            if (!exploring || crew.Work - checkedAt > 4L * task.Data.Count)
                (curve, checkedAt) = (CheckAndMend(curve), crew.Work);
        }
        return Check(crew.Do(Check(curve), goal.Polish));
    }

    private Patch Start() => Check(new FirstFit(outline, workingSet, goal, crew).Make(inherited));

    /// <summary>
    /// Weights can hold a conic exactly, but removing knots one by one does not get there within a tight tolerance.
    /// So a loose sketch is made and descended to the end, and kept if it proves good enough.
    /// </summary>
    private Patch? Exact()
    {
        if (
            goal is not ToleranceGoal asked
            || !task.WeightsAreFree
            || task.Objective.Tolerance > 0.3 * SketchTolerance
            || inherited is not null
        )
            return null;
        goal = new ToleranceGoal(task, SketchTolerance);
        Patch curve = Start();
        for (int round = 0; round < SketchRounds && crew.CanWork; round++)
            curve = Check(Round(curve, AttemptsPerRound));
        curve = crew.Do(curve, (sketch, descent) => descent.Minimize(sketch, 2, 300, 1e-4));
        goal = asked;
        curve = Check(curve);
        return MeetsTolerance ? curve : null;
    }

    private double AbsoluteCost(Patch curve) => curve.Score.Cost * Math.Pow(crew.Rules.Unit, goal.Power);

    private Patch Round(Patch curve, int attempts)
    {
        int spansPerPatch = task.KnotsAreFree ? SpansPerCubicPatch * Math.Max(3, task.Degree) / 3 : int.MaxValue;
        var quilt = new Quilt(curve, spansPerPatch, task.ParametersAreFree && task.KnotsAreFree, search.Search.Random);

        // A lone patch is searched twice over, which gives a second core something to do.
        int searches = quilt.Patches.Length == 1 && attempts > 1 ? 2 : 1;
        PatchOptions[] found = crew.Do(
            [.. quilt.Patches.SelectMany(patch => Enumerable.Repeat(patch, searches))],
            (patch, descent, random) => goal.Explore(patch, new PatchMoves(descent, random, goal.Power), attempts)
        );
        Patch[] chosen = goal.Choose([.. found.Chunk(searches)], curve, crew.Rules);
        return quilt.Stitch(chosen) with { Score = new PatchScore(chosen.Sum(patch => patch.Score.Cost), 0, 0, 0) };
    }

    /// <summary>A curve that would be a record but for points between the sites is mended at once, with those points among them.</summary>
    private Patch CheckAndMend(Patch curve)
    {
        var (cost, unit) = (curve.Score.Cost, crew.Rules.Unit);
        curve = Check(curve);
        for (int mends = 0; mends < 3 && goal is ToleranceGoal && MeetsTolerance && curve.Count < bestValue; mends++)
            curve = Check(Round(curve, 0));
        return curve with { Score = new PatchScore(cost * Math.Pow(unit / crew.Rules.Unit, goal.Power), 0, 0, 0) };
    }

    /// <summary>Measures the curve on all the points, submits it if it is sound, and chooses the sites afresh.</summary>
    private Patch Check(Patch curve)
    {
        Patch all = workingSet.Widen(curve, crew.Rules);

        // A curve may stray by its own error, not by that of a worse one before it.
        if (goal.Scales(0, all.Score.Worst * crew.Rules.Unit).Level is var own && own < 0.9 * crew.Rules.Level)
            all = workingSet.Widen(curve, crew.Rules = crew.Rules with { Level = own });
        isSound = all.Score.IsSound;
        double worst = all.Score.Worst * crew.Rules.Unit,
            rms = crew.Rules.Unit * Math.Sqrt(workingSet.MeanSquare);
        bool heldBack = goal is ToleranceGoal && all.Score is { IsWithinUnit: true, Loops: > 0 } && crew.CanWork;
        if (heldBack && !(looped?.Score.Loops < all.Score.Loops))
            looped = all;
        if (!heldBack && all.Score.IsSound)
            bestValue = Math.Min(bestValue, search.Submit(all.Spline, outline.InDataOrder(all.Parameters)).Value);

        curve = workingSet.Thin(all, unitIsLimit: goal is ToleranceGoal);
        goal.HiddenSquare = workingSet.HiddenSquare;
        var (unit, level) = goal.Scales(rms, worst);
        crew.Rules = crew.Rules with { Unit = unit, Level = level };
        return curve;
    }
}
