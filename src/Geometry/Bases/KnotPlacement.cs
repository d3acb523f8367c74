namespace Metaheur.Geometry;

/// <summary>A rule that places all the knots at once.</summary>
public enum KnotRule
{
    /// <summary>De Boor's averages of consecutive parameters, thinned evenly to one for each control point.</summary>
    Averaged,

    /// <summary>Equally many points in each span (Piegl and Tiller).</summary>
    Nktp,

    Uniform,

    /// <summary>Equal shares of the integral of the cube root of curvature; for curves only.</summary>
    Curvature,
}

internal static class KnotPlacement
{
    /// <summary>Knots nearer than this on [0, 1] act as one, so distinct knots are kept this far apart.</summary>
    public const double SmallestGap = 1e-9;

    /// <summary>Distinct interior knots for ascending parameters on [0, 1].</summary>
    public static double[] Interior(KnotRule rule, ReadOnlySpan<double> parameters, int degree, int controlCount)
    {
        int spans = controlCount - degree,
            last = parameters.Length - 1;
        var knots = new double[spans - 1];
        for (int j = 1; j < spans; j++)
        {
            knots[j - 1] = rule switch
            {
                KnotRule.Averaged => Average(parameters, j, degree, last / (controlCount - 1.0)),
                KnotRule.Nktp => Monotone.At(parameters, (j * (last + 1.0) / spans) - 1),
                _ => (double)j / spans,
            };
        }
        Separate(knots);
        return knots;
    }

    /// <summary>Nudges ascending interior knots apart, and away from 0 and 1, where they coincide.</summary>
    public static void Separate(Span<double> knots)
    {
        for (int i = 0; i < knots.Length; i++)
            knots[i] = Math.Max(knots[i], (i == 0 ? 0 : knots[i - 1]) + SmallestGap);
        for (int i = knots.Length - 1; i >= 0; i--)
            knots[i] = Math.Min(knots[i], (i == knots.Length - 1 ? 1 : knots[i + 1]) - SmallestGap);
    }

    private static double Average(ReadOnlySpan<double> parameters, int first, int degree, double stride)
    {
        double sum = 0;
        for (int i = first; i < first + degree; i++)
            sum += Monotone.At(parameters, i * stride);
        return sum / degree;
    }
}
