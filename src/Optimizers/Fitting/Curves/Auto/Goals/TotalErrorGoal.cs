namespace Metaheur.Optimizers;

/// <summary>
/// The goals that depend on the error of the whole curve: a given size, a tolerance on the RMS, or a size from the
/// noise. No segment can tell how many knots it should have. So each reports its best version at its size, with one
/// knot fewer and with one more, and a <see cref="KnotAllocation"/> decides. The numbers are empirical.
/// </summary>
internal sealed class TotalErrorGoal(CurveTask task, int reservedControlPoints = 0) : Goal(task)
{
    /// <summary>Keeps an exact fit from dividing by zero.</summary>
    private const double SmallestDistanceScale = 1e-15;

    /// <summary>One refinement of the initial fit splits one span, and one more for each so many.</summary>
    private const int SpansPerExtraSplit = 6;

    /// <summary>For a size from the noise, refinement goes past the best size by this factor and this count.</summary>
    private const double OvershootFactor = 1.3;
    private const int OvershootCount = 6;

    /// <summary>It stops at once below this error, which is little more than rounding.</summary>
    private const double NegligibleError = 3 * FitObjective.NoiseFloor;

    /// <summary>Pruning ends after this many failed removals in a row.</summary>
    private const int MostPruningFailures = 3;

    /// <summary>The samples only estimate the error of all the points, so a little is kept in hand.</summary>
    private const double ErrorMargin = 1.001;

    /// <summary>Noise seldom moves a point by more than this many times its RMS.</summary>
    private const double NoiseInRms = 4;

    private const double DetailInErrors = 0.25;

    private const int PolishSteps = 300;
    private const double PolishLeastGain = 1e-8;

    /// <summary>The least value of the objective among the refinements of the initial fit, and its size.</summary>
    private (double Value, int Count) bestInitialFit = (double.PositiveInfinity, 0);

    public override double Power => MeasuresMaxDistance ? PowerForMaxDistance : Task.Objective.Power;

    /// <summary>The given size, less what is kept for moving a loop's start.</summary>
    private int WantedSize => Task.Options.ControlPoints!.Value - reservedControlPoints;

    private bool MeasuresMaxDistance => Task.Objective.Measure == ErrorMeasure.Max;

    public override double DistanceScale(double rmsError, double maxError) =>
        Math.Max(Power > 2 ? maxError : rmsError, SmallestDistanceScale);

    public override double ErrorAllowance(double maxError) => Math.Max(maxError, SegmentRules.SmallestAllowance);

    /// <summary>
    /// The polygon is finer than the error, or a feature that the curve has missed would stay hidden. But it is coarse
    /// enough that noise, where there clearly is some, makes no vertex.
    /// </summary>
    public override (double Detail, double Error) BendScales(double rmsError, double maxError)
    {
        double error = Math.Max(Math.Min(maxError, NoiseInRms * rmsError), Task.Data.Resolution);
        double noise = Math.Min(error, NoiseInRms * (Task.Data.Noise?.Deviation ?? 0));
        return (Math.Max(DetailInErrors * error, 2 * noise), error);
    }

    public override (IEnumerable<int> Spans, int Most) SpansToSplit(SpanErrors errors, double withinGroupVariance)
    {
        Segment curve = errors.Curve;
        double[] squares = errors.SumsOfSquares;
        double rmsError = Math.Sqrt((squares.Sum() / Task.Data.Count) + withinGroupVariance);
        double value = Task.ValueOf(rmsError, curve.Spline);
        if (value < bestInitialFit.Value)
            bestInitialFit = (value, curve.Count);

        int room = InitialSizeLimit(curve.Count, rmsError) - curve.Count;
        int most = Math.Min(room, 1 + (curve.Spans / SpansPerExtraSplit));
        return (Enumerable.Range(0, squares.Length).OrderByDescending(span => squares[span]), most);
    }

