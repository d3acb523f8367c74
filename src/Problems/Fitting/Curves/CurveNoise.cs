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

    private double TypicalLargest => Math.Sqrt(2 * Portable.Log(Count));

    /// <summary>Null if the points show no noise, or none that can be told from detail.</summary>
    public static CurveNoise? Of(CurveData data)
    {
        // A point that is only repeated says nothing new.
        bool IsNew(int i) => i == 0 || data.Points[i] != data.Points[i - 1] || data.Dimension == 1;
        int[] distinct = [.. Enumerable.Range(0, data.Count).Where(IsNew)];
        Double4[] points = distinct.Length == data.Count ? data.Points : [.. distinct.Select(i => data.Points[i])];
        int stride = 1 + (points.Length / MostSamples);
        int[] middles = [.. Enumerable.Range(4, Math.Max(0, points.Length - 8)).Where(i => i % stride == 0)];
        bool StepsBack(int i) => (points[i + 1] - points[i]).Dot(points[i + 4] - points[i - 3]) < 0;
        bool decidesOrder = data.Dimension > 1 && middles.Count(StepsBack) > BackwardShare * middles.Length;

        // Chords then measure the noise, and the points are better taken as evenly spaced.
        Func<int, double> parameterOf = decidesOrder ? i => i : i => data.Parameters[distinct[i]];
        double? ScatterAt(int step) =>
            Scatter(middles.Select(i => Difference(points, data.Dimension, parameterOf, i, step)));
        double? near = ScatterAt(step: 1);
        double? far = ScatterAt(step: 2);
        if (!(near > 0 && far < MostGrowth * near))
            return null;

        // In space the scatter has two directions across the curve, which makes its median this much larger.
        double deviation = data.Dimension == 3 ? near.Value / MedianInTwoDirections : near.Value;
        return new CurveNoise(deviation, points.Length, decidesOrder);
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

    private static double? Scatter(IEnumerable<double> differences)
    {
        double[] sizes = [.. differences.Where(double.IsFinite).Order()];
        return sizes.Length < FewestSamples ? null : OutlierScreen.DeviationPerMedian * sizes[sizes.Length / 2];
    }

    /// <summary>
    /// Scaled to the deviation of one point's noise. Not finite where two of the points share a parameter.
    /// </summary>
    private static double Difference(Double4[] points, int dimension, Func<int, double> u, int middle, int step)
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
            sum += (points[i] - points[middle]) * factor;
            squaredFactors += factor * factor;
        }

        Double4 along = dimension == 1 ? Double4.Zero : (points[last] - points[first]).Direction();
        return (sum - (along * sum.Dot(along))).Length() / Math.Sqrt(squaredFactors);
    }
}
