using System.Runtime.CompilerServices;

namespace Metaheur.Optimizers;

/// <summary>
/// Scores a segment both ways: from each sample to the curve, and from the curve between two samples back to their
/// chord. Without the second, a curve can meet every point and leave the data in between. It also charges for
/// bends that the data lacks, which no distance sees. It keeps the curve and the residuals of its last measurement,
/// from which <see cref="SegmentEquations"/> are built.
/// </summary>
internal sealed class SegmentEvaluator
{
    /// <summary>
    /// Straying starts to cost at this share of what is allowed, so a descent feels it coming. Empirical.
    /// </summary>
    private const double PenaltyOnset = 0.75;

    /// <summary>
    /// A descent does not probe a gap that can bulge by only this share of what is allowed. Empirical.
    /// </summary>
    private const double PlainShare = 0.5;

    /// <summary>Under least squares a penalty counts as the samples of this many spans. Empirical.</summary>
    private const double SpansOutweighedByPenalty = 4;

    /// <summary>Room for this many penalties a control point is reserved, which is nearly always enough.</summary>
    private const int PenaltiesPerControlPoint = 4;

    /// <summary>For <see cref="PiecewiseCurve"/>'s search for a closest point. Empirical.</summary>
    private const double ProjectionAccuracy = 1e-5;

    private readonly LoopFinder loopFinder = new();
    private readonly BendInspector bendInspector;
    private Residual[] residuals = [];
    private int sampleCount;
    private int residualCount;
    private double[] strays = [];

    public SegmentEvaluator(int degree)
    {
        Curve = new PiecewiseCurve(degree);
        bendInspector = new BendInspector(Curve, degree);
    }

    public PiecewiseCurve Curve { get; }

    public ReadOnlySpan<BendPenalty> BendPenalties => bendInspector.Penalties;

    /// <summary>What multiplies the square of a penalty's excess.</summary>
    public double PenaltyWeight { get; private set; }

    /// <summary>One for each sample, in order, and then the penalties for straying.</summary>
    public ReadOnlySpan<Residual> Residuals => residuals.AsSpan(0, residualCount);

    /// <summary>For each sample, the <see cref="SegmentScore.Stray"/> on the way to the next.</summary>
    public ReadOnlySpan<double> Strays => strays.AsSpan(0, sampleCount);

    /// <summary>
    /// The samples' distances without their weights, which say how much a miss costs and not how large it is. It is by
    /// these that a curve may stray and bend.
    /// </summary>
    public (double Rms, double Max) PlainErrors()
    {
        double squares = 0;
        double largest = 0;
        foreach (ref readonly Residual residual in Residuals[..sampleCount])
        {
            double square = residual.Weight > 0 ? residual.Offset.SquaredLength() : 0;
            squares += square;
            largest = Math.Max(largest, square);
        }
        return (Math.Sqrt(squares / sampleCount), Math.Sqrt(largest));
    }

    /// <summary>The stray of a curve that leaves a chord by so many times what is allowed.</summary>
    public static double StrayAt(double timesAllowed) => (timesAllowed - PenaltyOnset) / (1 - PenaltyOnset);

    /// <summary>The segment with its score, and with its samples at their closest points if the rules say so.</summary>
    public Segment Measure(Segment segment, SegmentRules rules, double power) =>
        Measure(segment, rules, power, rules.ProjectsSamples);

    /// <summary>For linear least squares: the samples stay at their parameters, and soundness is ignored.</summary>
    public Segment MeasureInPlace(Segment segment, SegmentRules rules) =>
        Measure(segment, rules with { ErrorAllowance = double.MaxValue, Bends = null }, power: 2, project: false);

