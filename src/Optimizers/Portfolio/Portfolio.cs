namespace Metaheur.Optimizers;

/// <summary>
/// <c>auto</c> for general problems. Cheap probes of the problem's structure come first. Then two families take turns: local descents from many starts,
/// for smooth problems with separate basins, and CMA-ES, for everything else. The one that holds the best point gets most of the budget.
/// </summary>
internal sealed class Portfolio(Search search)
{
    /// <summary>Dense matrices cost the square of the dimension for each evaluation.</summary>
    private const int MostDenseVariables = 300;

    private readonly long budget = Math.Min(search.Remaining, 20_000L * (search.Dimension + 10));
    private readonly int n = search.Dimension;

    private bool IsContinuous => search.Problem is { IsConstrained: false, Integers.Count: 0 };

    private Optimizer Local =>
        search.ResidualCount > 0 ? new LevenbergMarquardt { ReductionTolerance = 1e-10 } : new QuasiNewton();

    public void Run()
    {
        double[] centre = search.Bounds.IsFinite
            ?
            [
                .. Enumerable
                    .Range(0, n)
                    .Select(d => search.Bounds.Lower[d] + (search.Bounds.Width(d) * search.Random.Uniform(0.4, 0.6))),
            ]
            : [];
        if (IsContinuous)
            Spend(
                Local,
                Math.Max(0.1 * budget, Math.Min(0.7 * budget, 100 * n)),
                search.HasStart ? search.StartPoint() : centre
            );
        if (
            IsContinuous
            && search.Bounds.IsFinite
            && search.Remaining > 40 * n
            && CoordinateSearch.SeemsSeparable(search)
        )
            Spend(new CoordinateSearch(), Math.Min(0.6 * search.Remaining, 1000 * n), search.Best);
        if (!search.Bounds.IsFinite)
        {
            search.Run(new Restarts(IsContinuous ? Local.Then(new NelderMead()) : new NelderMead()), 1, search.Best);
        }
        else if (n > MostDenseVariables)
        {
            search.Run(new LShade { Population = 100 }, 1, search.Best);
        }
        else
        {
            TakeTurns(search.HasStart ? search.StartPoint() : centre);
        }
    }

    private void TakeTurns(double[] start)
    {
        // A larger population sees through ripples, but must have time to converge. The shares were tuned on BBOB in 10 variables.
        int usual = CmaEs.UsualPopulation(n),
            population = (int)(usual * Math.Clamp(budget / (550.0 * n), 1, 8));
        Cost byDescents = IsContinuous ? Descents(0.06 * budget) : Cost.Worst;
        for (
            double reserve = Math.Min(0.05 * budget, 300 * n);
            search.Running && search.Remaining > reserve;
            start = search.RandomPoint()
        )
        {
            Spend(
                new CmaEs
                {
                    Population = population,
                    RestartPolicy = RestartPolicy.None,
                    Sigma = 0.14,
                },
                search.Remaining - reserve,
                start
            );
            bool descentsLead =
                byDescents.IsUsable && byDescents.Excess(search.BestCost) <= 1e-9 * Math.Abs(byDescents.Value);
            if (descentsLead)
                byDescents = Descents(Math.Min(0.6 * budget, search.Remaining - reserve));
            population = (int)Math.Clamp(search.Remaining / (25 * n), usual, Math.Min(2 * population, 4096));
        }

        while (search.Running)
            Spend(new CmaEs { RestartPolicy = RestartPolicy.None, Sigma = 1e-3 }, search.Remaining, search.Best);
    }

    /// <summary>Descends from random points, and from the best with a few variables redrawn. Returns the best cost after them.</summary>
    private Cost Descents(double evaluations)
    {
        for (double end = search.Remaining - evaluations; search.Running && search.Remaining > end; )
        {
            double[] start = search.RandomPoint();
            bool isNear = search.Random.Chance(search.ResidualCount > 0 ? 0.7 : 0.3);
            for (int d = 0; isNear && d < search.Best.Length; d++)
                start[d] = search.Random.Chance(Math.Min(0.7, 2.0 / n)) ? start[d] : search.Best[d];
            Spend(Local, 40 * (n + 1), start);
        }

        return search.BestCost;
    }

    private void Spend(Optimizer optimizer, double evaluations, ReadOnlySpan<double> start) =>
        search.Run(optimizer, evaluations / search.Remaining, start);
}
