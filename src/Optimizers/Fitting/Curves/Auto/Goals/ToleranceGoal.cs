namespace Metaheur.Optimizers;

/// <summary>
/// The fewest control points with every point within a distance. Each segment can tell by itself whether it is good
/// enough, so each is first brought within the tolerance, then rid of its loops, and then loses as many knots as it
/// can. The numbers are empirical.
/// </summary>
internal sealed class ToleranceGoal(CurveTask task, double distance) : Goal(task)
{
    /// <summary>
    /// A little is kept in hand for the points between the samples, and for rounding in the data's units.
    /// </summary>
    private const double UsedShareOfTolerance = 0.998;

    /// <summary>
    /// An impossible tolerance is replaced by this many times the least error that any curve can have.
    /// </summary>
    private const double MarginOverAttainable = 1.02;

    /// <summary>A curve well within the tolerance may stray only by this many times its own error.</summary>
    private const double AllowanceInErrors = 1.8;

    /// <summary>One refinement splits the spans whose error is over this share of the worst.</summary>
    private const double SplitShareOfWorst = 0.3;

    /// <summary>A sample beside a cut that is too far off is reweighted to a squared distance of 1 over this.</summary>
    private const double MarginBesideCut = 1.1;

    /// <summary>The tries at growing a segment in one round.</summary>
    private const int MostRepairs = 12;

    /// <summary>A segment with this many spans for each sample does not lack knots.</summary>
    private const int MostSpansPerSample = 3;

    /// <summary>An inserted knot that does not take the cost below this share of itself suggests a tangle.</summary>
    private const double HelpfulInsertionRatio = 0.7;

    /// <summary>Restarts during a repair add from one knot to this many, in turn.</summary>
    private const int MostKnotsPerRestart = 3;

    /// <summary>The restarts tried on loops in one round. The first adds no knot, and each later one another.</summary>
    private const int MostLoopRestarts = 5;

    private readonly double tolerance = Math.Max(
        UsedShareOfTolerance * distance,
        MarginOverAttainable * task.AttainableError
    );

    public override double Power => PowerForMaxDistance;

    /// <summary>How many tolerances the initial fit may be off. Moving the knots will later do the rest.</summary>
    private double InitialLooseness { get; init; } = 2.5;

    private bool FillsGaps { get; init; }

    /// <summary>A goal whose initial fit already meets the tolerance, by linear fits and added knots alone.</summary>
    public static ToleranceGoal StartingWithin(CurveTask task) =>
        new(task, task.Objective.Tolerance) { InitialLooseness = 0.9, FillsGaps = true };

    public override Segment ForInitialFit(Segment curve) => FillsGaps ? GapFiller.Fill(curve, tolerance) : curve;

    public override double DistanceScale(double rmsError, double maxError) => tolerance;

    public override double ErrorAllowance(double maxError) =>
        Task.Options.Polyline ? tolerance : Math.Clamp(AllowanceInErrors * maxError, 0, tolerance);

    /// <summary>Any coarser polygon could lack a bend that the tolerance needs.</summary>
    public override (double Detail, double Error) BendScales(double rmsError, double maxError) =>
        (tolerance, tolerance);

    public override (IEnumerable<int> Spans, int Most) SpansToSplit(SpanErrors errors, double withinGroupVariance)
    {
        double[] distances = errors.MaxDistances;
        double limit = InitialLooseness * tolerance;
        IEnumerable<int> tooFar = Enumerable.Range(0, distances.Length).Where(span => distances[span] > limit);

        // A bad span spoils its neighbours, so only the worst are split at once.
        double threshold = Math.Max(limit, SplitShareOfWorst * distances.Max());
        int worstSpans = distances.Count(error => error > threshold);

        // With more control points than the points determine, least squares swings wide between them.
        int room = FillsGaps ? int.MaxValue : Math.Max(0, Task.LargestCount - errors.Curve.Count);
        return (tooFar.OrderByDescending(span => distances[span]), Math.Min(worstSpans, room));
    }

