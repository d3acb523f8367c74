namespace Metaheur.Geometry;

/// <summary>
/// The running integral of some measure of detail along the points. Knots that share it equally crowd where the detail
/// is.
/// </summary>
internal sealed class KnotDensity
{
    /// <summary>A trace of the parameter is added, so that straight stretches are divided too. Empirical.</summary>
    private const double ParameterTrace = 1e-9;

    private readonly double[] parameters;
    private readonly double[] integral;

    /// <param name="parameters">Ascending from 0 to 1.</param>
    /// <param name="amountAfter">The integral from a point to the next.</param>
    public KnotDensity(double[] parameters, Func<int, double> amountAfter)
    {
        this.parameters = parameters;
        integral = new double[parameters.Length];
        for (int i = 1; i < integral.Length; i++)
            integral[i] = integral[i - 1] + amountAfter(i - 1);

        double total = integral[^1];
        for (int i = 0; i < integral.Length; i++)
        {
            double share = total > 0 ? integral[i] / total : 0;
            integral[i] = share + (ParameterTrace * parameters[i]);
        }
    }

    /// <summary>The share of the whole that lies before a parameter.</summary>
    public double At(double u) => Monotone.At(integral, Monotone.IndexOf(parameters, u));

    /// <summary>The parameter that halves the integral between two others.</summary>
    public double Halfway(double from, double to) => ParameterWhere(integral, 0.5 * (At(from) + At(to)));

    /// <summary>
    /// The interior knots of so many equal shares. No gap between points counts for more than one share, so that each
    /// span keeps a point.
    /// </summary>
    public double[] Divide(int spans)
    {
        var gaps = new double[integral.Length - 1];
        for (int i = 0; i < gaps.Length; i++)
            gaps[i] = integral[i + 1] - integral[i];

        double share = ShareAfterCapping(gaps, spans);
        var capped = new double[integral.Length];
        for (int i = 0; i < gaps.Length; i++)
            capped[i + 1] = capped[i] + Math.Min(gaps[i], share);

        var knots = new double[spans - 1];
        for (int j = 1; j < spans; j++)
            knots[j - 1] = ParameterWhere(capped, capped[^1] * j / spans);
        KnotPlacement.Separate(knots);
        return knots;
    }

    /// <summary>Each gap larger than a share takes one span, and the other spans share what is left.</summary>
    private double ShareAfterCapping(double[] gaps, int spans)
    {
        double rest = integral[^1];
        int spansLeft = spans;
        double share = rest / spansLeft;
        foreach (double gap in gaps.OrderDescending().Take(spans - 1))
        {
            if (gap <= share || rest - gap <= 0)
                break;
            rest -= gap;
            spansLeft--;
            share = rest / spansLeft;
        }
        return share;
    }

    private double ParameterWhere(double[] runningIntegral, double reaches) =>
        Monotone.At(parameters, Monotone.IndexOf(runningIntegral, reaches));
}
