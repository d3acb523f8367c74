namespace Metaheur.Optimizers;

/// <summary>
/// An immutable record of settings with one method, written as the plain loop of its paper.
/// Mark it with <see cref="NamedAttribute"/> and its properties with <see cref="SettingAttribute"/>
/// to make it available in experiment files and commands.
/// </summary>
public abstract record Optimizer
{
    internal virtual string Name => Catalog.NameOf(this);

    /// <summary>
    /// A built-in optimiser, fitting method or chain, by the name and settings that an experiment file would give it.
    /// </summary>
    /// <exception cref="InputException">The name or a setting is unknown, or a value is out of range.</exception>
    public static Optimizer FromName(string name, params (string Key, string Value)[] settings)
    {
        var builtIn = new Catalog([typeof(Optimizer).Assembly]);
        return OptimizerRecipe.Named(name, builtIn).With(settings).Build();
    }

    /// <summary>Evaluates points through the search, until it stops running or the method has converged.</summary>
    public abstract void Minimize(Search search);

    /// <summary>
    /// What this optimiser needs that the problem lacks, such as "it needs finite bounds"; null if nothing.
    /// </summary>
    public virtual string? WhyUnsuitable(Problem problem) => WhyNoVariables(problem) ?? WhyUnbounded(problem.Bounds);

    /// <summary>
    /// Runs one search. If it is cancelled, the result is the best so far. An exception of the objective comes through
    /// as it is, and <see cref="SearchResult.Before"/> gives the best point before it.
    /// </summary>
    /// <exception cref="InputException">
    /// A setting is out of range, or the optimiser does not suit the problem.
    /// </exception>
    /// <exception cref="SearchFailedException">The objective never gave a usable value, or gave −∞.</exception>
    public SearchResult Solve(Problem problem, SearchOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new SearchOptions();
        Setting.CheckRanges(options);
        CheckSettings();
        CheckSuits(problem, Name, $"this {problem.Noun}");
        return new Search(problem, options, cancellation).Solve(this);
    }

    /// <summary>This optimiser and then another, which starts from the best point found.</summary>
    public Chain Then(Optimizer next) => new(this, next);

    internal virtual void CheckSettings() => Setting.CheckRanges(this);

    internal void CheckSuits(Problem problem, string optimizerLabel, string problemLabel)
    {
        if (WhyUnsuitable(problem) is { } reason)
            throw new InputException($"{optimizerLabel} does not apply to {problemLabel}: {reason}");
    }

    private protected static string? WhyNoVariables(Problem problem) =>
        problem.Dimension > 0 ? null : problem.WhyNoVariables;

    /// <summary>
    /// For a method that measures its steps by <see cref="Search.Scale"/>, a start does as well as bounds.
    /// </summary>
    private protected static string? WhyNeitherBoundedNorStarted(Problem problem) =>
        problem.Start is null && WhyUnbounded(problem.Bounds) is { } reason ? $"{reason}, or a start" : null;

    private static string? WhyUnbounded(Bounds bounds)
    {
        if (bounds.IsFinite)
            return null;
        bool onlyOverflows = Vectors.AllFinite(bounds.Lower) && Vectors.AllFinite(bounds.Upper);
        return onlyOverflows ? "it needs bounds that are less than 1.8e308 apart" : "it needs finite bounds";
    }
}
