namespace Metaheur.Problems;

/// <summary>Turns the points' distances and a shape's size into the one number that a fitting problem minimises.</summary>
/// <param name="Goal">What is asked for.</param>
/// <param name="Measure">How distances add up.</param>
/// <param name="Power">The exponent of the mean; 2 gives the root mean square.</param>
/// <param name="Tolerance">In the unit frame, as are all distances here.</param>
/// <param name="Scale">The length of the unit frame's 1 in the data's units.</param>
internal sealed record FitObjective(FitGoal Goal, ErrorMeasure Measure, double Power, double Tolerance, double Scale)
{
    /// <summary>A shape outside the tolerance scores more than this, and so more than any count of control points.</summary>
    public const double ToleranceMissed = 1e9;

    /// <summary>Errors below this share of the data's extent are taken for rounding, not worth control points.</summary>
    public const double NoiseFloor = 1e-6;

    public bool IsPlainRms => Measure == ErrorMeasure.Rms && Power == 2;

    public static FitGoal GoalOf(bool hasSize, Tolerance? tolerance) =>
        hasSize ? FitGoal.Size
        : tolerance is null ? FitGoal.Noise
        : FitGoal.Tolerance;

    public static FitObjective For(
        bool hasSize,
        Tolerance? tolerance,
        ErrorMeasure? measure,
        double power,
        double extent,
        double scale
    )
    {
        if (hasSize && tolerance is not null)
            throw new InputException("give either a tolerance or a number of control points, not both");
        FitGoal goal = GoalOf(hasSize, tolerance);
        return new FitObjective(
            goal,
            measure ?? (goal == FitGoal.Tolerance ? ErrorMeasure.Max : ErrorMeasure.Rms),
            power,
            (tolerance?.Distance(extent) ?? 0) / scale,
            scale
        );
    }

    /// <summary>The largest distance, or the weighted power mean. Weights average 1.</summary>
    public double Error(ReadOnlySpan<double> distances, ReadOnlySpan<double> weights)
    {
        double largest = 0,
            sum = 0;
        foreach (double distance in distances)
            largest = Math.Max(largest, distance);
        if (Measure == ErrorMeasure.Max || largest == 0)
            return largest;
        for (int i = 0; i < distances.Length; i++)
            sum += weights[i] * (Power == 2 ? distances[i] * distances[i] : Math.Pow(distances[i] / largest, Power));
        return Power == 2 ? Math.Sqrt(sum / distances.Length) : largest * Math.Pow(sum / distances.Length, 1 / Power);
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

    /// <summary>
    /// Schwarz's criterion. Its charge for each freedom grows as they near the number of observations,
    /// or else a shape through every point would always win.
    /// </summary>
    public static double Bic(double rms, int freedoms, int observations) =>
        (2.0 * observations * Math.Log(Math.Max(rms, NoiseFloor)))
        + (Math.Log(observations) * freedoms * observations / Math.Max(observations - freedoms - 1, 0.01));

    /// <summary>Weights scaled to average 1.</summary>
    public static double[] Normalized(IEnumerable<double> weights)
    {
        double[] chosen = [.. weights];
        Vectors.Scale(chosen, 1 / chosen.Average());
        return chosen;
    }
}