    public override SegmentVersions Explore(Segment segment, SegmentMoves moves, int attempts)
    {
        segment = ExcuseSamplesBesideCuts(segment, moves.Descent);
        Candidate candidate = MeetTolerance(segment, moves);
        candidate = RemoveLoops(candidate, moves);
        candidate = RemoveKnots(candidate, moves, attempts);

        // Costs can be compared only at one power, which is that of the search.
        SegmentScore score = candidate.Result.Score with { Cost = candidate.Minimum.Score.Cost };
        return new SegmentVersions(candidate.Result with { Score = score });
    }

    public override Segment[] Choose(
        SegmentVersions[][] foundBySegment,
        Segment curve,
        SegmentRules rules,
        double withinGroupVariance
    ) => Array.ConvertAll(foundBySegment, searches => searches.MinBy(found => Rank(found.Best))!.Best);

    /// <summary>Only the count of control points matters, and no descent changes that.</summary>
    public override Segment Polish(Segment curve, SegmentDescent descent) => curve;

    private static (bool MissesTolerance, int Loops, int Count, double Cost) Rank(Segment segment) =>
        (!segment.Score.MeetsTolerance, segment.Score.Loops, segment.Count, segment.Score.Cost);

    /// <summary>
    /// What is too far off beside a cut cannot be mended by this segment, so it need only get no worse.
    /// </summary>
    private Segment ExcuseSamplesBesideCuts(Segment segment, SegmentDescent descent)
    {
        segment = descent.Measure(segment, Power);
        if (segment.Score.MeetsTolerance)
            return segment;

        ReadOnlySpan<Residual> residuals = descent.Evaluator.Residuals;
        Sample[] samples = [.. segment.Samples];
        for (int i = 0; i < samples.Length; i++)
        {
            int nextSpan = residuals[Math.Min(i + 1, samples.Length - 1)].Span;
            if (segment.IsBesideStartCut(residuals[i].Span) || segment.IsBesideEndCut(nextSpan))
                samples[i] = Excuse(samples[i], residuals[i].WeightedSquare, descent.Evaluator.Strays[i]);
        }

        ReadOnlySpan<BendPenalty> bends = descent.Evaluator.BendPenalties;
        var excuses = (ExcuseForBends(bends, segment.IsBesideStartCut), ExcuseForBends(bends, segment.IsBesideEndCut));
        return descent.Measure(segment with { Samples = samples, Excuses = excuses }, Power);
    }

    private static double ExcuseForBends(ReadOnlySpan<BendPenalty> penalties, Func<int, bool> isBesideCut)
    {
        double excuse = 1;
        foreach (BendPenalty penalty in penalties)
        {
            if (penalty.Fault != BendFault.Sliver && penalty.Ratio > 1 && isBesideCut(penalty.Span))
                excuse = Math.Max(excuse, MarginBesideCut * penalty.Ratio);
        }
        return excuse;
    }

    private Sample Excuse(Sample sample, double weightedSquare, double stray)
    {
        if (weightedSquare > 1)
            sample = sample with { Weight = sample.Weight / (MarginBesideCut * weightedSquare) };

        // Any factor over 1 would do for a small excess; this one also covers a large one.
        if (stray > 1)
            sample = sample with { AllowedBulge = (sample.AllowedBulge + tolerance) * (1 + stray), Turning = 0 };
        return sample;
    }

    /// <summary>Descends, and adds knots if that is not enough. A segment that met the tolerance still does.</summary>
    private Candidate MeetTolerance(Segment segment, SegmentMoves moves)
    {
        bool metTolerance = segment.Score.MeetsTolerance;
        Segment minimum = moves.DescendWithoutNewLoops(segment);
        Segment? result = Tighten(minimum, moves, mostLoops: metTolerance ? segment.Score.Loops : int.MaxValue);
        if (result is null && metTolerance)
            result = segment;
        if (result is null)
        {
            minimum = AddKnots(minimum, moves);
            result = minimum;
        }

        // Adding knots may have left it scored at a higher power.
        if (result.Count == minimum.Count && minimum.Score.MeetsTolerance)
            minimum = moves.Descent.Measure(minimum, Power);
        return new Candidate(minimum, result);
    }

