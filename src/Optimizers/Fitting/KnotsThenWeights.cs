namespace Metaheur.Optimizers;

/// <summary>
/// Gives an optimiser half the budget for the knots alone, and the rest for the weights on the best of those knots.
/// </summary>
internal sealed record KnotsThenWeights(Optimizer Inner) : Optimizer
{
    private const double KnotShare = 0.5;

    internal override string Name => Inner.Name;

    public override string? WhyUnsuitable(Problem problem)
    {
        int knots = (problem as IShapeProblem)?.KnotVariables ?? 0;
        bool hasKnotsAndWeights = knots > 0 && knots < problem.Dimension;
        if (!hasKnotsAndWeights || Inner.ChoosesSize)
            return "knots-first needs a general optimiser, a number of control points and vary = both";
        return Inner.WhyUnsuitable(problem);
    }

    public override void Minimize(Search search)
    {
        int knots = ((IShapeProblem)search.Problem).KnotVariables;
        search.RunOnSome(Inner, KnotShare, search.StartPoint(), variable => variable < knots);
        search.RunOnSome(Inner, 1, search.Best.ToArray(), variable => variable >= knots);
    }

    internal override void CheckSettings() => Inner.CheckSettings();
}
