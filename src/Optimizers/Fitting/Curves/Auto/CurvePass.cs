namespace Metaheur.Optimizers;

/// <summary>
/// One pass of <see cref="CurveAuto"/>: an iterated local search over knot vectors.
/// <list type="number">
/// <item>The points become samples, and their corners are found (<see cref="Outline"/>).</item>
/// <item>Linear least squares adds knots until the curve is roughly good enough (<see cref="InitialFit"/>).</item>
/// <item>
/// Each round cuts the curve into segments (<see cref="Segmentation"/>). In each, knots are removed, inserted and
/// perturbed (<see cref="SegmentMoves"/>), and every edit is followed by a descent to a local minimum
/// (<see cref="SegmentDescent"/>). The <see cref="Goal"/> says which edits to try and which results to keep, and the
/// <see cref="EffortSchedule"/> how long to go on.
/// </item>
/// <item>
/// Rounds see only a few samples (<see cref="WorkingSet"/>). Between rounds the curve is measured on all the points,
/// and submitted if it is sound (<see cref="FullCheck"/>).
/// </item>
/// <item>A last descent polishes the result.</item>
/// </list>
/// </summary>
internal sealed class CurvePass
{
    /// <summary>About how long a segment is up to degree 3; it grows with the degree beyond. Empirical.</summary>
    private const int SpansPerCubicSegment = 18;

    /// <summary>A check takes all the points, so it waits for this much search work a point. Empirical.</summary>
    private const long WorkPerPointBetweenChecks = 4;

    /// <summary>The rounds spent on a would-be record that fails the full check. Empirical.</summary>
    private const int MostRoundsToSaveRecord = 3;

    /// <summary>The tolerance of the sketch in <see cref="TryExactRationalFit"/>. Empirical, as are the next.</summary>
    private const double SketchTolerance = 1e-5;

    /// <summary>A looser tolerance than this is too near the sketch's own to be worth a sketch.</summary>
    private const double LoosestToleranceToSketch = 0.3 * SketchTolerance;

    private const int SketchRounds = 6;

    private static readonly DescentPlan SketchDescent = new(Power: 2, MostSteps: 300, LeastGain: 1e-4);

    private readonly CurveSearch search;
    private readonly CurveTask task;
    private readonly Outline outline;
    private readonly Goal goal;
    private readonly Effort effort;
    private readonly WorkingSet workingSet;
    private readonly SegmentWorkers workers;
    private readonly FullCheck check;

    public CurvePass(CurveSearch search, CurveTask task, Outline outline, Goal goal, Effort effort)
    {
        this.search = search;
        this.outline = outline;
        this.goal = goal;
        this.effort = effort;
        this.task = task;

        var rules = new SegmentRules(task, outline.Ends, DistanceScale: 1, ErrorAllowance: 1)
        {
            ShortensDescents = effort == Effort.Fast && goal is ToleranceGoal,
        };
        workingSet = new WorkingSet(outline, task);
        workers = new SegmentWorkers(search, rules);
        check = new FullCheck(search, outline, workingSet, workers);
    }

    /// <summary>What the pass has submitted, and what it has held back.</summary>
    public FullCheck Check => check;

    /// <summary>Only the initial fit, which is submitted if it passes.</summary>
    public void FitLinearly() => Start(goal, inherited: null);

    /// <summary>
    /// The whole pass. <paramref name="inherited"/> is the best curve of an earlier stage of a chain.
    /// </summary>
    public Segment Fit(CurveDraft? inherited)
    {
        Segment? exact = inherited is null ? TryExactRationalFit() : null;
        Segment curve = exact ?? Start(goal, inherited);
        if (search.Running)
            curve = Polish(SearchInRounds(curve));
        check.AcceptLoopIfNeeded();
        return curve;
    }

    private Segment Start(Goal aim, CurveDraft? inherited)
    {
        Segment curve = new InitialFit(outline, workingSet, aim, workers).Make(inherited);
        return check.Run(curve, aim);
    }

