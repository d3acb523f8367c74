namespace Metaheur.Optimizers;

/// <summary>
/// <c>auto</c> for general problems. No one method suits them all, so it spends the budget in stages:
/// <list type="number">
/// <item>One local descent, which is enough for a smooth problem with one basin.</item>
/// <item>A cheap probe for a sum of one-variable terms, and if it seems one, a search along each variable.</item>
/// <item>
/// Two families take turns: local descents from many starts, for smooth problems with separate basins, and CMA-ES,
/// for everything else. The one that holds the best point gets most of the budget.
/// </item>
/// <item>CMA-ES with small steps polishes the best point.</item>
/// </list>
/// Problems with constraints or integers get neither the descents nor the probe. In place of the last two stages,
/// unbounded problems get restarted Nelder–Mead, and those with very many variables get L-SHADE.
/// Where the bounds are vast beside the start, every stage measures its steps as if there were none.
/// </summary>
/// <remarks>
/// The constants are empirical: the shares were tuned on BBOB in 10 variables. A "share" is of the planned budget
/// unless it says otherwise, and "per variable" counts evaluations. Under a time limit, the budget is what the recent
/// pace affords.
/// </remarks>
internal sealed class Portfolio(Search search)
{
    // The planned budget is at most 20,000 · (n + 10), so that a huge one is not all spent on the early stages.
    private const long MostPlannedPerVariable = 20_000;
    private const int PlannedExtraVariables = 10;

    // Without a given start, the first runs begin at a random point in this middle part of each range.
    private const double CentreFrom = 0.4;
    private const double CentreTo = 0.6;

    // The first descent gets its evaluations per variable, within these shares.
    private const int FirstDescentPerVariable = 100;
    private const double LeastFirstDescentShare = 0.1;
    private const double MostFirstDescentShare = 0.7;

    /// <summary>Looser than the default of <c>lm</c>, which leaves more of the budget for other starts.</summary>
    private const double DescentTolerance = 1e-10;

    // The search along each variable needs the least to be worth its probe, and takes at most a share of what remains.
    private const int LeastCoordinateSearchPerVariable = 40;
    private const int MostCoordinateSearchPerVariable = 1000;
    private const double MostCoordinateSearchShare = 0.6;

    /// <summary>Dense matrices cost the square of the dimension for each evaluation.</summary>
    private const int MostDenseVariables = 300;

    // The descents get a short turn before CMA-ES has any, and a long one whenever they still lead after it.
    private const double FirstDescentsShare = 0.06;
    private const double LeadingDescentsShare = 0.6;

    /// <summary>The descents still lead if CMA-ES has lowered their value by no more than this share.</summary>
    private const double TieTolerance = 1e-9;

    /// <summary>Each of the many descents may cost this many gradients.</summary>
    private const int GradientsPerDescent = 40;

    // The chance that a descent starts from the best point with a few variables redrawn, and not from anywhere.
    private const double NearStartChance = 0.3;
    private const double NearStartChanceWithResiduals = 0.7;

    // How many variables such a start redraws on average, and the most chance of any one.
    private const double RedrawnVariables = 2;
    private const double MostRedrawChance = 0.7;

    // A larger population sees through ripples, but must have time to converge. The first is the usual one times
    // budget / (550 n), from 1 to 8. Later ones double, as long as what remains pays for 25 n generations.
    private const double AllowancePerVariable = 550;
    private const double MostPopulationFactor = 8;
    private const int LeastGenerationsPerVariable = 25;

    // CMA-ES's first step sizes, as shares of each range.
    private const double ExploringSigma = 0.14;
    private const double PolishingSigma = 1e-3;

    // What is kept back for polishing is the lesser of these.
    private const double PolishingShare = 0.05;
    private const int PolishingPerVariable = 300;

    private readonly int n = search.Dimension;
    private readonly long firstEvaluation = search.Evaluations;

    private long PlannedBudget =>
        Math.Min(
            search.Evaluations - firstEvaluation + search.Affordable,
            MostPlannedPerVariable * (n + PlannedExtraVariables)
        );

    private bool FitsMatrices => n <= DenseMatrices.MostVariables;

    private bool CanDescend => search.Problem is { IsConstrained: false, Integers.Count: 0 };

    private bool HasResiduals => search.ResidualCount > 0;

    private Optimizer LocalDescent =>
        HasResiduals && FitsMatrices
            ? new LevenbergMarquardt { ReductionTolerance = DescentTolerance }
            : new QuasiNewton();

    public void Run()
    {
        bool isBounded = search.Bounds.IsFinite;
        double[] centre = isBounded ? PointNearCentre() : [];
        double[] start = search.HasStart ? search.StartPoint() : BetterOfCentreAndZero(centre);

        if (CanDescend)
            DescendOnce(start);

        // Probes across a vast range say nothing of the place where the minimum is.
        bool isInVastBox = search.Bounds.IsVastAround(start) && search.Bounds.IsVastAround(search.Best);
        if (CanDescend && isBounded && !isInVastBox)
            SearchCoordinatesIfSeparable();

        if (!isBounded)
        {
            Optimizer direct = FitsMatrices ? new NelderMead() : new SimulatedAnnealing();
            Optimizer local = CanDescend ? LocalDescent.Then(direct) : direct;
            search.Run(new Restarts(local), share: 1, search.Best);
        }
        else if (n > MostDenseVariables)
        {
            search.Run(new LShade { Population = LShade.PopulationForManyVariables }, share: 1, search.Best);
        }
        else
        {
            TakeTurns(start);
            Polish();
        }
    }

