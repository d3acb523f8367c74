using System.Runtime.CompilerServices;

namespace Metaheur.Optimizers;

// The way of a candidate: it is confined, paid for, evaluated and recorded.
public sealed partial class Search
{
    /// <summary>Far more than finishing any generation needs, so only an endless loop is refused this often.</summary>
    private const long MostRefusals = 10_000_000;

    private LeastSquaresProblem LeastSquares =>
        Problem as LeastSquaresProblem ?? throw new InvalidOperationException("This problem has no residuals.");

    /// <summary>Moves x within the bounds, in place, and evaluates it.</summary>
    public Cost Evaluate(Span<double> x)
    {
        if (givenStart is not null && SettleStart(x) is { } known)
        {
            Confine(x);
            return known;
        }
        return EvaluatePoint(x);
    }

    /// <summary>
    /// Evaluates a generation, in parallel if the problem is costly, with the same result as one point after another.
    /// </summary>
    public void Evaluate(ReadOnlySpan<double[]> points, Span<Cost> costs)
    {
        int done = Problem.IsCostly && !points.IsEmpty ? EvaluateCostly(points, costs) : 0;
        for (int i = done; i < points.Length; i++)
            costs[i] = Evaluate(points[i]);
    }

    /// <summary>Evaluates a least-squares problem and writes its residuals.</summary>
    public Cost Evaluate(Span<double> x, Span<double> residuals)
    {
        // A cost that is known already is of no use without its residuals.
        SettleStart(x);
        if (!Admit(x))
            return Cost.Worst;
        ReadOnlySpan<double> rounded = evaluator.Rounded(x);
        return Record(rounded, evaluator.Assess(LeastSquares, rounded, residuals));
    }

    /// <summary>
    /// Writes the Jacobian at x, whose residuals are given, column by column. Analytic or by differences,
    /// it costs an evaluation for each variable. False if the search stopped first.
    /// </summary>
    public bool TryJacobian(ReadOnlySpan<double> x, ReadOnlySpan<double> residuals, Span<double> columns)
    {
        if (!LeastSquares.HasJacobian)
            return Differences.TryJacobian(this, x, residuals, columns);
        if (!TryPay(Price.Linearization(Dimension)))
            return false;
        return evaluator.TryJacobian(LeastSquares, x, columns) || Differences.TryJacobian(this, x, residuals, columns);
    }

