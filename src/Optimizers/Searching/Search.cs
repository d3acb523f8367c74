using System.Runtime.CompilerServices;

namespace Metaheur.Optimizers;

/// <summary>
/// The referee, and an optimiser's only way to evaluate. It keeps the budget, the bounds, the best point and the
/// random stream, so that no optimiser has to. Once it stops running, evaluations are refused and cost
/// <see cref="Cost.Worst"/>, so a generation may simply be finished.
/// </summary>
public sealed class Search
{
    /// <summary>Far more than finishing any generation needs, so only an endless loop is refused this often.</summary>
    private const long MostRefusals = 10_000_000;

    /// <summary>Where the bounds are vast, this share of fresh points lies near the start. Empirical.</summary>
    private const double NearStartShare = 0.5;

    /// <summary>The least scale of an integer variable, so that a tenth of it still changes the value.</summary>
    private const double LeastIntegerScale = 10;

    private readonly SearchOptions options;
    private readonly CancellationToken cancellation;
    private readonly Incumbent best;
    private readonly Evaluator evaluator;
    private readonly StopRules rules;
    private readonly Pace pace = new();
    private readonly HashSet<int> integers;
    private readonly List<string> warnings = [];

    /// <summary>The problem's start, if the bounds are so vast beside it that a uniform point is never near.</summary>
    private readonly double[]? anchor;

    private Stage stage;

    /// <summary>Null if there is none, and once the optimiser has asked for it.</summary>
    private GivenStart? givenStart;

    /// <summary>Whether the last step that was to be paid for cost more than the whole budget had left.</summary>
    private bool isShortOfBudget;

    internal Search(Problem problem, SearchOptions options, CancellationToken cancellation)
    {
        problem.Validate();
        this.options = options;
        this.cancellation = cancellation;
        Problem = problem;
        Bounds = problem.Bounds;
        Random = new Rng(options.Seed);
        evaluator = new Evaluator(problem, options, cancellation);
        best = new Incumbent(problem.Dimension, options);
        rules = new StopRules(options, problem.KnownOptimum ?? 0, best);
        integers = [.. problem.Integers];
        givenStart = problem.Start is { } start ? new GivenStart(Bounds, start) : null;
        anchor = givenStart is not null && Bounds.IsVastAround(givenStart.Point) ? givenStart.Point : null;
        double deadline = options.Seconds ?? double.PositiveInfinity;
        stage = new Stage(0, options.Evaluations, 0, deadline, problem.Start?.ToArray());
    }

    public Bounds Bounds { get; private set; }

    public int Dimension => Bounds.Dimension;

    /// <summary>The only source of randomness that keeps a run repeatable.</summary>
    public Rng Random { get; }

