namespace Metaheur.Runner;

/// <summary>
/// How the optimisers did on one problem, and which of them differ. A run's score is its error where the optimum is
/// known, and else its best value. Lower is better, and a failed run scores infinity.
/// </summary>
public sealed class Ranking
{
    /// <summary>COCO's final target: an error below it counts as solved.</summary>
    internal const double Solved = 1e-8;

    /// <summary>With no known optimum and no target, a run succeeds within this share of the best of all.</summary>
    private const double NearBest = 0.01;

    /// <summary>So many runs are enough for any number of optimisers, and more would overflow a binomial.</summary>
    private const int PlentyOfRuns = 30;

    private readonly Standing[] standings;

    /// <param name="group">The problem, or the pooled instances.</param>
    /// <param name="runs">Each optimiser's runs on it.</param>
    /// <param name="plan">The experiment that they belong to.</param>
    internal Ranking(ProblemGroup group, IGrouping<string, ScoredRun>[] runs, ExperimentPlan plan)
    {
        Group = group;
        IsRace = plan.Target is not null;
        double best = runs.Min(own => own.Min(run => run.Score));
        Goal = plan.Target ?? (group.KnowsOptimum ? Solved : best + (NearBest * Math.Abs(best)));

        long longest = runs.Max(own => own.Max(run => run.Record.Evaluations));
        standings = [.. runs.Select(own => new Standing(own, Goal, run => Compared(run, longest))).OrderBy(SortKey)];
        Standings = Array.AsReadOnly(standings);
        Pairwise = new PairwiseTests(standings.Length, (a, b) =>
            RankTests.MannWhitney(standings[a].Compared, standings[b].Compared)
        );
        Tally = RunTally.Of(group.RunCount(plan), runs);
    }

    /// <summary>The problem's label.</summary>
    public string Problem => Group.Label;

    /// <summary>The optimisers that have runs on it, best first.</summary>
    public IReadOnlyList<Standing> Standings { get; }

    /// <summary>What the statistics allow one to say of this problem.</summary>
    public Verdict Verdict => field ??= Verdict.Of(this);

    /// <summary>
    /// The score that counts as a success: the target; without one, an error of 1e-8; or with no known optimum,
    /// within 1% of the best value that any run found.
    /// </summary>
    public double Goal { get; }

    /// <summary>The test of each pair of optimisers, with the better placed first.</summary>
    public IEnumerable<PairwiseTest> Tests =>
        PairwiseTests.Pairs(standings.Length).Select(pair => TestOf(pair.A, pair.B));

    internal ProblemGroup Group { get; }

    internal RunTally Tally { get; }

    /// <summary>Whether runs stop at a target, and so those that reach it are compared by how soon.</summary>
    internal bool IsRace { get; }

    internal PairwiseTests Pairwise { get; }

    /// <summary>Whether there are enough runs for even a clean sweep to be significant.</summary>
    internal bool HasEnoughRuns
    {
        get
        {
            // Of all the ways to interleave two samples, two put one wholly before the other.
            int runs = Math.Min(standings.Min(standing => standing.Scores.Count), PlentyOfRuns);
            return Pairwise.CouldTell(2 / SpanBasis.Binomial(2 * runs, runs));
        }
    }

    /// <summary>An optimiser's standing, by its label.</summary>
    /// <exception cref="InputException">It has no runs on this problem.</exception>
    public Standing this[string optimizer] => standings[PlaceOf(optimizer)];

    /// <summary>The test of two optimisers, by their labels.</summary>
    /// <exception cref="InputException">One has no runs on this problem.</exception>
    public PairwiseTest Test(string first, string second) => TestOf(PlaceOf(first), PlaceOf(second));

    /// <summary>An optimiser's place, from 0; or -1 if it has no runs here.</summary>
    internal int IndexOf(string optimizer) => Array.FindIndex(standings, standing => standing.Optimizer == optimizer);

    /// <summary>The median decides, and the rest break its ties in turn.</summary>
    private static (double, int, double, double, double) SortKey(Standing standing) =>
        (
            Quantiles.Of(standing.Compared, 0.5),
            standing.FailedRuns,
            Quantiles.Of(standing.Compared, 0.75),
            -standing.SuccessRate,
            standing.ExpectedRunningTime ?? double.MaxValue
        );

    /// <summary>Scores count to nine digits, since rounding is not a difference in performance.</summary>
    private static double ToNineDigits(double score) =>
        double.Parse(score.ToString("E8", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>What the tests see of a run. <paramref name="longest"/> is the most evaluations of any.</summary>
    private double Compared(ScoredRun run, long longest)
    {
        double score = ToNineDigits(run.Score);
        if (!IsRace)
            return Group.KnowsOptimum ? Math.Max(score, Solved) : score;
        if (run.Reached(Goal) is { } evaluations)
            return evaluations;

        // A run that misses the target comes after the longest, by the logarithm of its miss, shifted to be positive.
        double miss = Math.Max(score - Goal, double.Epsilon);
        return longest + 1 + Portable.Log(miss) - Portable.Log(double.Epsilon);
    }

    private int PlaceOf(string optimizer)
    {
        int place = IndexOf(optimizer);
        return place >= 0
            ? place
            : throw Spelling.Unknown("optimizer", optimizer, standings.Select(standing => standing.Optimizer));
    }

    private PairwiseTest TestOf(int a, int b) =>
        new(
            standings[a].Optimizer,
            standings[b].Optimizer,
            Pairwise[a, b].P,
            Pairwise[a, b].Advantage,
            firstWins: Pairwise.Beats(a, b),
            secondWins: Pairwise.Beats(b, a)
        );
}
