namespace Metaheur.Optimizers;

/// <summary>What one descent on a surface lowers, and how long it may take.</summary>
/// <param name="Allowance">The <see cref="SurfaceDescent.Work"/> that it may do.</param>
/// <param name="LeastPace">The share of the error that a step must remove to be worth another.</param>
internal readonly record struct SurfaceDescentPlan(double Allowance, double LeastPace)
{
    /// <summary>It lowers the sum of distance^power: 2 is least squares, and 64 nearly the largest distance.</summary>
    public double Power { get; init; } = 2;

    /// <summary>It stops once no sample is farther off than this.</summary>
    public double GoodEnough { get; init; }

    /// <summary>Above 1, the <see cref="SurfaceGuards"/> are so many times denser each way, and stiffer.</summary>
    public int Strictness { get; init; } = 1;
}

/// <summary>
/// How <see cref="SurfaceAuto"/> shares out its effort among its stages. Every number here is empirical. The
/// allowances are for single descents, so a whole fit may do several times <paramref name="Work"/>.
/// </summary>
/// <param name="Work">The unit of all allowances, in the multiplications of <see cref="SurfaceDescent.Work"/>.</param>
/// <param name="MostFreshStarts">The descents from random starts that a coarse net may get.</param>
/// <param name="MostBisections">The sizes that a search for a tolerance may descend at.</param>
internal sealed record SurfaceSchedule(double Work, int MostFreshStarts, int MostBisections)
{
    /// <summary>The final descent gets one unit of work for so many points, and at least the share below.</summary>
    private const double PointsPerUnitOfWork = 2e5;

    private const double LeastFinalShare = 1 / 3.0;

    /// <summary>A descent at a high power aims this far inside its tolerance, as it sees only the samples.</summary>
    private const double SampleToleranceShare = 0.97;

    /// <summary>The least pace of a descent at a high power is this, over the power.</summary>
    private const double HighPowerPace = 0.02;

    /// <summary>A repair need not polish, so its least pace is no lower than this.</summary>
    private const double RepairPace = 1e-3;

    /// <summary>The first descent at a given size.</summary>
    public SurfaceDescentPlan MainDescent => new(Allowance: Work, LeastPace: 2e-4);

    public SurfaceDescentPlan FreshStart => new(Allowance: Work / 4, LeastPace: 3e-4);

    /// <summary>No fresh start begins after this much work in all.</summary>
    public double WorkForFreshStarts => 0.8 * Work;

    /// <summary>A descent that finds out what one size can do.</summary>
    public SurfaceDescentPlan SizeTrial => new(Allowance: Work / 4, LeastPace: 1e-3);

    /// <summary>When the noise decides the size, no trial begins after this much work in all.</summary>
    public double WorkForSizeTrials => 1.5 * Work;

    /// <summary>A descent on a coarse net, of which only the parameters are wanted.</summary>
    public SurfaceDescentPlan Reparameterization => new(Allowance: Work / 2, LeastPace: 1e-3);

    public static SurfaceSchedule For(Effort effort) =>
        effort switch
        {
            Effort.Fast => new(Work: 2e9, MostFreshStarts: 0, MostBisections: 2),
            Effort.Normal => new(Work: 2e10, MostFreshStarts: 8, MostBisections: 4),
            _ => new(Work: 2e11, MostFreshStarts: 80, MostBisections: 8),
        };

    /// <summary>
    /// A descent on the largest distance, with the allowance of the least-squares one that it follows.
    /// </summary>
    public static SurfaceDescentPlan AtHighPower(SurfaceDescentPlan after, double power, double tolerance) =>
        new(after.Allowance, HighPowerPace / power) { Power = power, GoodEnough = SampleToleranceShare * tolerance };

    /// <summary>A stricter descent after one whose result was unsound. It goes on inside the tolerance too.</summary>
    public static SurfaceDescentPlan Repair(SurfaceDescentPlan after) =>
        after with
        {
            Strictness = after.Strictness + 1,
            GoodEnough = 0,
            LeastPace = Math.Max(after.LeastPace, RepairPace),
        };

    /// <summary>The last least-squares descent at a given size, on all the points.</summary>
    public SurfaceDescentPlan FinalDescent(int points) =>
        MainDescent with
        {
            Allowance = Work * Math.Max(LeastFinalShare, points / PointsPerUnitOfWork),
        };
}