    /// <summary>
    /// False once the budget or the time is spent, a stop rule holds or the search is cancelled.
    /// The first evaluation is always allowed.
    /// </summary>
    public bool Running
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Evaluations < stage.End && (Evaluations == 0 || !IsInterrupted);
    }

    /// <summary>
    /// The evaluations that the running optimiser has left. A time limit may come long before, so base a schedule on
    /// <see cref="Progress"/>.
    /// </summary>
    public long Remaining => stage.End - Evaluations;

    /// <summary>
    /// The share of its evaluations or of its time, whichever is more, that the running optimiser has spent, from 0 to
    /// 1.
    /// </summary>
    public double Progress =>
        Math.Max(stage.ShareOfEvaluations(Evaluations), stage.HasTimeLimit ? stage.ShareOfTime(best.Seconds) : 0);

    /// <summary>The best point so far; empty before the first usable value.</summary>
    public ReadOnlySpan<double> Best => best.X;

    public Cost BestCost => best.Cost;

    /// <summary>The number of residuals, or 0 if the problem is not one of least squares.</summary>
    public int ResidualCount => (Problem as LeastSquaresProblem)?.ResidualCount ?? 0;

    internal Problem Problem { get; }

    internal long Evaluations { get; private set; }

    /// <summary>
    /// <see cref="Remaining"/>, or as many as the time left allows at the recent pace, if that is fewer.
    /// </summary>
    internal long Affordable
    {
        get
        {
            if (RemainingSeconds is not { } seconds || Evaluations == 0)
                return Remaining;
            double atThisPace = seconds * pace.At(Evaluations, best.Seconds);
            return atThisPace < Remaining ? (long)atThisPace : Remaining;
        }
    }

    /// <summary>The time that the running optimiser has left; null without a time limit.</summary>
    internal double? RemainingSeconds => stage.HasTimeLimit ? Math.Max(0, stage.EndSeconds - best.Seconds) : null;

    /// <inheritdoc cref="SearchResult.RepairedPoints"/>
    internal long RepairedPoints { get; private set; }

    /// <summary>How many evaluations were asked for after the search had stopped.</summary>
    internal long Refusals { get; private set; }

    /// <summary>The sum of all usable values, which shows whether two runs tried the same candidates.</summary>
    internal double ValueTotal { get; private set; }

    internal int Threads => Math.Max(1, options.Threads);

    internal CancellationToken Cancellation => cancellation;

    /// <summary>The best so far, if it came through <see cref="Submit"/>.</summary>
    internal ISolution? BestSolution => best.Solution;

    internal bool HasStart => stage.Start is not null;

    private bool IsInterrupted
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => rules.HaveStopped || cancellation.IsCancellationRequested || IsOutOfTime;
    }

    private bool IsOutOfTime => stage.HasTimeLimit && best.Seconds >= Deadline;

    /// <summary>However small its share of the time, a stage gets one evaluation while the search has time.</summary>
    private double Deadline => Evaluations == stage.Begin ? options.Seconds!.Value : stage.EndSeconds;

    private LeastSquaresProblem LeastSquares =>
        Problem as LeastSquaresProblem ?? throw new InvalidOperationException("This problem has no residuals.");

    /// <summary>
    /// Where to begin: an earlier stage's best point, the problem's own start, or else a random point.
    /// </summary>
    public double[] StartPoint() => stage.Start is { } start ? [.. start] : FreshPoint();

    /// <summary>
    /// Uniform within the bounds. Where they are infinite, it is normal around zero, or around the one bound unless
    /// that is far beyond zero.
    /// </summary>
    public double[] RandomPoint()
    {
        var x = new double[Dimension];
        Randomize(x);
        return x;
    }

    /// <summary>Overwrites x with a <see cref="RandomPoint"/>.</summary>
    public void Randomize(Span<double> x)
    {
        for (int i = 0; i < Dimension; i++)
            x[i] = RandomPoints.Anywhere(Bounds, i, Random);
    }

    /// <summary>
    /// A first generation: the start point, and random points for the rest. If the bounds are vast beside the problem's
    /// start, half of those lie near it.
    /// </summary>
    public double[][] StartPopulation(int size) =>
        [StartPoint(), .. Enumerable.Range(1, size - 1).Select(_ => FreshPoint())];

    /// <summary>
    /// A length against which to measure steps from a value: the variable's range. If that is infinite, or over 10,000
    /// times the value's size, it is that size, which counts as at least 1.
    /// </summary>
    public double Scale(int variable, double value)
    {
        double inside = Bounds.Clamp(variable, value);
        if (!Bounds.IsVast(variable, inside))
            return Bounds.Width(variable);
        return Math.Max(Math.Abs(inside), integers.Contains(variable) ? LeastIntegerScale : 1);
    }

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

    /// <summary>Lets another optimiser work within this search.</summary>
    /// <param name="optimizer">It sees only its share as its budget.</param>
    /// <param name="share">Its share of the evaluations that remain, and of the time.</param>
    /// <param name="start">Where it begins; at random if empty.</param>
    public void Run(Optimizer optimizer, double share = 1, ReadOnlySpan<double> start = default) =>
        RunStage(optimizer, share, timeShare: share, start);

    /// <summary>Like <see cref="Run"/>, for at most so many evaluations, however much of the time they take.</summary>
    public void RunFor(Optimizer optimizer, long evaluations, ReadOnlySpan<double> start = default) =>
        RunStage(optimizer, (double)evaluations / Remaining, timeShare: 1, start);

    /// <summary>Runs an optimiser on the whole search. An exception carries the best point before it.</summary>
    /// <exception cref="SearchFailedException">There is no usable point, or the objective is −∞.</exception>
    internal SearchResult Solve(Optimizer optimizer)
    {
        try
        {
            optimizer.Minimize(this);
            return Result();
        }
        catch (Exception error)
        {
            SearchResult.Attach(best.Cost.IsUsable ? ResultFor(SearchStopReason.Failed) : null, error);
            throw;
        }
    }

    /// <summary>
    /// Like <see cref="Run"/>, with a share of the time that may differ from that of the evaluations.
    /// </summary>
    internal void RunStage(Optimizer optimizer, double share, double timeShare, ReadOnlySpan<double> start)
    {
        if (!Running)
            return;
        Stage outer = stage;
        stage = outer.Part(share, timeShare, Evaluations, best.Seconds, start.IsEmpty ? null : start.ToArray());
        try
        {
            optimizer.Minimize(this);
        }
        finally
        {
            stage = outer;
        }
    }

    /// <summary>
    /// A <see cref="RandomPoint"/> from which to begin again, or one near the start if the bounds are vast.
    /// </summary>
    internal double[] FreshPoint() =>
        anchor is not null && Random.Chance(NearStartShare) ? RandomPoints.Near(this, anchor) : RandomPoint();

    /// <summary>Evaluates x, and redraws it for as long as it is unusable.</summary>
    internal Cost EvaluateSomewhereUsable(double[] x)
    {
        Cost cost = Evaluate(x);
        while (!cost.IsUsable && Running)
        {
            FreshPoint().CopyTo(x, 0);
            cost = Evaluate(x);
        }
        return cost;
    }

    /// <summary>Like <see cref="Run"/>, with only some variables free and the rest held at the start.</summary>
    internal void RunOnSome(Optimizer optimizer, double share, double[] start, Func<int, bool> isFree)
    {
        Bounds all = Bounds;
        IEnumerable<double> lower = start.Select((held, i) => isFree(i) ? all.Lower[i] : held);
        IEnumerable<double> upper = start.Select((held, i) => isFree(i) ? all.Upper[i] : held);
        Bounds = new Bounds(lower, upper);
        Run(optimizer, share, start);
        Bounds = all;
    }

    /// <summary>
    /// Charges for work that is not the evaluation of a point. Nothing is charged if the budget cannot cover it.
    /// </summary>
    internal bool TryPay(Price price)
    {
        isShortOfBudget = price.Evaluations > options.Evaluations - Evaluations;
        if (!Running || cancellation.IsCancellationRequested || price.Evaluations > Remaining)
            return false;
        Charge(price);
        return true;
    }

    /// <summary>
    /// Charges for work that is done already, as far as the budget goes, even if the search has stopped.
    /// </summary>
    internal void PayForDone(Price price) => Charge(Price.Trials(Math.Min(price.Evaluations, Remaining)));

    /// <summary>Adds a sentence to the result's warnings, unless it is there already.</summary>
    internal void Warn(string sentence)
    {
        if (!warnings.Contains(sentence))
            warnings.Add(sentence);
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

    /// <exception cref="SearchFailedException">There is no usable point, or the objective is −∞.</exception>
    private SearchResult Result()
    {
        if (rules.Failure is { } failure)
            throw failure;
        if (!best.Cost.IsUsable)
            throw SearchFailures.NothingUsable(Evaluations, evaluator.SkippedErrors, evaluator.FirstSkippedError);
        return ResultFor(WhyStopped());
    }

    private SearchResult ResultFor(SearchStopReason reason) =>
        new(best.X.ToArray(), best.Cost, Evaluations, best.Seconds, [.. best.Trace])
        {
            StopReason = reason,
            SkippedErrors = evaluator.SkippedErrors,
            FirstSkippedError = evaluator.FirstSkippedError,
            RepairedPoints = RepairedPoints,
            Warnings = [.. warnings],
            Solution = best.Solution,
            WasCutShort = !Running,
            ValueTotal = ValueTotal,
        };

    private SearchStopReason WhyStopped()
    {
        if (rules.Reason is { } reason)
            return reason;
        if (Remaining == 0)
            return SearchStopReason.Budget;
        if (cancellation.IsCancellationRequested)
            return SearchStopReason.Cancelled;
        if (IsOutOfTime)
            return SearchStopReason.Time;
        return isShortOfBudget ? SearchStopReason.Budget : SearchStopReason.Converged;
    }

    /// <summary>The one place where the budget is spent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Charge(Price price) => Evaluations += price.Evaluations;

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

        Lazy<Attempt>[] attempts = evaluator.TryAll(rounded, () => Running);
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
