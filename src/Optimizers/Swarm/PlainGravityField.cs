namespace Metaheur.Optimizers;

/// <summary>
/// The force of <see cref="GravitationalSearch"/> as the paper writes it. Searches use <see cref="GravityField"/>,
/// which a test compares with this.
/// </summary>
internal static class PlainGravityField
{
    /// <summary>ε of eq. 7, which keeps the force between coincident agents finite. It is 2⁻⁵².</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>The force on an agent, without the factors G and Mᵢ that all its terms share (eq. 21).</summary>
    /// <param name="x">The positions of all agents.</param>
    /// <param name="i">The agent that is pulled.</param>
    /// <param name="kbest">The agents that attract.</param>
    /// <param name="masses">The masses of all agents.</param>
    /// <param name="rand">The random factor in [0, 1) for a place in Kbest and a coordinate.</param>
    public static double[] PullOn(double[][] x, int i, int[] kbest, double[] masses, Func<int, int, double> rand)
    {
        var pull = new double[x[i].Length];
        for (int rank = 0; rank < kbest.Length; rank++)
        {
            int j = kbest[rank];
            if (j == i)
                continue;

            // Unlike Newton's law, this divides by R and not by R³, so distance does not weaken the pull.
            double distance = Distance(x[i], x[j]); // Rᵢⱼ, eq. 8
            for (int d = 0; d < pull.Length; d++)
            {
                double force = masses[j] / (distance + Epsilon) * (x[j][d] - x[i][d]); // eq. 7
                pull[d] += rand(rank, d) * force; // eq. 21
            }
        }
        return pull;
    }

    private static double Distance(double[] a, double[] b)
    {
        double squares = 0;
        for (int d = 0; d < a.Length; d++)
            squares += (b[d] - a[d]) * (b[d] - a[d]);
        return Math.Sqrt(squares);
    }
}
