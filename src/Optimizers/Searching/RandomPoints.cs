namespace Metaheur.Optimizers;

/// <summary>Random points within bounds of any kind.</summary>
internal static class RandomPoints
{
    /// <summary>Uniform within a variable's range; if that is infinite, normal around zero or the one bound.</summary>
    public static double Anywhere(Bounds bounds, int variable, Rng random)
    {
        double lower = bounds.Lower[variable];
        double upper = bounds.Upper[variable];
        if (double.IsFinite(upper - lower))
            return random.Uniform(lower, upper);

        // A bound as far out as −1e12 stands for none, and is no place to look.
        if (lower > -Bounds.VastRatio)
            return lower + Math.Abs(random.Normal());
        if (upper < Bounds.VastRatio)
            return upper - Math.Abs(random.Normal());
        return random.Normal();
    }

    /// <summary>Normal around the anchor where a variable's range is vast beside it, and elsewhere uniform.</summary>
    public static double[] Near(Search search, ReadOnlySpan<double> anchor)
    {
        Bounds bounds = search.Bounds;
        var x = new double[anchor.Length];
        for (int i = 0; i < x.Length; i++)
        {
            if (!bounds.IsVast(i, anchor[i]))
            {
                x[i] = Anywhere(bounds, i, search.Random);
                continue;
            }

            // The range is so wide that it has room on one side at least.
            double step = search.Scale(i, anchor[i]) * search.Random.Normal();
            x[i] = bounds.Contains(i, anchor[i] + step) ? anchor[i] + step : anchor[i] - step;
        }
        return x;
    }
}
