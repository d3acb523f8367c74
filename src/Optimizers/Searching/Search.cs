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

    private readonly SearchOptions options;
    private readonly CancellationToken cancellation;
    private readonly Incumbent best;
    private readonly Evaluator evaluator;
    private Stage stage;
    private bool targetReached;

    internal Search(Problem problem, SearchOptions options, CancellationToken cancellation)
    {
        problem.Validate();
        this.options = options;
        this.cancellation = cancellation;
        Problem = problem;
        Bounds = problem.Bounds;
        Random = new Rng(options.Seed);
        evaluator = new Evaluator(problem, options);
        best = new Incumbent(problem.Dimension, options.Progress);
        double deadline = options.Seconds ?? double.PositiveInfinity;
        stage = new Stage(0, options.Evaluations, 0, deadline, problem.Start?.ToArray());
    }

    public Bounds Bounds { get; private set; }

    public int Dimension => Bounds.Dimension;

    /// <summary>The only source of randomness that keeps a run repeatable.</summary>
    public Rng Random { get; }

    /// <summary>
    /// False once the budget is spent, the target is reached or the search is cancelled.
    /// The first evaluation is always allowed.
    /// </summary>
    public bool Running
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Evaluations < stage.End && (Evaluations == 0 || !IsInterrupted);
    }

    /// <summary>The evaluations that the running optimiser has left.</summary>
    public long Remaining => stage.End - Evaluations;

    /// <summary>The share of its budget that the running optimiser has spent, from 0 to 1.</summary>
    public double Progress =>
        Math.Max(stage.ShareOfEvaluations(Evaluations), stage.HasTimeLimit ? stage.ShareOfTime(best.Seconds) : 0);

    /// <summary>The best point so far; empty before the first usable value.</summary>
    public ReadOnlySpan<double> Best => best.X;

    public Cost BestCost => best.Cost;

    /// <summary>The number of residuals, or 0 if the problem is not one of least squares.</summary>
    public int ResidualCount => (Problem as LeastSquaresProblem)?.ResidualCount ?? 0;

    internal Problem Problem { get; }

    internal long Evaluations { get; private set; }

    /// <summary>How many evaluations were asked for after the search had stopped.</summary>
    internal long Refusals { get; private set; }

    /// <summary>The sum of all submitted values, which shows whether two runs tried the same solutions.</summary>
    internal double SubmittedTotal { get; private set; }

    internal int Threads => Math.Max(1, options.Threads);

    internal CancellationToken Cancellation => cancellation;

    /// <summary>The best so far, if it came through <see cref="Submit"/>.</summary>
    internal ISolution? BestSolution => best.Solution;

    internal bool HasStart => stage.Start is not null;

    private bool IsInterrupted
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => targetReached || cancellation.IsCancellationRequested || IsOutOfTime;
    }

    private bool IsOutOfTime => stage.HasTimeLimit && best.Seconds >= stage.EndSeconds;

    private LeastSquaresProblem LeastSquares =>
        Problem as LeastSquaresProblem ?? throw new InvalidOperationException("This problem has no residuals.");

    /// <summary>
    /// Where to begin: an earlier stage's best point, the problem's own start, or else a random point.
    /// </summary>
    public double[] StartPoint() => stage.Start is { } start ? [.. start] : RandomPoint();

    /// <summary>
    /// Uniform within the bounds; normal around zero, or around the one bound, where they are infinite.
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
        {
            double lower = Bounds.Lower[i];
            double upper = Bounds.Upper[i];
            x[i] = (double.IsFinite(lower), double.IsFinite(upper)) switch
            {
                (true, true) => Random.Uniform(lower, upper),
                (true, false) => lower + Math.Abs(Random.Normal()),
                (false, true) => upper - Math.Abs(Random.Normal()),
                _ => Random.Normal(),
            };
        }
    }

    /// <summary>A first generation: the start point, and random points for the rest.</summary>
    public double[][] StartPopulation(int size) =>
        [StartPoint(), .. Enumerable.Range(1, size - 1).Select(_ => RandomPoint())];

    /// <summary>Moves x within the bounds, in place, and evaluates it.</summary>
    public Cost Evaluate(Span<double> x)
    {
        if (!Admit(x))
            return Cost.Worst;
        ReadOnlySpan<double> rounded = evaluator.Rounded(x);
        return Record(rounded, evaluator.Assess(rounded));
    }

    /// <summary>
    /// Evaluates a generation, in parallel if the problem is costly, with the same result as one point after another.
    /// </summary>
    public void Evaluate(ReadOnlySpan<double[]> points, Span<Cost> costs)
    {
        int done = 0;
        if (Problem.IsCostly && Running)
        {
            int affordable = (int)Math.Min(points.Length, Remaining);
            done = EvaluateTogether(points[..affordable], costs);
        }
        for (int i = done; i < points.Length; i++)
            costs[i] = Evaluate(points[i]);
    }

    /// <summary>Evaluates a least-squares problem and writes its residuals.</summary>
    public Cost Evaluate(Span<double> x, Span<double> residuals)
    {
        if (!Admit(x))
            return Cost.Worst;
        ReadOnlySpan<double> rounded = evaluator.Rounded(x);
        double value = LeastSquares.Evaluate(rounded, residuals);
        double violation = Problem.Constraints?.ViolationAt(rounded) ?? 0;
        return Record(rounded, new Outcome(value, violation));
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
        LeastSquares.Jacobian(x, columns);
        return true;
    }

    /// <summary>Lets another optimiser work within this search.</summary>
    /// <param name="optimizer">It sees only its share as its budget.</param>
    /// <param name="share">Its share of what remains.</param>
    /// <param name="start">Where it begins; at random if empty.</param>
    public void Run(Optimizer optimizer, double share = 1, ReadOnlySpan<double> start = default)
    {
        if (!Running)
            return;
        Stage outer = stage;
        stage = outer.Part(share, Evaluations, best.Seconds, start.IsEmpty ? null : start.ToArray());
        try
        {
            optimizer.Minimize(this);
        }
        finally
        {
            stage = outer;
        }
    }

    /// <summary>Evaluates x, and redraws it for as long as it is unusable.</summary>
    internal Cost EvaluateSomewhereUsable(double[] x)
    {
        Cost cost = Evaluate(x);
        while (!cost.IsUsable && Running)
        {
            Randomize(x);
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
        if (!Running || cancellation.IsCancellationRequested || price.Evaluations > Remaining)
            return false;
        Charge(price);
        return true;
    }

    /// <summary>
    /// Enters a solution that the problem has measured, for the price of a trial. The work is done by now, so a
    /// cancellation or a time limit that came meanwhile does not lose it.
    /// </summary>
    internal void Submit(ISolution solution)
    {
        if (Remaining == 0 || targetReached)
        {
            Refuse();
            return;
        }
        Charge(Price.Trial);
        SubmittedTotal += solution.Value;
        Record(solution.X, new Outcome(solution.Value, 0), solution);
    }

    internal SearchResult Result() => best.ToResult(Evaluations, wasCutShort: !Running, SubmittedTotal);

    /// <summary>The one place where the budget is spent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Charge(Price price) => Evaluations += price.Evaluations;

    /// <summary>Returns how many of the points it recorded before the search stopped.</summary>
    private int EvaluateTogether(ReadOnlySpan<double[]> points, Span<Cost> costs)
    {
        var rounded = new double[points.Length][];
        for (int i = 0; i < rounded.Length; i++)
        {
            Confine(points[i]);
            rounded[i] = evaluator.Rounded(points[i]).ToArray();
        }

        Lazy<Outcome>[] outcomes = evaluator.AssessAll(rounded, () => Running);
        for (int i = 0; i < rounded.Length; i++)
        {
            if (!Admit(points[i]))
                return i;
            costs[i] = Record(rounded[i], outcomes[i].Value);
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
        for (int i = Bounds.FirstOutside(x); i < x.Length; i++)
            x[i] = Bounds.Clamp(i, x[i]);
    }

    private ArgumentException WrongLength(int length) =>
        new($"The point has {length} values, but the problem has {Dimension} variables.");

    private Cost Record(ReadOnlySpan<double> x, Outcome outcome, ISolution? solution = null)
    {
        // NaN fails both comparisons, and so is unusable too.
        bool isUsable = outcome.Value < double.PositiveInfinity && outcome.Violation < double.PositiveInfinity;
        Cost cost = isUsable ? new Cost(outcome.Value, outcome.Violation) : Cost.Worst;
        if (cost < best.Cost)
        {
            best.Replace(x, cost, solution, Evaluations);
            double error = cost.Value - (Problem.KnownOptimum ?? 0);
            targetReached = cost.Violation == 0 && error <= options.Target;
        }
        return cost;
    }
}