    /// <summary>
    /// Enters a solution that the problem has measured, for the price of a trial. The work is done by now, so a
    /// cancellation or a time limit that came meanwhile does not lose it.
    /// </summary>
    internal void Submit(ISolution solution)
    {
        if (Remaining == 0 || rules.Reason == SearchStopReason.Target)
        {
            Refuse();
            return;
        }
        Charge(Price.Trial);
        Record(solution.X, new Outcome(solution.Value, 0), solution);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Cost EvaluatePoint(Span<double> x)
    {
        if (!Admit(x))
            return Cost.Worst;
        ReadOnlySpan<double> rounded = evaluator.Rounded(x);
        return Record(rounded, evaluator.Assess(rounded));
    }

    /// <summary>
    /// Evaluates the problem's start, unless that has been done or the optimiser's next point is the start. Returns
    /// that point's cost if it has been paid for.
    /// </summary>
    private Cost? SettleStart(ReadOnlySpan<double> next)
    {
        if (givenStart is not { } start || !Running)
            return null;
        if (start.Is(next))
        {
            givenStart = null;
            return start.Cost;
        }
        start.Cost ??= EvaluatePoint([.. start.Point]);
        return null;
    }

    /// <summary>Returns how many of the points it dealt with, which is all of them unless the search stopped.</summary>
    private int EvaluateCostly(ReadOnlySpan<double[]> points, Span<Cost> costs)
    {
        if (givenStart is { Cost: null })
            SettleStart(points[0]);
        if (!Running)
            return 0;

        int paid = givenStart?.IndexIn(points) ?? -1;
        if (paid < 0)
            return EvaluateTogether(points[..(int)Math.Min(points.Length, Remaining)], costs);
        Evaluate(points[..paid], costs);
        costs[paid] = Evaluate(points[paid]);
        Evaluate(points[(paid + 1)..], costs[(paid + 1)..]);
        return points.Length;
    }

    /// <summary>Returns how many of the points it recorded before the search stopped.</summary>
    private int EvaluateTogether(ReadOnlySpan<double[]> points, Span<Cost> costs)
    {
        var rounded = new double[points.Length][];
        for (int i = 0; i < rounded.Length; i++)
        {
            Confine(points[i]);
            rounded[i] = evaluator.Rounded(points[i]).ToArray();
        }

        Lazy<Attempt>[] attempts = evaluator.TryAll(rounded, isWanted: () => !IsInterrupted);
        for (int i = 0; i < rounded.Length; i++)
        {
            // A value that is known by now is not lost to a time limit that came meanwhile.
            bool isKnown = attempts[i].IsValueCreated && !rules.HaveStopped && !cancellation.IsCancellationRequested;
            if (!isKnown && !Running)
                return i;
            Charge(Price.Trial);
            costs[i] = Record(rounded[i], evaluator.Accept(attempts[i].Value));
        }
        return rounded.Length;
    }

    /// <summary>Moves x within the bounds and charges for it, unless the search has stopped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Admit(Span<double> x)
    {
        if (!Running)
        {
            Refuse();
            return false;
        }
        Confine(x);
        Charge(Price.Trial);
        return true;
    }

    private void Refuse()
    {
        Refusals++;
        if (Refusals >= MostRefusals)
        {
            throw new InvalidOperationException(
                "The optimiser keeps evaluating after the search has stopped; loop on Search.Running."
            );
        }
    }

    private void Confine(Span<double> x)
    {
        if (x.Length != Dimension)
            throw WrongLength(x.Length);
        bool heldNaN = false;
        for (int i = Bounds.FirstOutside(x); i < x.Length; i++)
        {
            if (double.IsNaN(x[i]))
            {
                heldNaN = true;
                x[i] = double.IsFinite(Bounds.Lower[i]) ? Bounds.Lower[i] : 0;
            }
            x[i] = Bounds.Clamp(i, x[i]);
        }
        if (heldNaN)
            RepairedPoints++;
    }

    private ArgumentException WrongLength(int length) =>
        new($"The point has {length} values, but the problem has {Dimension} variables.");

    private Cost Record(ReadOnlySpan<double> x, Outcome outcome, ISolution? solution = null)
    {
        if (solution is null)
            options.Journal?.Witness(Evaluations, x, outcome);
        bool isUsable = double.IsFinite(outcome.Value) && outcome.Violation < double.PositiveInfinity;
        Cost cost = isUsable ? new Cost(outcome.Value, outcome.Violation) : Cost.Worst;
        if (isUsable)
            ValueTotal += cost.Value;
        if (cost < best.Cost)
        {
            best.Replace(x, cost, solution, Evaluations);
            rules.AfterImprovement();
        }
        else if (outcome is { Value: double.NegativeInfinity, Violation: 0 })
        {
            RejectMinusInfinity(x);
        }
        if (stage.HasTimeLimit && Evaluations >= pace.NextMark)
            pace.Mark(Evaluations, best.Seconds);
        rules.AfterEvaluation(Evaluations);
        return cost;
    }

    /// <summary>Nothing could beat −∞, yet it is nearly always a slip, such as the logarithm of zero.</summary>
    private void RejectMinusInfinity(ReadOnlySpan<double> x)
    {
        SearchFailedException failure = SearchFailures.MinusInfinity(x, Evaluations);
        if (options.SkipErrors)
            evaluator.Skip(failure);
        else
            rules.Fail(failure);
    }
}
