namespace Metaheur.Problems;

/// <summary>Turns the points' distances and a shape's size into the one number that a fit minimises.</summary>
/// <param name="Goal">What is asked for.</param>
/// <param name="Measure">How distances add up.</param>
/// <param name="Power">The exponent of the mean; 2 gives the root mean square.</param>
/// <param name="Tolerance">In the unit frame, as are all distances here.</param>
/// <param name="Scale">The length of the unit frame's 1 in the data's units.</param>
internal sealed record FitObjective(FitGoal Goal, ErrorMeasure Measure, double Power, double Tolerance, double Scale)
{
    /// <summary>A shape outside the tolerance scores more than this, and so more than any size.</summary>
    public const double ToleranceMissed = 1e9;

    /// <summary>Errors below this share of the data's extent are taken for rounding, not worth a knot.</summary>
    public const double NoiseFloor = 1e-6;

    /// <summary>An error within this factor of the least that is possible counts as having reached it.</summary>
    public const double AttainableMargin = 1.02;

    /// <summary>Keeps the criterion finite, and huge, for a shape with as many freedoms as observations.</summary>
    private const double LeastSpareObservations = 0.01;

    public bool IsPlainRms => Measure == ErrorMeasure.Rms && Power == 2;

    public static FitGoal GoalOf(bool hasSize, Tolerance? tolerance)
    {
        if (hasSize)
            return FitGoal.Size;
        return tolerance is null ? FitGoal.Noise : FitGoal.Tolerance;
    }

    public static FitObjective For(
        FitData data,
        bool hasSize,
        Tolerance? tolerance,
        ErrorMeasure? measure,
        double power = 2
    )
    {
        if (hasSize && tolerance is not null)
            throw new InputException("give either a tolerance or a number of control points, not both");
        FitGoal goal = GoalOf(hasSize, tolerance);
        ErrorMeasure usualMeasure = goal == FitGoal.Tolerance ? ErrorMeasure.Max : ErrorMeasure.Rms;
        double distance = tolerance?.Distance(data.Extent) ?? 0;
        return new FitObjective(goal, measure ?? usualMeasure, power, distance / data.Scale, data.Scale);
    }

    /// <summary>
    /// Schwarz's criterion. Its charge for each freedom grows as they near the number of observations,
    /// or else a shape through every point would always win.
    /// </summary>
    public static double Bic(double rms, int freedoms, int observations)
    {
        double misfit = 2.0 * observations * Portable.Log(Math.Max(rms, NoiseFloor));
        double spare = Math.Max(observations - freedoms - 1, LeastSpareObservations);
        double complexity = Portable.Log(observations) * freedoms * observations / spare;
        return misfit + complexity;
    }

    /// <summary>Weights scaled to average 1.</summary>
    public static double[] Normalized(IEnumerable<double> weights)
    {
        double[] scaled = [.. weights];
        Vectors.Scale(scaled, 1 / scaled.Average());
        return scaled;
    }

    /// <summary>The largest distance, or the weighted power mean. Weights average 1.</summary>
    public double Error(ReadOnlySpan<double> distances, ReadOnlySpan<double> weights)
    {
        double largest = 0;
        foreach (double distance in distances)
            largest = Math.Max(largest, distance);
        if (Measure == ErrorMeasure.Max || largest == 0)
            return largest;
        return Power == 2 ? RootMeanSquare(distances, weights) : PowerMean(distances, weights, largest);
    }

    /// <param name="error">From <see cref="Error"/>.</param>
    /// <param name="controlCount">The control points that a file would store.</param>
    /// <param name="freedoms">The numbers that were fitted.</param>
    /// <param name="observations">The independent residuals.</param>
    public double Value(double error, int controlCount, int freedoms, int observations) =>
        Goal switch
        {
            FitGoal.Size => error * Scale,
            FitGoal.Tolerance => error <= Tolerance ? controlCount : ToleranceMissed + (error / Tolerance),
            _ => Bic(error, freedoms, observations),
        };

    private static double RootMeanSquare(ReadOnlySpan<double> distances, ReadOnlySpan<double> weights)
    {
        double sum = 0;
        for (int i = 0; i < distances.Length; i++)
            sum += weights[i] * (distances[i] * distances[i]);
        return Math.Sqrt(sum / distances.Length);
    }

    /// <summary>Distances are taken as shares of the largest, so that high powers do not underflow.</summary>
    private double PowerMean(ReadOnlySpan<double> distances, ReadOnlySpan<double> weights, double largest)
    {
        double sum = 0;
        for (int i = 0; i < distances.Length; i++)
            sum += weights[i] * Portable.Pow(distances[i] / largest, Power);
        return largest * Portable.Pow(sum / distances.Length, 1 / Power);
    }
}