    public override SegmentVersions Explore(Segment segment, SegmentMoves moves, int attempts)
    {
        Segment best = moves.DescendWithoutNewLoops(segment);
        if (Task.Objective.Goal == FitGoal.Noise && attempts > 0)
            best = Prune(best, moves);

        Segment? bestSmaller = null;
        for (int attempt = 0; attempt < attempts && moves.Descent.CanSolve; attempt++)
        {
            Segment? smaller = moves.RemoveKnot(best);
            bestSmaller = Better(bestSmaller, smaller);
            best = moves.TryImprove(best, smaller) ?? best;
        }

        // A whole curve of a given size has no other segment to trade knots with.
        if (segment.IsWholeCurve && Task.Objective.Goal == FitGoal.Size)
            return new SegmentVersions(best);
        return new SegmentVersions(best, bestSmaller, moves.InsertKnotAtWorst(best));
    }

    public override Segment[] Choose(
        SegmentVersions[][] foundBySegment,
        Segment curve,
        SegmentRules rules,
        double withinGroupVariance
    )
    {
        SegmentVersions[] versions = Array.ConvertAll(foundBySegment, searches => searches.Aggregate(Merge));
        return new KnotAllocation(versions, Task.LargestCount, Objective).Choose();

        // The task's objective, as estimated for a curve of this cost and size.
        double Objective(double cost, int count)
        {
            if (Task.Objective.Goal == FitGoal.Size)
                return Math.Abs(count - WantedSize);

            double sampleError = rules.DistanceScale * Portable.Pow(Math.Max(cost, 0) / Task.Data.Count, 1 / Power);
            double error = ErrorMargin * Math.Sqrt((sampleError * sampleError) + withinGroupVariance);
            return Task.ValueOf(error, count, curve.Spline.Periodic, Task.WeightsAreFree);
        }
    }

    public override Segment Polish(Segment curve, SegmentDescent descent) =>
        MeasuresMaxDistance
            ? Minimax.Approach(curve, descent, Power)
            : descent.Minimize(curve, new DescentPlan(Power, PolishSteps, PolishLeastGain) { RefusesNewLoops = true });

    /// <summary>The size to which the initial fit may grow, given its present size and error.</summary>
    private int InitialSizeLimit(int count, double rmsError)
    {
        if (Task.Objective.Goal == FitGoal.Size)
            return WantedSize;
        if (Task.Objective.Goal == FitGoal.Tolerance)
            return rmsError > Task.Objective.Tolerance ? Task.LargestCount : count;
        if (rmsError < NegligibleError)
            return count;

        int pastTheBest = (int)(OvershootFactor * bestInitialFit.Count) + OvershootCount;
        int shortOfInterpolating = (Task.LargestCount * 2 / 3) + 1;
        return Math.Min(pastTheBest, shortOfInterpolating);
    }

    /// <summary>
    /// Removes the knots that clearly fail Schwarz's criterion. That charges about ln(n) mean squares for each freedom,
    /// and a knot goes here if it is not worth half of it.
    /// </summary>
    private Segment Prune(Segment segment, SegmentMoves moves)
    {
        double pricePerKnot = 0.5 * Portable.Log(Task.Data.Count) * Task.Data.Dimension;
        int failures = 0;
        while (failures < MostPruningFailures)
        {
            SegmentScore toBeat = segment.Score with { Cost = segment.Score.Cost + pricePerKnot };
            Segment? smaller = moves.RemoveKnot(segment, toBeat.Cost);
            if (smaller is not null && smaller.Score.Cost < toBeat.Cost && smaller.Score.Beats(toBeat))
            {
                segment = smaller;
                failures = 0;
            }
            else
            {
                failures++;
            }
        }

        return segment;
    }

    /// <summary>The best of two searches of one segment. If they pruned it differently, the smaller wins.</summary>
    private static SegmentVersions Merge(SegmentVersions a, SegmentVersions b)
    {
        if (a.Best.Count != b.Best.Count)
            return a.Best.Count < b.Best.Count ? a : b;
        return new SegmentVersions(Better(a.Best, b.Best)!, Better(a.Smaller, b.Smaller), Better(a.Larger, b.Larger));
    }

    private static Segment? Better(Segment? a, Segment? b)
    {
        if (a is null || b is null)
            return a ?? b;
        return b.Score.Beats(a.Score) ? b : a;
    }
}
