namespace Metaheur.Runner;

/// <summary>Whether two optimisers differ, on one problem or across all.</summary>
public sealed class PairwiseTest
{
    internal PairwiseTest(string first, string second, double p, double a12)
    {
        First = first;
        Second = second;
        P = p;
        A12 = a12;
    }

    /// <summary>One optimiser's label.</summary>
    public string First { get; }

    /// <summary>The other's.</summary>
    public string Second { get; }

    /// <summary>
    /// The two-sided p-value, after Holm's correction for all pairs: Mann and Whitney's on one problem, and
    /// Wilcoxon's signed-rank across problems. If one gives the same result in every run, it is the sign test's.
    /// If both do, nothing is left to chance, and it is NaN.
    /// </summary>
    public double P { get; }

    /// <summary>
    /// Vargha and Delaney's effect size: the chance that a run of the first beats a run of the second, or across
    /// problems that its median does on a problem. Level results count half.
    /// </summary>
    public double A12 { get; }

    /// <summary>The label of the one that is significantly better, at 5%, and not negligibly; or null.</summary>
    public string? Winner { get; internal init; }

    /// <summary>Whether neither wins and their medians are level; across problems, on every one.</summary>
    public bool IsLevel { get; internal init; }

    /// <summary>Of two that are level, the one that got there in significantly fewer evaluations; or null.</summary>
    public string? Quicker { get; internal init; }

    public override string ToString()
    {
        string evidence = double.IsNaN(P) ? "one result each" : FormattableString.Invariant($"p = {P:G2}");
        return FormattableString.Invariant($"{First} against {Second}: {evidence}, A12 = {A12:F2}");
    }
}
