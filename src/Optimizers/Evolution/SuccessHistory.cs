namespace Metaheur.Optimizers;

/// <summary>The control parameters of one trial: the factor of its differences, and its crossover rate.</summary>
internal readonly record struct DeControls(double F, double Cr);

/// <summary>
/// The historical memory of <see cref="LShade"/>. Each slot holds the mean F and CR of one generation's successful
/// trials, and the oldest slot is overwritten. New trials draw theirs around the means of a random slot.
/// </summary>
internal sealed class SuccessHistory
{
    /// <summary>The paper's first value for every mean.</summary>
    private const double FirstMean = 0.5;

    /// <summary>The paper's scale for the Cauchy distribution of F, and for the normal distribution of CR.</summary>
    private const double Spread = 0.1;

    /// <summary>The paper's ⊥. A slot whose CR has only succeeded at zero stays at zero for good.</summary>
    private const double Terminal = double.NaN;

    /// <summary>Improving on an unusable parent gains infinitely much, which would make the means NaN.</summary>
    private const double LargestImprovement = 1e300;

    private readonly DeControls[] means;
    private int oldest;

    // Over this generation's successes, each weighted by its improvement.
    private double sumOfF;
    private double sumOfSquaredF;
    private double sumOfCr;
    private double sumOfSquaredCr;

    public SuccessHistory(int slots)
    {
        means = new DeControls[slots];
        Array.Fill(means, new DeControls(FirstMean, FirstMean));
    }

    public DeControls Draw(Rng random)
    {
        DeControls mean = means[random.Next(means.Length)];
        double f = DrawF(mean.F, random);
        double cr = IsTerminal(mean.Cr) ? 0 : Math.Clamp(mean.Cr + (Spread * random.Normal()), 0, 1);
        return new DeControls(f, cr);
    }

    public void AddSuccess(DeControls controls, double improvement)
    {
        double weight = Math.Min(improvement, LargestImprovement);
        sumOfF += controls.F * weight;
        sumOfSquaredF += controls.F * controls.F * weight;
        sumOfCr += controls.Cr * weight;
        sumOfSquaredCr += controls.Cr * controls.Cr * weight;
    }

    /// <summary>Stores the weighted Lehmer means Σ w·s² / Σ w·s of the successes, if there were any.</summary>
    public void EndGeneration()
    {
        if (sumOfF > 0)
        {
            bool isTerminal = IsTerminal(means[oldest].Cr) || sumOfCr == 0;
            double meanF = sumOfSquaredF / sumOfF;
            double meanCr = isTerminal ? Terminal : sumOfSquaredCr / sumOfCr;
            means[oldest] = new DeControls(meanF, meanCr);
            oldest = (oldest + 1) % means.Length;
        }

        sumOfF = 0;
        sumOfSquaredF = 0;
        sumOfCr = 0;
        sumOfSquaredCr = 0;
    }

    /// <summary>From a Cauchy distribution, redrawn until it is positive, and then cut off at 1.</summary>
    private static double DrawF(double mean, Rng random)
    {
        while (true)
        {
            double cauchy = Portable.TanPi(random.NextDouble() - 0.5);
            double f = mean + (Spread * cauchy);
            if (f > 0)
                return Math.Min(f, 1);
        }
    }

    private static bool IsTerminal(double meanCr) => double.IsNaN(meanCr);
}
