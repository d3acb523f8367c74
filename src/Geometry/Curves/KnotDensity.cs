namespace Metaheur.Geometry;

/// <summary>The running integral of some measure of detail along the points. Knots that share it equally crowd where the detail is.</summary>
internal sealed class KnotDensity
{
    private readonly double[] parameters,
        integral;

    /// <param name="parameters">Ascending from 0 to 1.</param>
    /// <param name="amountAfter">The integral from a point to the next.</param>
    public KnotDensity(double[] parameters, Func<int, double> amountAfter)
    {
        (this.parameters, integral) = (parameters, new double[parameters.Length]);
        for (int i = 1; i < integral.Length; i++)
            integral[i] = integral[i - 1] + amountAfter(i - 1);

        // A trace of the parameter itself lets straight stretches be divided too.
        double total = integral[^1];
        for (int i = 0; i < integral.Length; i++)
            integral[i] = (total > 0 ? integral[i] / total : 0) + (1e-9 * parameters[i]);
    }

    /// <summary>The share of the whole that lies before a parameter.</summary>
    public double At(double u) => Monotone.At(integral, Monotone.IndexOf(parameters, u));

    /// <summary>The parameter that halves the integral between two others.</summary>
    public double Halfway(double from, double to) =>
        Monotone.At(parameters, Monotone.IndexOf(integral, 0.5 * (At(from) + At(to))));

    /// <summary>The interior knots of so many equal shares. No gap between points counts for more than one share, so that each span keeps a point.</summary>
    public double[] Divide(int spans)
    {
        double[] gaps = [.. integral.Skip(1).Zip(integral, (next, last) => next - last)],
            capped = new double[integral.Length];
        double cap = integral[^1] / spans,
            rest = integral[^1];
        foreach (var (taken, gap) in gaps.OrderDescending().Take(spans - 1).Index())
        {
            if (gap <= cap || rest - gap <= 0)
                break;
            cap = (rest -= gap) / (spans - taken - 1);
        }

        for (int i = 0; i < gaps.Length; i++)
            capped[i + 1] = capped[i] + Math.Min(gaps[i], cap);
        double[] knots =
        [
            .. Enumerable
                .Range(1, spans - 1)
                .Select(j => Monotone.At(parameters, Monotone.IndexOf(capped, capped[^1] * j / spans))),
        ];
        KnotPlacement.Separate(knots);
        return knots;
    }
}
