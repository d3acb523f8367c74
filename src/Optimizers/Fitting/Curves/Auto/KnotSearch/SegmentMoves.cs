namespace Metaheur.Optimizers;

/// <summary>
/// The moves of the search: a random edit of a segment (<see cref="KnotEdits"/>), followed by a descent to the local
/// minimum that it leads to. Where a move takes a cost to beat, its descent gives up once that looks hopeless.
/// The chances and step counts are empirical.
/// </summary>
/// <param name="descent">Does the descents, and counts their work.</param>
/// <param name="random">Chooses the edits.</param>
/// <param name="power">The power of distance whose sum is lowered.</param>
internal sealed class SegmentMoves(SegmentDescent descent, Rng random, double power)
{
    private const double NoCostToBeat = double.PositiveInfinity;

    /// <summary>A removal is the most promising of one to this many.</summary>
    private const int MostRemovalGuesses = 3;

    /// <summary>A restart around a place takes in one to this many knots on either side.</summary>
    private const int LongestRestartReach = 3;

    /// <summary>The deviation of the logarithm of a perturbed knot gap or weight.</summary>
    private const double PerturbationSize = 0.4;

    // TryImprove compares one draw with both: below the first it adds a knot to the smaller version, below the second
    // it adds a knot and then removes one, and otherwise it perturbs.
    private const double ChanceToRemoveThenAdd = 0.1;
    private const double ChanceToMoveKnot = 0.3;

    // AddKnot draws these in turn.
    private const double ChanceToAddAtWorst = 0.5;
    private const double ChanceToAddByRespacing = 0.5;

    // Perturb draws these in turn, each where the task allows it.
    private const double ChanceToPerturbWeights = 0.3;
    private const double ChanceToRestart = 0.35;
    private const double ChanceToCarrySamples = 0.7;

    public SegmentDescent Descent => descent;

    private SegmentRules Rules => descent.Rules;

    /// <summary>The descent to a local minimum.</summary>
    private DescentPlan MainPlan => new(power, MostSteps: Rules.ShortensDescents ? 7 : 40, LeastGain: 3e-3);

    /// <summary>The rough descent that comes first after a large edit.</summary>
    private DescentPlan LeastSquaresPlan => new(Power: 2, MostSteps: Rules.ShortensDescents ? 3 : 8, LeastGain: 0.05);

    /// <summary>For a descent whose result cannot be turned down.</summary>
    public Segment DescendWithoutNewLoops(Segment segment) =>
        descent.Minimize(segment, MainPlan with { RefusesNewLoops = true });

    /// <summary>With one knot fewer, or null if none can go. Of a few guesses, the best is descended from.</summary>
    public Segment? RemoveKnot(Segment segment, double costToBeat = NoCostToBeat)
    {
        int[] free = FreeKnots(segment);
        if (free.Length == 0 || (segment.IsWholeCurve && segment.Count <= Rules.Task.SmallestCount))
            return null;

        Segment? best = null;
        int guesses = 1 + random.Next(MostRemovalGuesses);
        for (int i = 0; i < guesses; i++)
        {
            Segment edited = KnotEdits.Respace(RandomRun(segment, free), change: -1);
            if (edited.Count == segment.Count)
                continue;

            Segment guess = descent.Measure(descent.Refit(edited), power: 2);
            if (best is null || guess.Score.Cost < best.Score.Cost)
                best = guess;
        }

        return best is null ? null : DescendFromAfar(best, costToBeat);
    }

    /// <summary>With one knot more, where the segment is worst; null if there is no room.</summary>
    public Segment? InsertKnotAtWorst(Segment segment) => InsertKnot(segment, segment.Score.WorstAt, NoCostToBeat);

    /// <summary>With more knots and fresh parameters around u, for when inserting a knot does not help.</summary>
    public Segment? RestartAround(Segment segment, double u, int addedKnots)
    {
        int[] free = Rules.ProjectsSamples ? segment.FreeKnots() : [];
        if (free.Length == 0)
            return null;

        int nearest = free.MinBy(knot => Math.Abs(segment.Spline.Knots[knot] - u));
        var run = KnotRun.Around(segment, nearest, reach: 1 + random.Next(LongestRestartReach));
        Segment restarted = KnotEdits.Restart(run, addedKnots);
        return DescendWithoutNewLoops(descent.Refit(restarted));
    }

