namespace Metaheur.Optimizers;

/// <summary>The fewest control points with every point within a distance. Each patch can tell by itself whether it is good enough.</summary>
internal sealed class ToleranceGoal(CurveTask task, double distance) : Goal(task)
{
    /// <summary>A little is kept in hand for the points between the sites, and for rounding in the data's units.</summary>
    private readonly double tolerance = Math.Max(0.998 * distance, 1.02 * task.AttainableError);

    /// <summary>How many times the tolerance the first, linear fit may be off.</summary>
    public double Looseness { get; init; } = 2.5;

    /// <summary>Nearer to the largest distance than squares are, and still smooth enough to descend quickly.</summary>
    public override double Power => 4;

    public override (double Unit, double Level) Scales(double rms, double worst) =>
        (tolerance, Math.Min(1.8 * worst, tolerance));

    public override (IEnumerable<int> Spans, int Most) SpansToSplit(Patch whole, double[] worst, double[] squares)
    {
        // A bad span spoils its neighbours, so the worst go first. Moving the knots will later do the rest.
        double threshold = Math.Max(Looseness * tolerance, 0.3 * worst.Max());
        return (
            Enumerable
                .Range(0, worst.Length)
                .Where(span => worst[span] > Looseness * tolerance)
                .OrderByDescending(span => worst[span]),
            worst.Count(error => error > threshold)
        );
    }

    public override PatchOptions Explore(Patch patch, PatchMoves moves, int attempts)
    {
        patch = WithEdgesExcused(patch, moves.Descent);
        Patch current = moves.SettleSafely(patch),
            best =
                Tightened(current, moves, patch.Score.IsWithinUnit ? patch.Score.Loops : int.MaxValue)
                ?? (patch.Score.IsWithinUnit ? patch : current = Repaired(current, moves));
        if (best.Count == current.Count && current.Score.IsWithinUnit)
            current = moves.Descent.Measure(current, Power);
        for (int added = 0; added < 5 && best.Score is { IsWithinUnit: true, Loops: > 0 }; added++)
        {
            if (
                moves.Untangled(best, best.Score.LoopAt, added) is { } fresh
                && Tightened(fresh, moves, best.Score.Loops - 1) is { } straightened
            )
                (current, best) = (fresh, straightened);
        }

        for (int failures = 0; failures < attempts && best.Score.IsWithinUnit && moves.Descent.CanSolve; )
        {
            Patch? smaller = moves.Smaller(current);
            if (smaller is not null && Tightened(smaller, moves, best.Score.Loops) is { } within)
            {
                (current, best) = (smaller, within);
                continue;
            }
            if (
                ++failures < attempts
                && moves.Improved(current, smaller) is var better
                && !ReferenceEquals(better, current)
                && Tightened(better, moves, best.Score.Loops) is { } roomier
            )
                (current, best) = (better, roomier);
        }
        return new PatchOptions(best with { Score = best.Score with { Cost = current.Score.Cost } });
    }

    public override Patch[] Choose(PatchOptions[][] found, Patch whole, PatchRules rules) =>
        Array.ConvertAll(found, lanes =>
            lanes
                .Select(lane => lane.Same)
                .MinBy(patch => (!patch.Score.IsWithinUnit, patch.Score.Loops, patch.Count, patch.Score.Cost))!
        );

    public override Patch Polish(Patch patch, PatchDescent descent) => patch;

    /// <summary>What is too far off beside a cut cannot be mended by this patch, so it need only get no worse.</summary>
    private Patch WithEdgesExcused(Patch patch, PatchDescent descent)
    {
        patch = descent.Measure(patch, Power);
        if (patch.Score.IsWithinUnit)
            return patch;
        Site[] sites = [.. patch.Sites];
        for (int i = 0; i < sites.Length; i++)
        {
            Pull pull = descent.Gauge.Pulls[i];
            bool beside =
                (patch.CutAtStart && pull.Span < 2 * patch.Degree)
                || (
                    patch.CutAtEnd
                    && descent.Gauge.Pulls[Math.Min(i + 1, sites.Length - 1)].Span >= patch.Count - patch.Degree
                );
            if (!beside)
                continue;
            double squared = pull.Strength * pull.Offset.SquaredLength(),
                stray = descent.Gauge.Strays[i];
            sites[i] = sites[i] with
            {
                Weight = sites[i].Weight / Math.Max(1, squared > 1 ? 1.1 * squared : 0),
                Slack = stray > 1 ? (sites[i].Slack + tolerance) * (1 + stray) : sites[i].Slack,
            };
        }
        return descent.Measure(patch with { Sites = sites }, Power);
    }

    private Patch? Tightened(Patch patch, PatchMoves moves, int mostLoops = int.MaxValue) =>
        Flattened(patch, moves.Descent, Power, untilWithinUnit: true) is { Score.IsWithinUnit: true } within
        && within.Score.Loops <= mostLoops
            ? within
            : null;

    /// <summary>Adds knots until the patch is within the tolerance, or has grown enough for one round.</summary>
    private Patch Repaired(Patch patch, PatchMoves moves)
    {
        for (int attempt = 0; attempt < 12 && patch.Spans < 3 * patch.Sites.Length && moves.Descent.CanSolve; attempt++)
        {
            patch = moves.Descent.Measure(patch, Power);
            Patch? larger = moves.Larger(patch, atWorst: true);
            if (
                !(larger?.Score.Cost < 0.7 * patch.Score.Cost)
                && moves.Untangled(patch, patch.Score.WorstAt, 1 + (attempt % 3)) is { } fresh
                && !(larger?.Score.Cost < fresh.Score.Cost)
            )
                larger = fresh;
            if (larger is null)
                break;
            if (larger.Score.Cost < patch.Score.Cost && Tightened(patch = larger, moves) is { } within)
                return within;
        }
        return patch;
    }
}