    /// <summary>Adds knots until the segment meets the tolerance, or has grown enough for one round.</summary>
    private Segment AddKnots(Segment segment, SegmentMoves moves)
    {
        for (int repair = 0; repair < MostRepairs; repair++)
        {
            if (segment.Spans >= MostSpansPerSample * segment.Samples.Length || !moves.Descent.CanSolve)
                break;

            segment = moves.Descent.Measure(segment, Power);
            Segment? larger = GrowAtWorst(segment, moves, knotsIfRestarted: 1 + (repair % MostKnotsPerRestart));
            if (larger is null)
                break;
            if (larger.Score.Cost < segment.Score.Cost)
            {
                segment = larger;
                if (Tighten(segment, moves, mostLoops: int.MaxValue) is { } tightened)
                    return tightened;
            }
        }

        return segment;
    }

    /// <summary>
    /// Inserts a knot where the segment is worst. If that helps little, it also tries a restart there.
    /// </summary>
    private static Segment? GrowAtWorst(Segment segment, SegmentMoves moves, int knotsIfRestarted)
    {
        Segment? inserted = moves.InsertKnotAtWorst(segment);
        if (inserted is not null && inserted.Score.Cost < HelpfulInsertionRatio * segment.Score.Cost)
            return inserted;

        Segment? restarted = moves.RestartAround(segment, segment.Score.WorstAt, knotsIfRestarted);
        if (restarted is null || (inserted is not null && inserted.Score.Cost < restarted.Score.Cost))
            return inserted;
        return restarted;
    }

    private Candidate RemoveLoops(Candidate candidate, SegmentMoves moves)
    {
        for (int addedKnots = 0; addedKnots < MostLoopRestarts; addedKnots++)
        {
            SegmentScore score = candidate.Result.Score;
            if (!score.MeetsTolerance || score.Loops == 0)
                break;

            Segment? restarted = moves.RestartAround(candidate.Result, score.LoopAt, addedKnots);
            candidate = TryCandidate(restarted, moves, mostLoops: score.Loops - 1) ?? candidate;
        }

        return candidate;
    }

    /// <summary>
    /// Removes knots for as long as the tolerance holds. After a failure it looks for a better minimum of the same
    /// size, from which a removal may succeed. Only failures count as attempts.
    /// </summary>
    private Candidate RemoveKnots(Candidate candidate, SegmentMoves moves, int attempts)
    {
        int failures = 0;
        while (failures < attempts && candidate.Result.Score.MeetsTolerance && moves.Descent.CanSolve)
        {
            int mostLoops = candidate.Result.Score.Loops;
            Segment? smaller = moves.RemoveKnot(candidate.Minimum);
            if (TryCandidate(smaller, moves, mostLoops) is { } reduced)
            {
                candidate = reduced;
                continue;
            }

            failures++;
            if (failures < attempts)
            {
                Segment? better = moves.TryImprove(candidate.Minimum, smaller);
                candidate = TryCandidate(better, moves, mostLoops) ?? candidate;
            }
        }

        return candidate;
    }

    private Candidate? TryCandidate(Segment? minimum, SegmentMoves moves, int mostLoops) =>
        minimum is not null && Tighten(minimum, moves, mostLoops) is { } result ? new Candidate(minimum, result) : null;

    /// <summary>The segment brought within the tolerance on the knots it has, or null.</summary>
    private Segment? Tighten(Segment minimum, SegmentMoves moves, int mostLoops)
    {
        Segment? tightened = Minimax.TryMeetTolerance(minimum, moves.Descent, Power);
        return tightened is not null && tightened.Score.Loops <= mostLoops ? tightened : null;
    }

    /// <summary>The state of the search of one segment.</summary>
    /// <param name="Minimum">A local minimum at the search's power, from which the moves go on.</param>
    /// <param name="Result">What is handed back: as a rule that minimum, tightened to meet the tolerance.</param>
    private readonly record struct Candidate(Segment Minimum, Segment Result);
}