    private double[] PointNearCentre()
    {
        var point = new double[n];
        for (int d = 0; d < n; d++)
            point[d] = search.Bounds.Lower[d] + (search.Bounds.Width(d) * search.Random.Uniform(CentreFrom, CentreTo));
        return point;
    }

    /// <summary>
    /// Bounds that are vast around zero may stand for none, and then their centre is no place to begin.
    /// </summary>
    private double[] BetterOfCentreAndZero(double[] centre)
    {
        double[] zero = [.. centre.Select((_, d) => search.Bounds.Clamp(d, 0))];
        if (!search.Bounds.IsVastAround(zero))
            return centre;
        double[] nearZero = RandomPoints.Near(search, zero);
        return search.Evaluate(nearZero) <= search.Evaluate(centre) ? nearZero : centre;
    }

    private void DescendOnce(double[] start)
    {
        double least = LeastFirstDescentShare * PlannedBudget;
        double most = MostFirstDescentShare * PlannedBudget;
        Spend(LocalDescent, Math.Clamp(FirstDescentPerVariable * n, least, most), MostFirstDescentShare, start);
    }

    private void SearchCoordinatesIfSeparable()
    {
        if (search.Affordable <= LeastCoordinateSearchPerVariable * n || !CoordinateSearch.SeemsSeparable(search))
            return;
        double affordable = MostCoordinateSearchShare * search.Affordable;
        double evaluations = Math.Min(affordable, MostCoordinateSearchPerVariable * n);
        Spend(new CoordinateSearch(), evaluations, MostCoordinateSearchShare, search.Best);
    }

    private void TakeTurns(double[] start)
    {
        double reserve = Math.Min(PolishingShare * PlannedBudget, PolishingPerVariable * n);
        Cost afterDescents = CanDescend ? DescendFromManyStarts(FirstDescentsShare * PlannedBudget) : Cost.Worst;
        int population = FirstPopulation();
        while (search.Running && search.Affordable > reserve)
        {
            var cmaEs = new CmaEs
            {
                Population = population,
                RestartPolicy = RestartPolicy.None,
                Sigma = ExploringSigma,
            };
            double timeShare = 1 - (reserve / Math.Max(search.Affordable, reserve));
            Spend(cmaEs, search.Remaining - reserve, timeShare, start);

            if (StillLeads(afterDescents))
            {
                double evaluations = Math.Min(LeadingDescentsShare * PlannedBudget, search.Affordable - reserve);
                afterDescents = DescendFromManyStarts(evaluations);
            }

            population = NextPopulation(population);
            start = search.FreshPoint();
        }
    }

    private bool StillLeads(Cost cost) =>
        cost.IsUsable && cost.Excess(search.BestCost) <= TieTolerance * Math.Abs(cost.Value);

    private int FirstPopulation()
    {
        double allowances = PlannedBudget / (AllowancePerVariable * n);
        return (int)(CmaEs.UsualPopulation(n) * Math.Clamp(allowances, 1, MostPopulationFactor));
    }

    private int NextPopulation(int population)
    {
        long affordable = search.Affordable / (LeastGenerationsPerVariable * n);
        int doubled = Math.Min(2 * population, CmaEs.LargestDoubledPopulation);
        return (int)Math.Clamp(affordable, CmaEs.UsualPopulation(n), doubled);
    }

    /// <summary>Returns the search's best cost after them.</summary>
    private Cost DescendFromManyStarts(double evaluations)
    {
        long before = search.Evaluations;
        while (search.Running && search.Evaluations - before < evaluations)
            search.RunFor(LocalDescent, GradientsPerDescent * (n + 1), NextDescentStart());
        return search.BestCost;
    }

    /// <summary>A random point, or the best with a few variables redrawn.</summary>
    private double[] NextDescentStart()
    {
        double[] start = search.FreshPoint();
        bool isNearBest = search.Random.Chance(HasResiduals ? NearStartChanceWithResiduals : NearStartChance);
        if (!isNearBest)
            return start;

        ReadOnlySpan<double> best = search.Best;
        double redrawChance = Math.Min(MostRedrawChance, RedrawnVariables / n);
        for (int d = 0; d < best.Length; d++)
        {
            if (!search.Random.Chance(redrawChance))
                start[d] = best[d];
        }
        return start;
    }

    private void Polish()
    {
        var cmaEs = new CmaEs { RestartPolicy = RestartPolicy.None, Sigma = PolishingSigma };
        while (search.Running)
            search.Run(cmaEs, share: 1, search.Best);
    }

    private void Spend(Optimizer optimizer, double evaluations, double timeShare, ReadOnlySpan<double> start) =>
        search.RunStage(optimizer, share: evaluations / search.Remaining, timeShare, start);
}
