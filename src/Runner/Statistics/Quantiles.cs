using MathNet.Numerics;

namespace Metaheur.Runner;

internal static class Quantiles
{
    /// <summary>Linear between order statistics, as NumPy's default is. Infinite values, such as failed runs, are allowed.</summary>
    public static double Of(ReadOnlySpan<double> ascending, double share)
    {
        double position = share * (ascending.Length - 1);
        double below = ascending[(int)position],
            above = ascending[(int)Math.Ceiling(position)];
        return below == above || double.IsInfinity(below)
            ? below
            : below + ((position - (int)position) * (above - below));
    }

    public static double Median(IEnumerable<double> values) => Of([.. values.Order()], 0.5);

    /// <summary>
    /// The 95% percentile bootstrap interval of the median, without resampling: a resample's k-th value is at most the j-th
    /// when k of its n draws fall among the first j. For an even count it spans the two middle values.
    /// </summary>
    public static (double Low, double High) MedianInterval(double[] ascending)
    {
        int n = ascending.Length;
        double Percentile(int k, double share) =>
            ascending[
                Enumerable
                    .Range(1, n)
                    .First(j => j == n || SpecialFunctions.BetaRegularized(k, n - k + 1, (double)j / n) >= share) - 1
            ];
        return (Percentile((n + 1) / 2, 0.025), Percentile((n / 2) + 1, 0.975));
    }
}
