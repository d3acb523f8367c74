namespace Metaheur.Runner;

internal static class Quantiles
{
    /// <summary>
    /// Linear between order statistics, as NumPy's default is. Infinite values, such as failed runs, are allowed.
    /// </summary>
    public static double Of(ReadOnlySpan<double> ascending, double share)
    {
        double position = share * (ascending.Length - 1);
        double below = ascending[(int)position];
        double above = ascending[(int)Math.Ceiling(position)];
        if (below == above || double.IsInfinity(below))
            return below;
        double fraction = position - (int)position;
        return below + (fraction * (above - below));
    }

    public static double Median(IEnumerable<double> values) => Of([.. values.Order()], 0.5);

    /// <summary>
    /// The 95% percentile bootstrap interval of the median, without resampling. For an even count it spans the two
    /// middle values.
    /// </summary>
    public static (double Low, double High) MedianInterval(double[] ascending)
    {
        int lowerMiddle = (ascending.Length + 1) / 2;
        int upperMiddle = (ascending.Length / 2) + 1;
        return (ResampledPercentile(ascending, lowerMiddle, 0.025), ResampledPercentile(ascending, upperMiddle, 0.975));
    }

    /// <summary>A percentile, over all resamples, of a resample's k-th smallest value.</summary>
    private static double ResampledPercentile(double[] ascending, int k, double share)
    {
        int n = ascending.Length;
        int tooFew = 0;
        int enough = n;
        while (enough - tooFew > 1)
        {
            // It is at most the j-th value when k or more of the n draws fall among the first j: a binomial tail.
            int j = (tooFew + enough) / 2;
            if (Tails.Binomial(k, n, (double)j / n) >= share)
                enough = j;
            else
                tooFew = j;
        }

        return ascending[enough - 1];
    }
}
