namespace Metaheur.Optimizers;

/// <summary>
/// Chooses the few samples that stand for all the points during a search, so that its cost follows the curve's
/// complexity and not the data's density. The points of each span are divided into small groups.
/// <list type="bullet">
/// <item>
/// For a plain RMS, a group gives one sample: its mean offset, applied to the curve so that the bend adds no bias.
/// </item>
/// <item>For any other measure, it gives its worst point, and those that have ever broken the tolerance.</item>
/// </list>
/// <see cref="SelectSamples"/> and <see cref="MeanSquare"/> read the last measurement of all the points.
/// </summary>
internal sealed class WorkingSet
{
    /// <summary>The groups wanted in a span, and in the whole curve at least, for worst points. Empirical.</summary>
    private static readonly (int PerSpan, int InAll) GroupsForWorstPoints = (20, 300);

    /// <summary>The same for means.</summary>
    private static readonly (int PerSpan, int InAll) GroupsForMeans = (40, 900);

    /// <summary>A feature of the outline is larger than each of these three. Empirical.</summary>
    private const double SmallestFeature = 3e-4;
    private const double SmallestFeatureInTolerances = 2;
    private const double SmallestFeatureInNoiseDeviations = 8;

    /// <summary>
    /// A curve that is off by this many tolerances says little about which points are hard. Empirical.
    /// </summary>
    private const double WorstErrorToLearnFrom = 1.5;

    private readonly Outline outline;
    private readonly CurveTask task;
    private readonly SegmentEvaluator evaluator;

    /// <summary>The points that have broken the tolerance, which stay samples from then on.</summary>
    private readonly HashSet<int> violators = [];

    /// <summary>The points that always form a group by themselves.</summary>
    private readonly bool[] isKeyPoint;
    private BendLimits? bends;

    public WorkingSet(Outline outline, CurveTask task)
    {
        this.outline = outline;
        this.task = task;
        evaluator = new SegmentEvaluator(task.Degree);
        isKeyPoint = FindKeyPoints(outline.Samples, task);
    }

    /// <summary>The part of the mean square that the last <see cref="SelectSamples"/> averaged away.</summary>
    public double WithinGroupVariance { get; private set; }

    /// <summary>Of the scaled distances of all the points, without the penalty for straying.</summary>
    public double MeanSquare => Enumerable.Range(0, PointCount).Average(WeightedSquare);

    /// <inheritdoc cref="SegmentEvaluator.PlainErrors"/>
    public (double Rms, double Max) PlainErrors => evaluator.PlainErrors();

    private int PointCount => outline.Samples.Length;

    private bool TakesMeans => task.Objective.IsPlainRms;

    /// <summary>The curve with all the points as its samples, measured, and its soundness proved.</summary>
    public Segment MeasureAll(Segment curve, SegmentRules rules)
    {
        double[] parameters = rules.ProjectsSamples ? InterpolateParameters(curve) : outline.InitialParameters;
        var whole = new Segment(curve.Spline, outline.Samples, parameters);
        Segment measured = evaluator.Measure(whole, rules with { IsFullCheck = true }, power: 2);
        return evaluator.CountLoops(measured, rules);
    }

    /// <summary>The same for a curve that is still too poor to project the points onto.</summary>
    public Segment MeasureAllAtInitialParameters(Spline spline, SegmentRules rules)
    {
        var whole = new Segment(spline, outline.Samples, outline.InitialParameters);
        return evaluator.MeasureInPlace(whole, rules);
    }

    /// <summary>The vertices of these limits become samples, since they carry them to the curve.</summary>
    public void Follow(BendLimits limits) => bends = limits;

    /// <summary>The curve that has just been measured on all the points, with only the working samples.</summary>
    /// <param name="measured">What the measurement returned.</param>
    /// <param name="remembersViolators">Whether the distance scale is a tolerance, which points can break.</param>
    public Segment SelectSamples(Segment measured, bool remembersViolators)
    {
        if (TakesMeans)
            MakeKeyPointsWhereCurveStrays();

        int[] groupSizes = GroupSizesBySpan(measured);
        List<(Sample Sample, double Parameter)> chosen = [];
        WithinGroupVariance = 0;
        int first = 0;
        while (first < PointCount)
        {
            int end = EndOfGroup(first, groupSizes);
            if (TakesMeans && end - first > 1)
                AddMean(first, end, chosen);
            else
                AddWorstPoints(measured, first, end, remembersViolators, chosen);
            first = end;
        }

        Sample[] samples = [.. chosen.Select(item => item.Sample)];
        AssignBulges(samples);
        return new Segment(measured.Spline, samples, [.. chosen.Select(item => item.Parameter)]);
    }

    /// <summary>The ends, the corners and the features, without which noise could hide the tip of a spur.</summary>
    private static bool[] FindKeyPoints(Sample[] samples, CurveTask task)
    {
        double uncertainty = Math.Max(
            SmallestFeatureInTolerances * task.Objective.Tolerance,
            SmallestFeatureInNoiseDeviations * task.Data.NoiseEstimate()
        );
        bool[] isKey = Array.ConvertAll(samples, sample => sample.IsPinned);
        isKey[0] = true;
        foreach (
            int vertex in DouglasPeucker.InteriorVertices(
                samples,
                0,
                samples.Length - 1,
                Math.Max(SmallestFeature, uncertainty)
            )
        )
            isKey[vertex] = true;
        return isKey;
    }