    /// <summary>One attempt at a better minimum of the same size; null if it fails.</summary>
    /// <param name="segment">The minimum to beat.</param>
    /// <param name="smaller">The segment with one knot fewer, which saves a descent if it is at hand.</param>
    public Segment? TryImprove(Segment segment, Segment? smaller)
    {
        double costToBeat = segment.Score.IsSound ? segment.Score.Cost : NoCostToBeat;
        double choice = random.NextDouble();
        Segment? attempt;
        if (choice < ChanceToRemoveThenAdd && smaller is not null)
            attempt = AddKnot(smaller, costToBeat);
        else if (choice < ChanceToMoveKnot && AddKnot(segment, NoCostToBeat) is { } larger)
            attempt = RemoveKnot(larger, costToBeat);
        else
            attempt = DescendFromAfar(descent.Refit(Perturb(segment)), costToBeat);

        return attempt is not null && attempt.Score.Beats(segment.Score) ? attempt : null;
    }

    /// <summary>With one knot more, at the worst place or at a random sample; null if there is no room.</summary>
    private Segment? AddKnot(Segment segment, double costToBeat)
    {
        double u = random.Chance(ChanceToAddAtWorst)
            ? segment.Score.WorstAt
            : segment.Parameters[random.Next(segment.Parameters.Length)];

        int knot = segment.Spline.SpanOf(u);
        if (segment.IsKnotFree(knot) && random.Chance(ChanceToAddByRespacing))
        {
            Segment respaced = KnotEdits.Respace(KnotRun.Around(segment, knot, RandomReach()), change: +1);
            if (respaced.Count > segment.Count)
                return DescendFromAfar(descent.Refit(respaced), costToBeat);
        }

        return InsertKnot(segment, u, costToBeat);
    }

    private Segment? InsertKnot(Segment segment, double u, double costToBeat)
    {
        Segment? finer = Rules.Task.KnotsAreFree ? KnotEdits.Insert(segment, u) : null;
        return finer is null ? null : Descend(finer, costToBeat);
    }

    /// <summary>A random edit that keeps the size.</summary>
    private Segment Perturb(Segment segment)
    {
        int[] free = FreeKnots(segment);
        if (Rules.Task.WeightsAreFree && (free.Length == 0 || random.Chance(ChanceToPerturbWeights)))
            return KnotEdits.PerturbWeights(segment, PerturbationSize, random);
        if (free.Length == 0)
            return segment;
        if (Rules.ProjectsSamples && random.Chance(ChanceToRestart))
            return KnotEdits.Restart(RandomRun(segment, free), added: 0);

        KnotRun run = RandomRun(segment, free);
        bool carriesSamples = Rules.ProjectsSamples && random.Chance(ChanceToCarrySamples);
        return KnotEdits.Perturb(run, PerturbationSize, carriesSamples, random);
    }

    private int[] FreeKnots(Segment segment) => Rules.Task.KnotsAreFree ? segment.FreeKnots() : [];

    private KnotRun RandomRun(Segment segment, int[] freeKnots)
    {
        int middle = freeKnots[random.Next(freeKnots.Length)];
        return KnotRun.Around(segment, middle, RandomReach());
    }

    /// <summary>Equally often no knot on either side, one, two or three, and four to eleven.</summary>
    private int RandomReach() =>
        random.Next(4) switch
        {
            0 => 0,
            1 => 1,
            2 => 2 + random.Next(2),
            _ => 4 + random.Next(8),
        };

    private Segment Descend(Segment segment, double costToBeat) =>
        descent.Minimize(segment, MainPlan with { CostToBeat = costToBeat });

    /// <summary>Far from a minimum, least squares descends much faster than a higher power.</summary>
    private Segment DescendFromAfar(Segment segment, double costToBeat)
    {
        if (power > 2)
            segment = descent.Minimize(segment, LeastSquaresPlan);
        return Descend(segment, costToBeat);
    }
}
