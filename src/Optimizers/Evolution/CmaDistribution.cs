namespace Metaheur.Optimizers;

/// <summary>The search distribution of CMA-ES. Equation numbers are those of Hansen's tutorial.</summary>
internal sealed class CmaDistribution
{
    /// <summary>The covariance is decomposed again once this share of it is new.</summary>
    private const double Staleness = 0.05;

    private readonly int n,
        parents;
    private readonly double muEff,
        cSigma,
        dSigma,
        cC,
        c1,
        cMu,
        expectedNorm;
    private readonly double[] weights,
        mean,
        pathSigma,
        pathC,
        deviations,
        point,
        step,
        whitenedStep;
    private readonly double[][] covariance,
        z,
        y;
    private readonly SymmetricEigen eigen;
    private double sigma,
        stale,
        pathWarmth;

    public CmaDistribution(double[] start, double sigma, int population, bool active)
    {
        (n, parents, mean, this.sigma) = (start.Length, population / 2, start, sigma);
        double[] raw = [.. Enumerable.Range(1, population).Select(i => Math.Log((population + 1) / 2.0) - Math.Log(i))]; // (49)
        static double Effective(double[] some) => some.Sum() * some.Sum() / Vectors.Dot(some, some);
        muEff = Effective(raw[..parents]);
        cSigma = (muEff + 2) / (n + muEff + 5); // (55)
        dSigma = 1 + cSigma + (2 * Math.Max(0, Math.Sqrt((muEff - 1) / (n + 1)) - 1));
        cC = (4 + (muEff / n)) / (n + 4 + (2 * muEff / n)); // (56)
        c1 = 2 / (((n + 1.3) * (n + 1.3)) + muEff); // (57)
        cMu = Math.Min(1 - c1, 2 * (0.25 + muEff - 2 + (1 / muEff)) / (((n + 2) * (n + 2)) + muEff)); // (58)
        double negative = active
            ? Math.Min(
                Math.Min(1 + (c1 / cMu), 1 + (2 * Effective(raw[parents..]) / (muEff + 2))),
                (1 - c1 - cMu) / (n * cMu)
            )
            : 0; // (50–52)
        var (gains, losses) = (raw[..parents].Sum(), -raw[parents..].Sum());
        weights = [.. raw.Select((weight, i) => i < parents ? weight / gains : negative * weight / losses)]; // (53)
        expectedNorm = Math.Sqrt(n) * (1 - (1 / (4.0 * n)) + (1 / (21.0 * n * n)));

        double[][] Rows(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[n])];
        (covariance, z, y, eigen) = (Rows(n), Rows(population), Rows(population), new SymmetricEigen(n));
        (pathSigma, pathC, deviations, point, step, whitenedStep) = (
            new double[n],
            new double[n],
            new double[n],
            new double[n],
            new double[n],
            new double[n]
        );
        for (int i = 0; i < n; i++)
            covariance[i][i] = 1;
        TryDecompose();
    }

    /// <summary>The generation's k-th point, valid until the next is drawn (38–40).</summary>
    public ReadOnlySpan<double> Sample(int k, Rng random)
    {
        for (int i = 0; i < n; i++)
            point[i] = deviations[i] * (z[k][i] = random.Normal());
        Vectors.Combine(y[k], point, eigen.Axes);
        for (int i = 0; i < n; i++)
            point[i] = mean[i] + (sigma * y[k][i]);
        return point;
    }

    /// <summary>Learns from a generation, given its indices from best to worst. False once the distribution has collapsed or degenerated.</summary>
    public bool TryUpdate(int[] order)
    {
        Span<double> byPoint = stackalloc double[order.Length];
        for (int rank = 0; rank < parents; rank++)
            byPoint[order[rank]] = weights[rank];
        Vectors.Combine(step, byPoint, y); // (41)
        Vectors.AddScaled(mean, sigma, step); // (42)
        Vectors.Combine(point, byPoint, z);
        Vectors.Combine(whitenedStep, point, eigen.Axes);

        Blend(pathSigma, cSigma, 1, whitenedStep); // (43)
        pathWarmth += (1 - pathWarmth) * cSigma * (2 - cSigma);
        double pace = Vectors.Norm(pathSigma) / expectedNorm,
            h = pace / Math.Sqrt(pathWarmth) < 1.4 + (2.0 / (n + 1)) ? 1 : 0;
        sigma *= Math.Exp(Math.Min(1, cSigma / dSigma * (pace - 1))); // (44)
        Blend(pathC, cC, h, step); // (45)

        double keep = 1 + (c1 * (1 - h) * cC * (2 - cC)) - c1;
        for (int rank = 0; rank < order.Length; rank++)
        {
            keep -= cMu * weights[rank];
            byPoint[order[rank]] =
                cMu * weights[rank] * (rank < parents ? 1 : n / Vectors.Dot(z[order[rank]], z[order[rank]])); // (46)
        }

        UpdateCovariance(keep, byPoint);
        return (stale += c1 + cMu) < Staleness || TryDecompose();
    }

    private void Blend(double[] path, double rate, double gate, double[] news)
    {
        Vectors.Scale(path, 1 - rate);
        Vectors.AddScaled(path, gate * Math.Sqrt(rate * (2 - rate) * muEff), news);
    }

    /// <summary>Equation 47, on the lower triangle.</summary>
    private void UpdateCovariance(double keep, ReadOnlySpan<double> byPoint)
    {
        Span<double> factors = stackalloc double[byPoint.Length];
        for (int i = 0; i < n; i++)
        {
            for (int k = 0; k < factors.Length; k++)
                factors[k] = byPoint[k] * y[k][i];
            Vectors.Combine(point, factors, y);
            for (int j = 0; j <= i; j++)
                covariance[i][j] = (keep * covariance[i][j]) + (c1 * pathC[i] * pathC[j]) + point[j];
        }
    }

    private bool TryDecompose()
    {
        stale = 0;
        if (n == 0 || !eigen.TryDecompose(covariance))
            return false;
        double largest = 0,
            least = double.PositiveInfinity;
        for (int i = 0; i < n; i++)
            (largest, least) = (
                Math.Max(largest, deviations[i] = Math.Sqrt(eigen.Values[i])),
                Math.Min(least, deviations[i])
            );
        return least > 1e-7 * largest && sigma * largest is > 1e-15 and < 10;
    }
}
