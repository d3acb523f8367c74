namespace Metaheur.Runner;

/// <summary>
/// What is large and what is small on one problem. Scores alone do not say: 1e-14 may be rounding or a poor result,
/// and 1000001 may be far from 1000000. So the scale comes from a fit's data, or else from where the runs began.
/// </summary>
/// <param name="Origin">The score from which sizes are measured.</param>
/// <param name="Floor">No smaller difference means anything, and a score this near the origin is exact.</param>
internal sealed record ScoreScale(double Origin, double Floor)
{
    /// <summary>COCO's final target: on a problem whose values are about 1, a smaller error counts as solved.</summary>
    public const double Solved = 1e-8;

    /// <summary>What rounding leaves of a value: some tens of units in a double's last place.</summary>
    private const double Rounding = 1e-14;

    /// <summary>
    /// Values sit on an offset if random points come within this share of the best. It is a judgement: on the built-in
    /// problems they are much further off.
    /// </summary>
    private const double OffsetSpread = 0.1;

    /// <summary>Points this near are the same minimum: rounding hides moves of about the root of its size.</summary>
    private const double SamePoint = 1e-6;

    /// <summary>A judgement: sorted first scores seldom jump by this factor, with so many below the jump.</summary>
    private const double Cliff = 10;

    private const int FewestBelowCliff = 2;

    /// <summary>With <see cref="MostSize"/>, it bounds a size where the distance from the origin misleads.</summary>
    private double LeastSize { get; init; }

    private double MostSize { get; init; } = double.PositiveInfinity;

    /// <param name="group">The problem.</param>
    /// <param name="runs">Each optimiser's runs on it.</param>
    /// <param name="points">The data of a fit; null for any other problem.</param>
    /// <param name="share">The share of a size that is negligible.</param>
    public static ScoreScale Of(ProblemGroup group, IGrouping<string, ScoredRun>[] runs, PointSet? points, double share)
    {
        if (points is not null)
            return OfFit(group, points, share);
        ScoredRun[] finished = [.. runs.SelectMany(own => own).Where(run => !run.HasFailed)];
        if (finished.Length == 0 || group.Problems[0].IsBbob)
            return new ScoreScale(0, Solved);
        return OfObjective(group.KnowsOptimum, finished);
    }

    /// <summary>What a share of this score is a share of.</summary>
    public double SizeOf(double score) => Math.Clamp(Math.Abs(score - Origin), LeastSize, MostSize);

    public bool IsExact(double score) => Floor > 0 && Math.Abs(score - Origin) <= Floor;

    /// <summary>Whether this score's ratio to another says how much better one is.</summary>
    public bool HasRatio(double score) => Origin == 0 && score > 0 && SizeOf(score) == score;

    private static ScoreScale OfFit(ProblemGroup group, PointSet points, double share)
    {
        if (group.Aim == FitGoal.Tolerance)
            return new ScoreScale(0, 0);
        if (group.Aim == FitGoal.Noise)
        {
            // Schwarz's criterion is 2n·ln(error) + ln(n)·freedoms, so its zero means nothing. A share of the error
            // moves it by that share of 2n, which must not hide a whole freedom.
            double size = Math.Min(2.0 * points.Count, Portable.Log(points.Count) / share);
            return new ScoreScale(0, 0) { LeastSize = size, MostSize = size };
        }

        // Of a function, only the values are fitted.
        Double4 Fitted(Point point) =>
            group.ValueAxis is { } axis ? Vector256.CreateScalar(point.Lanes[axis]) : point.Lanes;
        var frame = UnitFrame.Around([.. points.Select(Fitted)]);
        return new ScoreScale(0, (Solved * frame.Scale) + (Rounding * frame.Centre.Length()));
    }

    private static ScoreScale OfObjective(bool knowsOptimum, ScoredRun[] runs)
    {
        ScoredRun best = runs.MinBy(run => run.Score);
        double[][] firstScores =
        [
            .. runs.GroupBy(run => run.Record.Pairing, run => run.FirstScore)
                .Select(own => WithoutPenalties(own, best.Score)),
        ];
        double progress = firstScores.Max(Quantiles.Median) - best.Score;
        double rounding = Rounding * Math.Abs(best.Record.Score);

        // Methods that answer at once show nothing of the problem's range.
        if (!knowsOptimum && runs.All(run => run.FirstScore == run.Score))
            return new ScoreScale(0, rounding);

        // Large first values do not raise the floor, since they may only mean wide bounds.
        double range = knowsOptimum ? progress + Math.Abs(best.Score) : progress;
        double floor = Math.Max(Solved * Math.Min(1, range), rounding);
        floor = Math.Max(floor, RoundingAtMinimum(best, runs, range));

        // An optimum that a run has beaten was rounded, or only the best known.
        if (knowsOptimum)
            return new ScoreScale(best.Score < -floor ? best.Score : 0, floor);

        // From one given start, little progress may only mean that the start was good.
        bool startedAtRandom = firstScores.Any(own => own.Distinct().Count() > 1);
        if (startedAtRandom && progress < OffsetSpread * Math.Abs(best.Score))
            return new ScoreScale(best.Score, floor);

        // A score that fell to zero has a smaller size than its fall, and one on an offset a larger.
        return new ScoreScale(0, floor) { MostSize = progress };
    }

    /// <summary>
    /// In large units, rounding can be above <see cref="Solved"/>. It shows as runs that end at the best run's point,
    /// with scores that are nothing beside the problem's range.
    /// </summary>
    private static double RoundingAtMinimum(ScoredRun best, ScoredRun[] runs, double range)
    {
        static bool AreNear(double a, double b) => Math.Abs(a - b) <= SamePoint * Math.Max(1, Math.Abs(a));

        double[] sizes =
        [
            .. runs.Where(run => Math.Abs(run.Score) <= Rounding * range)
                .Where(run => run.Record.X.Zip(best.Record.X, AreNear).All(isNear => isNear))
                .Select(run => Math.Abs(run.Score)),
        ];

        // Scores that agree in their leading digits are a value of the problem, and not rounding.
        return sizes.Length > 0 && sizes.Min() < sizes.Max() / 2 ? sizes.Max() : 0;
    }

    /// <summary>
    /// First scores without those beyond a cliff. They are a penalty for unusable points, and say nothing of the scale.
    /// </summary>
    private static double[] WithoutPenalties(IEnumerable<double> firstScores, double best)
    {
        double[] ascending = [.. firstScores.Order()];
        for (int count = FewestBelowCliff; count < ascending.Length; count++)
        {
            double below = ascending[count - 1] - best;
            if (below > 0 && ascending[count] - best > Cliff * below)
                return ascending[..count];
        }
        return ascending;
    }
}
