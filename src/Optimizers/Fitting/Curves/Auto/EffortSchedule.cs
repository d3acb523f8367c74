namespace Metaheur.Optimizers;

/// <summary>
/// How many rounds a <see cref="CurvePass"/> makes. A round either explores, with random moves, or only repairs what is
/// not yet acceptable. Exploring ends when the work budget is spent or too many rounds in a row gain nothing.
/// Work is counted and never timed, so that results repeat. Every number here is empirical.
/// </summary>
internal sealed class EffortSchedule
{
    /// <summary>The attempts that a segment gets in an exploring round, after the opening ones.</summary>
    public const int AttemptsPerRound = 5;

    /// <summary>Every effort begins with these exploring rounds, of one attempt each.</summary>
    private const int OpeningRounds = 2;

    private const int MostRepairRounds = 40;

    /// <summary>A curve that so many repairs in a row have not changed is stuck.</summary>
    private const int MostIdleRepairRounds = 8;

    /// <summary>A round is idle unless it changes the size or takes the cost below this share of itself.</summary>
    private const double WorthwhileCostRatio = 0.97;

    /// <summary>A smaller curve has few minima to try: its patience falls with the square of its size.</summary>
    private const int SizeForFullPatience = 20;

    private readonly Allowance allowance;
    private readonly long workBudget;
    private readonly bool sizeIsFromNoise;
    private int rounds;
    private int idleRounds;
    private int repairRounds;
    private int idleRepairRounds;
    private bool isStillShrinking;

    public EffortSchedule(Effort effort, FitGoal goal, Segment initialCurve)
    {
        allowance = effort switch
        {
            Effort.Fast => new Allowance(LeastWork: 0, WholeCurveSolves: 0, Patience: 0),
            Effort.Normal => new Allowance(LeastWork: 16_000_000, WholeCurveSolves: 320, Patience: 100),
            _ => new Allowance(LeastWork: 160_000_000, WholeCurveSolves: 3200, Patience: 600),
        };
        workBudget = Math.Max(allowance.LeastWork, allowance.WholeCurveSolves * SegmentDescent.WorkOf(initialCurve));
        sizeIsFromNoise = goal == FitGoal.Noise;
    }

    /// <summary>The attempts that each segment gets, if the next round explores.</summary>
    public int Attempts => rounds < OpeningRounds ? 1 : AttemptsPerRound;

    public bool MayRepair => repairRounds < MostRepairRounds && idleRepairRounds < MostIdleRepairRounds;

    public bool WantsToExplore(int controlPoints, long workDone)
    {
        if (rounds < OpeningRounds || isStillShrinking)
            return true;
        return workDone < workBudget && idleRounds < PatienceAt(controlPoints);
    }

    /// <summary>Takes note of a finished round.</summary>
    public void Record(bool explored, int sizeChange, double costBefore, double costAfter)
    {
        rounds++;
        if (!explored)
            repairRounds++;

        bool gained = sizeChange != 0 || costAfter < WorthwhileCostRatio * costBefore;
        idleRounds = gained ? 0 : idleRounds + 1;
        idleRepairRounds = gained || explored ? 0 : idleRepairRounds + 1;

        // A size from the noise is not found until the curve stops shrinking, whatever the effort.
        isStillShrinking = sizeIsFromNoise && sizeChange < 0;
    }

    private int PatienceAt(int controlPoints)
    {
        int size = Math.Min(controlPoints, SizeForFullPatience);
        return size * size * allowance.Patience / (SizeForFullPatience * SizeForFullPatience);
    }

    /// <summary>What an effort may spend on exploring.</summary>
    /// <param name="LeastWork">The work budget of a small fit; see <see cref="SegmentDescent.Work"/>.</param>
    /// <param name="WholeCurveSolves">That of a large fit, in solves of the whole initial curve.</param>
    /// <param name="Patience">The idle rounds in a row that end the exploring.</param>
    private readonly record struct Allowance(long LeastWork, long WholeCurveSolves, int Patience);
}