    /// <summary>A parameter for every point, between its two samples' in the proportion of the initial ones.</summary>
    private double[] InterpolateParameters(Segment curve)
    {
        double[] initial = outline.InitialParameters;
        double[] parameters = new double[PointCount];

        // The samples of a closed curve may begin anywhere.
        int[] order = [.. Enumerable.Range(0, curve.Samples.Length).OrderBy(i => curve.Samples[i].OutlineIndex)];
        for (int k = 0; k < order.Length; k++)
        {
            bool isLast = k == order.Length - 1;
            int sample = order[k];
            int next = order[isLast ? 0 : k + 1];
            int first = curve.Samples[sample].OutlineIndex;
            int end = isLast ? PointCount : curve.Samples[next].OutlineIndex;

            double start = curve.Parameters[sample];
            double step = curve.Parameters[next] - start;
            if (curve.Spline.Periodic)
                step -= Seam.PeriodsIn(step);
            double initialStep = (isLast ? 1 : initial[end]) - initial[first];
            for (int i = first; i < end; i++)
                parameters[i] = start + (initialStep > 0 ? step * (initial[i] - initial[first]) / initialStep : 0);
        }

        return parameters;
    }

    /// <summary>A mean would hide the gap in which the curve strays, so the points at its ends stay apart.</summary>
    private void MakeKeyPointsWhereCurveStrays()
    {
        for (int i = 0; i < PointCount; i++)
        {
            if (StraysAfter(i))
            {
                isKeyPoint[i] = true;
                isKeyPoint[PointAfter(i)] = true;
            }
        }
    }

    private int[] GroupSizesBySpan(Segment measured)
    {
        int[] pointsInSpan = new int[measured.Count];
        foreach (ref readonly Residual residual in evaluator.Residuals[..PointCount])
            pointsInSpan[residual.Span]++;

        var wanted = TakesMeans ? GroupsForMeans : GroupsForWorstPoints;
        int groupsPerSpan = Math.Max(wanted.PerSpan, wanted.InAll / measured.Spans);
        return Array.ConvertAll(pointsInSpan, points => Math.Max(1, points / groupsPerSpan));
    }

    /// <summary>A group ends when it is full, at a key point, or where its span does.</summary>
    private int EndOfGroup(int first, int[] groupSizes)
    {
        int end = first + 1;
        if (StandsAlone(first))
            return end;

        ReadOnlySpan<Residual> residuals = evaluator.Residuals;
        int span = residuals[first].Span;
        int limit = Math.Min(first + groupSizes[span], PointCount);
        while (end < limit && !StandsAlone(end) && residuals[end].Span == span)
            end++;
        return end;
    }

    private void AddWorstPoints(
        Segment measured,
        int first,
        int end,
        bool remembersViolators,
        List<(Sample, double)> chosen
    )
    {
        int worst = Enumerable.Range(first, end - first).MaxBy(Badness);
        if (remembersViolators && measured.Score.MaxDistance < WorstErrorToLearnFrom)
            RememberIfViolator(worst);

        for (int i = first; i < end; i++)
        {
            if (i == worst || violators.Contains(i))
                chosen.Add((measured.Samples[i], measured.Parameters[i]));
        }
    }

    /// <summary>Straying is worse than any distance.</summary>
    private double Badness(int point) => Math.Max(WeightedSquare(point), StraysAfter(point) ? double.MaxValue : 0);

    private void RememberIfViolator(int point)
    {
        if (WeightedSquare(point) > 1 || StraysAfter(point))
            violators.Add(point);
        if (StraysAfter(point))
            violators.Add(PointAfter(point));
    }

    private void AddMean(int first, int end, List<(Sample, double)> chosen)
    {
        double totalWeight = 0;
        double parameterSum = 0;
        double sumOfSquares = 0;
        Double4 offsetSum = Double4.Zero;
        for (int i = first; i < end; i++)
        {
            double weight = outline.Samples[i].Weight;
            Residual residual = evaluator.Residuals[i];
            totalWeight += weight;
            parameterSum += weight * residual.Parameter;
            offsetSum += residual.Offset * weight;
            sumOfSquares += weight * evaluator.SignificantOffset(residual, task).SquaredLength();
        }

        Residual mean = evaluator.Residuals[first] with
        {
            Parameter = parameterSum / totalWeight,
            Offset = offsetSum / totalWeight,
        };
        double squareOfMean = totalWeight * evaluator.SignificantOffset(mean, task).SquaredLength();
        WithinGroupVariance += (sumOfSquares - squareOfMean) / PointCount;

        Double4 point = evaluator.Curve.PointAt(mean.Span, mean.Parameter) + mean.Offset;
        var sample = new Sample(point, totalWeight, AllowedBulge: 0, OutlineIndex: (first + end) / 2, IsPinned: false);
        chosen.Add((sample, mean.Parameter));
    }

    private void AssignBulges(Sample[] samples)
    {
        outline.Bulges.Assign(samples);

        // Samples that are neighbours in the data keep the limit that the full check will hold them to.
        for (int i = 0; i < samples.Length; i++)
        {
            int point = samples[i].OutlineIndex;
            if (samples[(i + 1) % samples.Length].OutlineIndex == PointAfter(point))
                samples[i] = samples[i] with
                {
                    AllowedBulge = outline.Samples[point].AllowedBulge,
                    Turning = outline.Samples[point].Turning,
                };
        }
    }

    private bool StandsAlone(int point) => isKeyPoint[point] || bends?.IsVertex(point) == true;

    private int PointAfter(int point) => (point + 1) % PointCount;

    private bool StraysAfter(int point) => evaluator.Strays[point] > 1;

    private double WeightedSquare(int point) => evaluator.Residuals[point].WeightedSquare;
}
