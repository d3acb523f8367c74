namespace Metaheur.Problems;

/// <summary>
/// Noise that is clearly noise. A fourth divided difference of five points removes any cubic and leaves their scatter.
/// Over every second point, noise leaves as much again, while detail that the points resolve poorly leaves far more.
/// </summary>
/// <param name="Deviation">Across the curve, in the unit frame.</param>
/// <param name="Count">The points.</param>
/// <param name="DecidesOrder">The points are so dense that the noise often puts one behind the one before.</param>
internal sealed record CurveNoise(double Deviation, int Count, bool DecidesOrder)
{
    /// <summary>The median of fewer differences is not trusted, and more are not needed.</summary>
    private const int FewestSamples = 30;
    private const int MostSamples = 2000;

    /// <summary>Scatter that grows by more than this when the spacing doubles is shape. Empirical.</summary>
    private const double MostGrowth = 1.4;

    /// <summary>The share of steps against the trend from which the order counts as noise. Empirical.</summary>
    private const double BackwardShare = 0.1;

    /// <summary>The largest of n normal errors is mostly within this many deviations of √(2·ln n).</summary>
    private const double SpreadOfLargest = 0.5;

    /// <summary>An RMS tolerance should leave this much room over the deviation, which is only estimated.</summary>
    private const double RmsRoom = 1.2;

    /// <summary>Over one point in a hundred lies farther out than this many deviations.</summary>
    private const double CommonDeviations = 2.5;

    /// <summary>The median of a Rayleigh distribution over that of a half-normal one: 1.177 / 0.674.</summary>
    private const double MedianInTwoDirections = 1.75;

    private double TypicalLargest => Math.Sqrt(2 * Math.Log(Count));

    /// <summary>Null if the points show no noise, or none that can be told from detail.</summary>
    public static CurveNoise? Of(CurveData data)
    {
        int stride = 1 + (data.Count / MostSamples);
        int[] middles =
        [
            .. Enumerable.Range(0, data.Count).Where(i => i >= 4 && i < data.Count - 4 && i % stride == 0),
        ];
        Double4[] points = data.Points;
        bool StepsBack(int i) => (points[i + 1] - points[i]).Dot(points[i + 4] - points[i - 3]) < 0;
        bool decidesOrder = data.Dimension > 1 && middles.Count(StepsBack) > BackwardShare * middles.Length;

        // Chords then measure the noise, and the points are better taken as evenly spaced.
        Func<int, double> parameterOf = decidesOrder ? i => i : i => data.Parameters[i];
        double? near = Scatter(data, parameterOf, middles, step: 1);
        double? far = Scatter(data, parameterOf, middles, step: 2);
        if (!(near > 0 && far < MostGrowth * near))
            return null;

        // In space the scatter has two directions across the curve, which makes its median this much larger.
        double deviation = data.Dimension == 3 ? near.Value / MedianInTwoDirections : near.Value;
        return new CurveNoise(deviation, data.Count, decidesOrder);
    }

    /// <summary>Whether a curve within the objective's tolerance must follow some of the noise.</summary>
    public bool Exceeds(FitObjective objective) =>
        objective.Goal == FitGoal.Tolerance
        && objective.Tolerance
            < Deviation * (objective.Measure == ErrorMeasure.Max ? TypicalLargest - SpreadOfLargest : 1);

    /// <summary>Whether such a curve would be a scribble, running back and forth through the scatter.</summary>
    public bool Swamps(FitObjective objective) =>
        DecidesOrder && Exceeds(objective) && objective.Tolerance < CommonDeviations * Deviation;

    /// <summary>A tolerance that the noise alone is unlikely to break.</summary>
    public double SuitableTolerance(ErrorMeasure measure) =>
        Deviation * (measure == ErrorMeasure.Max ? TypicalLargest + SpreadOfLargest : RmsRoom);

    private static double? Scatter(CurveData data, Func<int, double> u, int[] middles, int step)
    {
        double[] sizes = [.. middles.Select(i => Difference(data, u, i, step)).Where(double.IsFinite).Order()];
        return sizes.Length < FewestSamples ? null : OutlierScreen.DeviationPerMedian * sizes[sizes.Length / 2];
    }

    /// <summary>
    /// Scaled to the deviation of one point's noise. Not finite where two of the points share a parameter.
    /// </summary>
    private static double Difference(CurveData data, Func<int, double> u, int middle, int step)
    {
        int first = middle - (2 * step);
        int last = middle + (2 * step);
        Double4 sum = Double4.Zero;
        double squaredFactors = 0;
        for (int i = first; i <= last; i += step)
        {
            double factor = 1;
            for (int j = first; j <= last; j += step)
                factor *= j == i ? 1 : (u(last) - u(first)) / (u(i) - u(j));
            sum += (data.Points[i] - data.Points[middle]) * factor;
            squaredFactors += factor * factor;
        }

        Double4 along = data.Dimension == 1 ? Double4.Zero : (data.Points[last] - data.Points[first]).Direction();
        return (sum - (along * sum.Dot(along))).Length() / Math.Sqrt(squaredFactors);
    }
}
