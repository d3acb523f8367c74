namespace Metaheur.Optimizers;

/// <summary>Random edits of a patch, each followed by a descent to the local minimum that it leads to.</summary>
/// <param name="descent">Does the descents, and counts their work.</param>
/// <param name="random">Chooses the edits.</param>
/// <param name="power">The power of distance whose sum is lowered.</param>
internal sealed class PatchMoves(PatchDescent descent, Rng random, double power)
{
    /// <summary>The deviation of the logarithm of a shaken knot gap or weight.</summary>
    private const double ShakeSize = 0.4;

    private CurveTask Task => descent.Rules.Task;

    private int MostSteps => descent.Rules.Hasty ? 7 : 40;

    public PatchDescent Descent => descent;

    public double Power => power;

    public Patch Settle(Patch patch, double rival = double.PositiveInfinity) =>
        descent.Minimize(patch, power, MostSteps, enough: 3e-3, rival);

    /// <summary>For a descent whose result cannot be turned down.</summary>
    public Patch SettleSafely(Patch patch) => descent.Minimize(patch, power, MostSteps, enough: 3e-3, addNoLoops: true);

    /// <summary>With one knot fewer, or null if none can go. A few removals are guessed, and the most promising is followed.</summary>
    public Patch? Smaller(Patch patch, double rival = double.PositiveInfinity)
    {
        int[] free = Task.KnotsAreFree ? KnotEdits.FreeKnots(patch) : [];
        if (free.Length == 0 || (!patch.CutAtStart && !patch.CutAtEnd && patch.Count <= Task.SmallestCount))
            return null;
        Patch? start = null;
        for (int guesses = 1 + random.Next(3); guesses > 0; guesses--)
        {
            Patch edited = KnotEdits.Respace(patch, free[random.Next(free.Length)], Reach(), -1);
            if (
                edited.Count < patch.Count
                && descent.Measure(descent.Refit(edited), 2) is var guess
                && (start is null || guess.Score.Cost < start.Score.Cost)
            )
                start = guess;
        }
        return start is null ? null : FromAfar(start, rival);
    }

    /// <summary>With one knot more, usually where the patch is worst; null if there is no room.</summary>
    public Patch? Larger(Patch patch, double rival = double.PositiveInfinity, bool atWorst = false)
    {
        double u =
            atWorst || random.Chance(0.5)
                ? patch.Score.WorstAt
                : patch.Parameters[random.Next(patch.Parameters.Length)];
        int span = patch.Spline.SpanOf(u);
        if (
            !atWorst
            && patch.IsKnotFree(span)
            && random.Chance(0.5)
            && KnotEdits.Respace(patch, span, Reach(), +1) is var spread
            && spread.Count > patch.Count
        )
            return FromAfar(descent.Refit(spread), rival);
        return Task.KnotsAreFree && KnotEdits.Insert(patch, u) is { } finer ? Settle(finer, rival) : null;
    }

    /// <summary>With more knots and fresh parameters around a place, for when adding a knot does not help.</summary>
    public Patch? Untangled(Patch patch, double u, int added)
    {
        int[] free = descent.Rules.SitesSlide ? KnotEdits.FreeKnots(patch) : [];
        return free.Length == 0
            ? null
            : SettleSafely(
                descent.Refit(
                    KnotEdits.Restart(
                        patch,
                        free.MinBy(knot => Math.Abs(patch.Spline.Knots[knot] - u)),
                        1 + random.Next(3),
                        added
                    )
                )
            );
    }

    /// <summary>Another local minimum of the same size.</summary>
    public Patch Shaken(Patch patch, double rival)
    {
        int[] free = Task.KnotsAreFree ? KnotEdits.FreeKnots(patch) : [];
        if (Task.WeightsAreFree && (free.Length == 0 || random.Chance(0.3)))
            patch = KnotEdits.ShakeWeights(patch, ShakeSize, random);
        else if (free.Length > 0 && descent.Rules.SitesSlide && random.Chance(0.35))
            patch = KnotEdits.Restart(patch, free[random.Next(free.Length)], Reach(), 0);
        else if (free.Length > 0)
            patch = KnotEdits.Shake(
                patch,
                free[random.Next(free.Length)],
                Reach(),
                ShakeSize,
                descent.Rules.SitesSlide && random.Chance(0.7),
                random
            );
        return FromAfar(descent.Refit(patch), rival);
    }

    /// <summary>The best of a patch and one attempt to better it at the same size. <paramref name="smaller"/> saves a descent if it is at hand.</summary>
    public Patch Improved(Patch patch, Patch? smaller)
    {
        double rival = patch.Score.IsSound ? patch.Score.Cost : double.PositiveInfinity,
            choice = random.NextDouble();
        Patch? attempt =
            choice < 0.1 && smaller is not null ? Larger(smaller, rival)
            : choice < 0.3 && Larger(patch) is { } larger ? Smaller(larger, rival)
            : Shaken(patch, rival);
        return attempt is not null && attempt.Score.Beats(patch.Score) ? attempt : patch;
    }

    private int Reach() =>
        random.Next(4) switch
        {
            0 => 0,
            1 => 1,
            2 => 2 + random.Next(2),
            _ => 4 + random.Next(8),
        };

    /// <summary>Far from a minimum, least squares descends much faster than a higher power.</summary>
    private Patch FromAfar(Patch patch, double rival) =>
        Settle(power > 2 ? descent.Minimize(patch, 2, descent.Rules.Hasty ? 3 : 8, 0.05) : patch, rival);
}
