namespace Metaheur.Optimizers;

/// <summary>
/// Gradients of the objective by finite differences, with each variable measured in its scale. A slope is zero for a
/// variable that a bound holds, and where it is not finite. The probes of a gradient are evaluated as one generation.
/// </summary>
internal sealed class DifferenceGradient(Search search, double[] scales)
{
    /// <summary>About the square root of the machine epsilon, which balances truncation against rounding.</summary>
    private const double OneSidedStep = 1e-8;

    /// <summary>Central differences truncate less, so they can afford a longer step. Empirical.</summary>
    private const double CentralStep = 1e-7;

    private readonly int n = scales.Length;
    private double[][] probes = [];
    private Cost[] costs = [];

    /// <summary>Costs n evaluations. It steps forwards, or backwards where a bound is in the way.</summary>
    public double[] OneSided(double[] x, Cost cost)
    {
        ResetProbes(n, x);
        for (int d = 0; d < n; d++)
        {
            double step = OneSidedStep * scales[d];
            bool hasRoom = search.Bounds.Contains(d, x[d] + step);
            probes[d][d] += hasRoom ? step : -step;
        }
        search.Evaluate(probes, costs);

        var gradient = new double[n];
        for (int d = 0; d < n; d++)
            gradient[d] = Slope(x, d, rise: costs[d].Value - cost.Value, run: probes[d][d] - x[d]);
        return gradient;
    }

    /// <summary>Costs 2n evaluations. The search clamps a probe beyond a bound, which shortens the run.</summary>
    public double[] Central(double[] x)
    {
        ResetProbes(2 * n, x);
        for (int d = 0; d < n; d++)
        {
            double step = CentralStep * scales[d];
            probes[d][d] += step;
            probes[n + d][d] -= step;
        }
        search.Evaluate(probes, costs);

        var gradient = new double[n];
        for (int d = 0; d < n; d++)
            gradient[d] = Slope(x, d, rise: costs[d].Value - costs[n + d].Value, run: probes[d][d] - probes[n + d][d]);
        return gradient;
    }

    /// <summary>Makes this many copies of x, in the arrays of the last gradient if it had as many.</summary>
    private void ResetProbes(int count, double[] x)
    {
        if (probes.Length != count)
        {
            probes = JaggedArray.Zeros(count, n);
            costs = new Cost[count];
        }
        foreach (double[] probe in probes)
            x.CopyTo(probe, 0);
    }

    private double Slope(double[] x, int d, double rise, double run)
    {
        double slope = rise * scales[d] / run;
        bool canGoDownhill = slope > 0 ? x[d] > search.Bounds.Lower[d] : x[d] < search.Bounds.Upper[d];
        return double.IsFinite(slope) && canGoDownhill ? slope : 0;
    }
}
