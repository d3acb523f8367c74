namespace Metaheur.Optimizers;

/// <summary>Gives an optimiser half the budget for the knots alone, and the rest for the weights on the best of those knots.</summary>
internal sealed record KnotsThenWeights(Optimizer Inner) : Optimizer
{
    internal override string Name => Inner.Name;

    internal override Vary? PreferredVary => Vary.Both;

    public override string? WhyUnsuitable(Problem problem) =>
        problem is not IShapeProblem { KnotVariables: > 0 and var knots }
        || knots == problem.Dimension
        || Inner.ChoosesSize
            ? "knots-first needs a general optimiser, a number of control points and vary = both"
            : Inner.WhyUnsuitable(problem);

    public override void Minimize(Search search)
    {
        int knots = ((IShapeProblem)search.Problem).KnotVariables;
        search.RunOnSome(Inner, 0.5, search.StartPoint(), variable => variable < knots);
        search.RunOnSome(Inner, 1, search.Best.ToArray(), variable => variable >= knots);
    }

    internal override void CheckSettings() => Inner.CheckSettings();
}
