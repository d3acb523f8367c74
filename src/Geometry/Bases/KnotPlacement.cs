namespace Metaheur.Geometry;

/// <summary>The knot rules that need only the points' parameters.</summary>
internal static class KnotPlacement
{
    /// <summary>Knots nearer than this on [0, 1] act as one, so distinct knots are kept this far apart.</summary>
    public const double SmallestGap = 1e-9;

    /// <summary>Distinct interior knots for ascending parameters on [0, 1].</summary>
    public static double[] Interior(KnotRule rule, ReadOnlySpan<double> parameters, int degree, int controlCount)
    {
        int spans = controlCount - degree;
        var knots = new double[spans - 1];
        for (int j = 1; j < spans; j++)
        {
            knots[j - 1] = rule switch
            {
                KnotRule.Averaged => Averaged(parameters, j, degree, controlCount),
                KnotRule.Nktp => AfterEqualCounts(parameters, j, spans),
                _ => (double)j / spans,
            };
        }
        Separate(knots);
        return knots;
    }

    /// <summary>Nudges ascending interior knots apart, and away from 0 and 1, where they coincide.</summary>
    public static void Separate(Span<double> knots)
    {
        double before = 0;
        for (int i = 0; i < knots.Length; i++)
        {
            knots[i] = Math.Max(knots[i], before + SmallestGap);
            before = knots[i];
        }

        double after = 1;
        for (int i = knots.Length - 1; i >= 0; i--)
        {
            knots[i] = Math.Min(knots[i], after - SmallestGap);
            after = knots[i];
        }
    }

    /// <summary>The mean of degree parameters from the j-th on, after thinning to one for each control point.</summary>
    private static double Averaged(ReadOnlySpan<double> parameters, int j, int degree, int controlCount)
    {
        double stride = (parameters.Length - 1) / (controlCount - 1.0);
        double sum = 0;
        for (int i = j; i < j + degree; i++)
            sum += Monotone.At(parameters, i * stride);
        return sum / degree;
    }

    /// <summary>Where the j-th span ends if all hold equally many points.</summary>
    private static double AfterEqualCounts(ReadOnlySpan<double> parameters, int j, int spans)
    {
        double pointsBefore = j * (double)parameters.Length / spans;
        return Monotone.At(parameters, pointsBefore - 1);
    }
}