    public Segment Measure(Segment segment, SegmentRules rules, double power, bool project)
    {
        Curve.Load(segment.Spline);
        int count = segment.Samples.Length;
        Vectors.Reserve(ref residuals, count + Math.Min(count, PenaltiesPerControlPoint * segment.Count));

        double[] parameters = project ? new double[count] : segment.Parameters;
        var (score, totalWeight) = MeasureSamples(segment, rules, power, project, parameters);

        // Under least squares one penalty must outweigh the many samples that it competes with.
        PenaltyWeight = power <= 2 ? SpansOutweighedByPenalty * totalWeight / segment.Spans : 1;
        score = PenalizeStraying(segment.Samples, rules, power, score);
        bendInspector.Inspect(segment, parameters, rules);
        foreach (BendPenalty penalty in BendPenalties)
            score = Penalized(
                score,
                penalty.Excess,
                penalty.Parameter,
                power,
                isLimit: penalty.Fault != BendFault.Sliver
            );
        return segment with { Parameters = parameters, Score = score };
    }

    /// <summary>
    /// The segment that was just measured, with its loops counted if it is plane. No residual can undo a loop, so they
    /// add no cost.
    /// </summary>
    public Segment CountLoops(Segment measured, SegmentRules rules)
    {
        if (rules.Dimension != 2)
            return measured;

        var (count, at) = loopFinder.Find(Curve, measured, rules.ErrorAllowance);
        return count == 0 ? measured : measured with { Score = measured.Score with { Loops = count, LoopAt = at } };
    }

    /// <summary>
    /// The part of an offset that counts when a size is chosen. Misses along the curve are errors of the parameters,
    /// which must not pass for detail.
    /// </summary>
    public Double4 SignificantOffset(in Residual residual, CurveTask task)
    {
        Double4 tangent = task is { MeasuresClosest: true, Objective.Goal: not FitGoal.Size }
            ? Curve.JetAt(residual.Span, residual.Parameter).Velocity.Direction()
            : Double4.Zero;
        return residual.Offset - (tangent * tangent.Dot(residual.Offset));
    }

    /// <summary>Writes each sample's residual, and if they are projected, its new parameter.</summary>
    private (SegmentScore Score, double TotalWeight) MeasureSamples(
        Segment segment,
        SegmentRules rules,
        double power,
        bool project,
        double[] projected
    )
    {
        Sample[] samples = segment.Samples;
        double perSquaredScale = 1 / (rules.DistanceScale * rules.DistanceScale);
        double cost = 0;
        double totalWeight = 0;
        double largestSquare = 0;
        double worstAt = segment.Spline.Start;
        int span = 0;
        int nextCorner = -1;
        for (int i = 0; i < samples.Length; i++)
        {
            ref readonly Sample sample = ref samples[i];
            Foot foot;
            if (project && !sample.IsPinned)
            {
                if (nextCorner < i)
                    nextCorner = Curve.Periodic ? samples.Length : NextCorner(samples, i);
                double limit = nextCorner < samples.Length ? segment.Parameters[nextCorner] : double.MaxValue;
                foot = Curve.Descend(sample.Point, segment.Parameters[i], span, accuracy: ProjectionAccuracy);
                foot = KeepInOrder(foot, sample.Point, i, rules.ErrorAllowance, limit);
            }
            else
            {
                foot = HeldAt(segment.Parameters[i], span, sample.Point);
            }

            span = foot.Span;
            if (project)
                projected[i] = foot.Parameter;
            double weight = sample.Weight * perSquaredScale;
            residuals[i] = new Residual(
                span,
                foot.Parameter,
                foot.Offset,
                foot.Velocity,
                weight,
                IsStrayPenalty: false
            );

            double square = weight * foot.Offset.SquaredLength();
            cost += square * PowerNorm.Emphasis(square, power);
            totalWeight += sample.Weight;
            if (square > largestSquare)
            {
                largestSquare = square;
                worstAt = foot.Parameter;
            }
        }

        sampleCount = samples.Length;
        residualCount = samples.Length;
        return (new SegmentScore(cost, Math.Sqrt(largestSquare), Stray: 0, worstAt), totalWeight);
    }

