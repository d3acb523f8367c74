namespace Metaheur.Optimizers;

/// <summary>
/// Goals that depend on the error of the whole curve: a given size, a tolerance on the RMS, or a size from the noise.
/// Patches bid for knots with what one more would gain and one fewer would lose.
/// </summary>
internal sealed class SumGoal(CurveTask task) : Goal(task)
{
    private double bestFirstValue = double.PositiveInfinity;
    private int bestFirstCount;

    public override double Power => Task.Objective.Measure == ErrorMeasure.Max ? 4 : Task.Objective.Power;

    public override (double Unit, double Level) Scales(double rms, double worst) =>
        (Math.Max(Power > 2 ? worst : rms, 1e-15), Math.Max(worst, 1e-12));

    public override (IEnumerable<int> Spans, int Most) SpansToSplit(Patch whole, double[] worst, double[] squares)
    {
        double rms = Math.Sqrt((squares.Sum() / Task.Data.Count) + HiddenSquare),
            value = Task.ValueOf(rms, whole.Spline);
        if (value < bestFirstValue)
            (bestFirstValue, bestFirstCount) = (value, whole.Count);
        int room = Task.Objective.Goal switch
        {
            FitGoal.Size => Task.Options.ControlPoints!.Value - whole.Count,
            FitGoal.Tolerance => rms > Task.Objective.Tolerance ? Task.LargestCount - whole.Count : 0,
            _ => rms < 3 * FitObjective.NoiseFloor
                ? 0
                : Math.Min((int)(1.3 * bestFirstCount) + 6, (Task.LargestCount * 2 / 3) + 1) - whole.Count,
        };
        return (
            Enumerable.Range(0, squares.Length).OrderByDescending(span => squares[span]),
            Math.Min(room, 1 + (whole.Spans / 6))
        );
    }

    public override PatchOptions Explore(Patch patch, PatchMoves moves, int attempts)
    {
        Patch same =
            Task.Objective.Goal == FitGoal.Noise && attempts > 0
                ? Pruned(moves.SettleSafely(patch), moves)
                : moves.SettleSafely(patch);
        bool trades = patch.CutAtStart || patch.CutAtEnd || Task.Objective.Goal != FitGoal.Size;
        Patch? smaller = null;
        for (int attempt = 0; attempt < attempts && moves.Descent.CanSolve; attempt++)
        {
            Patch? tried = moves.Smaller(same);
            smaller = Better(smaller, tried);
            same = moves.Improved(same, tried);
        }
        return trades ? new PatchOptions(same, smaller, moves.Larger(same, atWorst: true)) : new PatchOptions(same);
    }

    public override Patch[] Choose(PatchOptions[][] found, Patch whole, PatchRules rules)
    {
        PatchOptions[] options = Array.ConvertAll(found, lanes =>
            lanes.Aggregate(
                (a, b) =>
                    a.Same.Count != b.Same.Count
                        ? (a.Same.Count < b.Same.Count ? a : b)
                        : new PatchOptions(
                            Better(a.Same, b.Same)!,
                            Better(a.Smaller, b.Smaller),
                            Better(a.Larger, b.Larger)
                        )
            )
        );
        Patch[] chosen = Array.ConvertAll(options, option => option.Same);
        var sellers = new Queue<(int Index, double Rise)>(Bids(options, option => option.Smaller));
        var buyers = new Queue<(int Index, double Rise)>(Bids(options, option => option.Larger));
        var (cost, count) = (chosen.Sum(patch => patch.Score.Cost), chosen.Sum(patch => patch.Spans) + whole.Degree);

        bool TryPeek(Queue<(int Index, double Rise)> bids, out (int Index, double Rise) bid)
        {
            while (bids.TryPeek(out bid) && !ReferenceEquals(chosen[bid.Index], options[bid.Index].Same))
                bids.Dequeue();
            return bids.Count > 0;
        }

        while (true)
        {
            bool sells = TryPeek(sellers, out var sale),
                buys = TryPeek(buyers, out var purchase);
            double now = Value(cost, count, whole, rules);
            bool trade = sells && buys && sale.Index != purchase.Index && sale.Rise + purchase.Rise < 0;
            bool sell = trade || (sells && Value(cost + sale.Rise, count - 1, whole, rules) < now);
            bool buy =
                trade
                || (
                    !sell
                    && buys
                    && count < Task.LargestCount
                    && Value(cost + purchase.Rise, count + 1, whole, rules) < now
                );
            if (sell)
                (chosen[sale.Index], cost, count) = (options[sale.Index].Smaller!, cost + sale.Rise, count - 1);
            if (buy)
                (chosen[purchase.Index], cost, count) = (
                    options[purchase.Index].Larger!,
                    cost + purchase.Rise,
                    count + 1
                );
            if (!sell && !buy)
                return chosen;
        }
    }

    public override Patch Polish(Patch patch, PatchDescent descent) =>
        Task.Objective.Measure == ErrorMeasure.Max
            ? Flattened(patch, descent, Power, untilWithinUnit: false)
            : descent.Minimize(patch, Power, 300, 1e-8, addNoLoops: true);

    /// <summary>Without the knots that clearly fail Schwarz's criterion, which charges about ln(n) mean squares for each freedom.</summary>
    private Patch Pruned(Patch patch, PatchMoves moves)
    {
        double price = 0.5 * Math.Log(Task.Data.Count) * Task.Data.Dimension;
        for (int misses = 0; misses < 3; )
        {
            PatchScore bar = patch.Score with { Cost = patch.Score.Cost + price };
            (patch, misses) =
                moves.Smaller(patch, bar.Cost) is { } smaller
                && smaller.Score.Cost < bar.Cost
                && smaller.Score.Beats(bar)
                    ? (smaller, 0)
                    : (patch, misses + 1);
        }

        return patch;
    }

    private static Patch? Better(Patch? a, Patch? b) => a is null || (b is not null && b.Score.Beats(a.Score)) ? b : a;

    private static IEnumerable<(int Index, double Rise)> Bids(
        PatchOptions[] options,
        Func<PatchOptions, Patch?> pick
    ) =>
        from item in options.Index()
        let offer = pick(item.Item)
        where offer is { Score.IsSound: true } && offer.Score.Loops <= item.Item.Same.Score.Loops
        let rise = offer.Score.Cost - item.Item.Same.Score.Cost
        orderby rise
        select (item.Index, rise);

    /// <summary>The task's objective for a curve of this cost and size.</summary>
    private double Value(double cost, int count, Patch whole, PatchRules rules)
    {
        if (Task.Objective.Goal == FitGoal.Size)
            return Math.Abs(count - Task.Options.ControlPoints!.Value);
        double mean = rules.Unit * Math.Pow(Math.Max(cost, 0) / Task.Data.Count, 1 / Power);
        return Task.ValueOf(
            1.001 * Math.Sqrt((mean * mean) + HiddenSquare),
            count,
            whole.Spline.Periodic,
            Task.WeightsAreFree
        );
    }
}
