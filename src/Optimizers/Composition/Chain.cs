namespace Metaheur.Optimizers;

/// <summary>
/// Two optimisers in turn on one search, written <c>gsa+lm</c>. The second starts from the first's best point and
/// gets all that it left.
/// </summary>
public sealed record Chain(Optimizer First, Optimizer Second) : Optimizer
{
    /// <summary>The first stage usually explores, which takes more evaluations than refining what it found.</summary>
    internal const double UsualShare = 0.75;

    [Setting("The share of the budget that the first may use", Min = 0.001, Max = 0.999)]
    public double Share { get; init; } = UsualShare;

    internal override string Name => $"{First.Name}+{Second.Name}";

    internal Optimizer Last => (Second as Chain)?.Last ?? Second;

    public override string? WhyUnsuitable(Problem problem) =>
        WhyStageUnsuitable(First, problem) ?? WhyStageUnsuitable(Second, problem);

    public override void Minimize(Search search)
    {
        search.Run(First, Share, search.HasStart ? search.StartPoint() : default);
        search.Run(Second, 1, search.Best);
    }

    internal override void CheckSettings()
    {
        base.CheckSettings();
        First.CheckSettings();
        Second.CheckSettings();
    }

    private static string? WhyStageUnsuitable(Optimizer stage, Problem problem)
    {
        string? reason = stage.WhyUnsuitable(problem);

        // A chain has named its own stage already.
        return reason is null || stage is Chain ? reason : $"in its stage {stage.Name}, {reason}";
    }
}