    /// <summary>The index of the next corner or end that is the segment's own, or the count of samples.</summary>
    private static int NextCorner(Sample[] samples, int from)
    {
        int index = from;
        while (index < samples.Length && samples[index] is not { IsPinned: true, Weight: > 0 })
            index++;
        return index;
    }

    /// <summary>
    /// A sample may not pass the next corner, or fall behind the one before by more than the error explains. Otherwise
    /// both sides of a narrow spur could be served by one pass of the curve, a trap that no descent leaves.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Foot KeepInOrder(Foot foot, Double4 point, int index, double allowance, double nextCorner)
    {
        if (foot.Parameter > nextCorner)
            return HeldAt(nextCorner, foot.Span, point);
        if (index == 0)
            return foot;

        double previous = residuals[index - 1].Parameter;
        double step = foot.Parameter - previous;
        if (Curve.Periodic)
            step -= Seam.PeriodsIn(step);
        if (step >= 0)
            return foot;

        double leeway = Math.Min(allowance / foot.Velocity.Length(), 0.5 * Curve.Width(foot.Span));
        return -step <= leeway ? foot : HeldAt(Curve.Confine(previous - leeway), foot.Span, point);
    }

    /// <summary>A foot that cannot slide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Foot HeldAt(double u, int nearSpan, Double4 point)
    {
        int span = Curve.SpanOf(u, nearSpan);
        return new Foot(u, span, point - Curve.PointAt(span, u), Double4.Zero);
    }

    /// <summary>Adds a residual for each gap between samples in which the curve nears its limit.</summary>
    private SegmentScore PenalizeStraying(Sample[] samples, SegmentRules rules, double power, SegmentScore score)
    {
        Vectors.Reserve(ref strays, samples.Length).Clear();
        int gaps = Curve.Periodic ? samples.Length : samples.Length - 1;
        for (int i = 0; i < gaps; i++)
        {
            int next = i + 1 < samples.Length ? i + 1 : 0;
            var gap = new SampleGap(Curve, in samples[i], in residuals[i], in samples[next], in residuals[next]);
            double least = gap.LeastBulge + rules.ErrorAllowance;
            if (!rules.IsFullCheck && gap.IsPlainlyDirect(PlainShare * least))
                continue;

            ChordDeviation farthest = rules.IsFullCheck ? gap.ProveFarthest(least) : gap.FindFarthest(least);
            double allowed = gap.AllowedBulgeAt(farthest) + rules.ErrorAllowance;
            double distance = farthest.Offset.Length();
            double penaltyZone = (1 - PenaltyOnset) * allowed;
            double stray = (distance - (PenaltyOnset * allowed)) / penaltyZone;
            if (stray <= 0)
                continue;

            strays[i] = stray;
            Double4 backToOnset = farthest.Offset * (stray * penaltyZone / distance);
            AddPenalty(farthest with { Offset = backToOnset }, PenaltyWeight / (penaltyZone * penaltyZone));
            score = Penalized(score, stray, farthest.Parameter, power, isLimit: true);
        }

        return score;
    }

    /// <summary>A score with one more penalty, whose excess decides soundness if it is that of a limit.</summary>
    private SegmentScore Penalized(SegmentScore score, double excess, double u, double power, bool isLimit)
    {
        double square = PenaltyWeight * excess * excess;
        double cost = score.Cost + (square * PowerNorm.Emphasis(square, power));
        if (!isLimit)
            return score with { Cost = cost };
        bool isWorstPlace = excess > Math.Max(score.MaxDistance, score.Stray);
        return new SegmentScore(
            cost,
            score.MaxDistance,
            Math.Max(score.Stray, excess),
            isWorstPlace ? u : score.WorstAt
        );
    }

    private void AddPenalty(ChordDeviation at, double weight)
    {
        if (residualCount == residuals.Length)
            Array.Resize(ref residuals, residualCount + 1 + (residualCount / 2));
        residuals[residualCount] = new Residual(
            at.Span,
            at.Parameter,
            at.Offset,
            Double4.Zero,
            weight,
            IsStrayPenalty: true
        );
        residualCount++;
    }
}
