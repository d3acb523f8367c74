namespace Metaheur.Optimizers;

/// <summary>
/// Equation 47 of Hansen's tutorial, an element at a time. Searches use <see cref="CovarianceUpdate"/>, which a test
/// compares with this.
/// </summary>
internal static class PlainCovarianceUpdate
{
    /// <summary>
    /// C ← keep·C + c₁·p·pᵀ + Σ wₖ·yₖ·yₖᵀ, on the lower triangle. The weights include c_μ.
    /// </summary>
    public static void Apply(
        double[][] covariance,
        double keep,
        double c1,
        double[] path,
        double[] weights,
        double[][] y
    )
    {
        for (int i = 0; i < covariance.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rankOne = c1 * path[i] * path[j];
                double rankMu = 0;
                for (int k = 0; k < y.Length; k++)
                    rankMu += weights[k] * y[k][i] * y[k][j];
                covariance[i][j] = (keep * covariance[i][j]) + rankOne + rankMu;
            }
        }
    }
}
