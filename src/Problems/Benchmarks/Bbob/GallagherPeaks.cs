namespace Metaheur.Problems;

/// <summary>
/// The Gaussian peaks of BBOB's functions 21 and 22, each with its own height, centre and shape. The first is the
/// highest, and so the optimum. All are rotated by the instance's Q, and so must be the points that are evaluated.
/// </summary>
internal sealed class GallagherPeaks
{
    private const double GlobalHeight = 10;

    /// <summary>Keeps the optimum farther from the boundary than the other peaks.</summary>
    private const double GlobalReachShare = 0.8;

    /// <summary>The other peaks' conditions run from 1 to this in equal ratios, in random order.</summary>
    private const double LargestCondition = 1000;

    private readonly Peak[] peaks;

    /// <param name="instance">Gives the dimension, the seed and the rotation.</param>
    /// <param name="count">How many peaks there are.</param>
    /// <param name="globalCondition">The ratio of the first peak's largest curvature to its smallest.</param>
    /// <param name="reach">Centres are uniform within ±reach.</param>
    public GallagherPeaks(BbobInstance instance, int count, double globalCondition, double reach)
    {
        double[][] centres = Centres(instance, count, reach);
        int[] conditionRanks = LegacyRandom.Permutation(count - 1, instance.Seed);
        peaks = new Peak[count];
        peaks[0] = new Peak(Portable.Log(GlobalHeight), centres[0], Curvatures(instance, 0, globalCondition));
        for (int k = 1; k < count; k++)
        {
            double height = 1.1 + (8.0 * (k - 1) / (count - 2));
            double condition = Portable.Pow(LargestCondition, conditionRanks[k - 1] / (count - 2.0));
            peaks[k] = new Peak(Portable.Log(height), centres[k], Curvatures(instance, k, condition));
        }
    }

    /// <summary>
    /// T_osz(10 − the highest peak at z)². Peaks are compared by their logarithms, to need one exp.
    /// </summary>
    public double Evaluate(ReadOnlySpan<double> z)
    {
        double highest = double.NegativeInfinity;
        foreach (var (logHeight, centre, curvatures) in peaks)
        {
            double squaredDistance = 0;
            for (int i = 0; i < z.Length; i++)
                squaredDistance += curvatures[i] * (z[i] - centre[i]) * (z[i] - centre[i]);
            highest = Math.Max(highest, logHeight - (squaredDistance / (2 * z.Length)));
        }

        return Portable.Pow(Transforms.Oscillated(GlobalHeight - Portable.Exp(highest)), 2);
    }

    private static double[][] Centres(BbobInstance instance, int count, double reach)
    {
        double[] uniform = LegacyRandom.Uniform(instance.Dimension * count, instance.Seed);
        double[][] centres = [.. uniform.Select(u => reach * ((2 * u) - 1)).Chunk(instance.Dimension)];
        Vectors.Scale(centres[0], GlobalReachShare);
        Transform rotate = instance.Q;
        foreach (double[] centre in centres)
            rotate(centre);
        return centres;
    }

    /// <summary>
    /// One for each variable, from 1 / √condition to √condition in equal ratios, in random order.
    /// </summary>
    private static double[] Curvatures(BbobInstance instance, int peak, double condition)
    {
        int[] ranks = LegacyRandom.Permutation(instance.Dimension, instance.Seed + (1000 * peak));
        return Array.ConvertAll(ranks, rank => Portable.Pow(condition, (rank / (instance.Dimension - 1.0)) - 0.5));
    }

    private readonly record struct Peak(double LogHeight, double[] Centre, double[] Curvatures);
}