    /// <summary>
    /// Weights can hold a conic exactly, but removing knots one by one does not get there within a tight tolerance.
    /// So a loose sketch is made and descended to the end, and kept if it proves good enough.
    /// </summary>
    private Segment? TryExactRationalFit()
    {
        if (goal is not ToleranceGoal || !task.WeightsAreFree || task.Objective.Tolerance > LoosestToleranceToSketch)
            return null;

        var sketchGoal = new ToleranceGoal(task, SketchTolerance);
        Segment sketch = Start(sketchGoal, inherited: null);
        for (int round = 0; round < SketchRounds && workers.CanWork; round++)
        {
            sketch = Round(sketch, sketchGoal, EffortSchedule.AttemptsPerRound);
            sketch = check.Run(sketch, sketchGoal);
        }

        sketch = workers.Run(sketch, (start, descent) => descent.Minimize(start, SketchDescent));
        sketch = check.Run(sketch, goal);
        return check.MetTolerance ? sketch : null;
    }

    /// <summary>Explores for as long as the schedule allows, and then repairs until a result is acceptable.</summary>
    private Segment SearchInRounds(Segment curve)
    {
        var schedule = new EffortSchedule(effort, task.Objective.Goal, curve);
        long workAtLastCheck = workers.Work;
        while (workers.CanWork)
        {
            bool explores = schedule.WantsToExplore(curve.Count, workers.Work);
            if (!explores && (check.HasAcceptableResult || !schedule.MayRepair))
                break;

            Segment before = curve;
            curve = Round(curve, goal, explores ? schedule.Attempts : RepairAttempts());
            schedule.Record(explores, curve.Count - before.Count, UnscaledCost(before), UnscaledCost(curve));

            if (!explores || workers.Work - workAtLastCheck > WorkPerPointBetweenChecks * task.Data.Count)
            {
                curve = CheckBetweenRounds(curve);
                workAtLastCheck = workers.Work;
            }
        }

        return curve;
    }

    /// <summary>A tolerance goal repairs by adding knots. The others need a random move to stop straying.</summary>
    private int RepairAttempts() => check.LastWasSound || goal is ToleranceGoal ? 0 : 1;

    /// <summary>Cuts the curve, searches each segment, and joins the versions that the goal chooses.</summary>
    private Segment Round(Segment curve, Goal aim, int attempts)
    {
        int spansPerSegment = task.KnotsAreFree ? SpansPerCubicSegment * Math.Max(3, task.Degree) / 3 : int.MaxValue;
        bool seamMayMove = task.ParametersAreFree && task.KnotsAreFree;
        var segmentation = new Segmentation(curve, spansPerSegment, seamMayMove, workers.Random);

        // A lone segment is searched twice over, which gives a second core something to do.
        int searchesPerSegment = segmentation.Segments.Length == 1 && attempts > 1 ? 2 : 1;
        Segment[] starts = [.. segmentation.Segments.SelectMany(start => Enumerable.Repeat(start, searchesPerSegment))];
        SegmentVersions[] found = workers.RunEach(starts, (start, descent, random) =>
            aim.Explore(start, new SegmentMoves(descent, random, aim.Power), attempts)
        );

        SegmentVersions[][] foundBySegment = [.. found.Chunk(searchesPerSegment)];
        Segment[] chosen = aim.Choose(foundBySegment, curve, workers.Rules, workingSet.WithinGroupVariance);
        double cost = chosen.Sum(segment => segment.Score.Cost);
        return segmentation.Join(chosen) with { Score = SegmentScore.OfCost(cost) };
    }

    /// <summary>The checked curve, still carrying its cost so that the schedule can judge the next round.</summary>
    private Segment CheckBetweenRounds(Segment curve)
    {
        double cost = curve.Score.Cost;
        double oldScale = workers.Rules.DistanceScale;
        curve = check.Run(curve, goal);

        // A curve that would be a record but for points between the samples is mended at once: the check has just
        // made those points samples.
        for (int round = 0; round < MostRoundsToSaveRecord && WouldBeRecord(curve); round++)
        {
            curve = Round(curve, goal, attempts: 0);
            curve = check.Run(curve, goal);
        }

        double rescaledCost = cost * Portable.Pow(oldScale / workers.Rules.DistanceScale, goal.Power);
        return curve with { Score = SegmentScore.OfCost(rescaledCost) };
    }

    /// <summary>
    /// A curve that has just been checked, and is still smaller than any that passed, must have failed.
    /// </summary>
    private bool WouldBeRecord(Segment curve) => goal is ToleranceGoal && curve.Count < check.FewestWithinTolerance;

    private Segment Polish(Segment curve)
    {
        curve = check.Run(curve, goal);
        curve = workers.Run(curve, goal.Polish);
        return check.Run(curve, goal);
    }

    private double UnscaledCost(Segment curve) =>
        curve.Score.Cost * Portable.Pow(workers.Rules.DistanceScale, goal.Power);
}
