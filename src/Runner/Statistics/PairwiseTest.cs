namespace Metaheur.Runner;

/// <summary>Whether two optimisers differ, on one problem or across all.</summary>
public sealed class PairwiseTest
{
    internal PairwiseTest(string first, string second, double p, double a12, bool firstWins, bool secondWins)
    {
        First = first;
        Second = second;
        P = p;
        A12 = a12;
        if (firstWins || secondWins)
            Winner = firstWins ? first : second;
    }

    /// <summary>One optimiser's label.</summary>
    public string First { get; }

    /// <summary>The other's.</summary>
    public string Second { get; }

    /// <summary>
    /// The two-sided p-value, after Holm's correction for all pairs: Mann and Whitney's on one problem, and
    /// Wilcoxon's signed-rank across problems.
    /// </summary>
    public double P { get; }

    /// <summary>
    /// Vargha and Delaney's effect size: the chance that a run of the first beats a run of the second, or across
    /// problems that its median does on a problem. Ties count half.
    /// </summary>
    public double A12 { get; }

    /// <summary>The label of the one that is significantly better, at 5%; null if neither is.</summary>
    public string? Winner { get; }

    public override string ToString() =>
        FormattableString.Invariant($"{First} against {Second}: p = {P:G2}, A12 = {A12:F2}");
}
