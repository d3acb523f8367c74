using System.Runtime.CompilerServices;

namespace Metaheur.Optimizers;

/// <summary>
/// The referee, and an optimiser's only way to evaluate. It keeps the budget, the bounds, the best point and the
/// random stream, so that no optimiser has to. Once it stops running, evaluations are refused and cost
/// <see cref="Cost.Worst"/>, so a generation may simply be finished.
/// </summary>
public sealed class Search
{
    private const long MostRefusals = 10_000_000;

    private readonly SearchOptions options;
    private readonly CancellationToken cancellation;
    private readonly Incumbent best;
    private readonly Evaluator evaluator;
    private Stage stage;
    private long refusals;
    private bool targetReached;

    internal Search(Problem problem, SearchOptions options, CancellationToken cancellation)
    {
        problem.Validate();
        evaluator = new Evaluator(problem, options);
        (Problem, Bounds, this.options, this.cancellation) = (problem, problem.Bounds, options, cancellation);
        Random = new Rng(options.Seed);
        best = new Incumbent(problem.Dimension, options.Progress);
        stage = new Stage(
            0,
            options.Evaluations,
            0,
            options.Seconds ?? double.PositiveInfinity,
            problem.Start?.ToArray()
        );
    }

    public Bounds Bounds { get; private set; }

    public int Dimension => Bounds.Dimension;

    /// <summary>The only source of randomness that keeps a run repeatable.</summary>
    public Rng Random { get; }

    /// <summary>False once the budget is spent, the target is reached or the search is cancelled. The first evaluation is always allowed.</summary>
    public bool Running
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            Evaluations < stage.End
            && (Evaluations == 0 || !(targetReached || cancellation.IsCancellationRequested || IsOutOfTime));
    }

    /// <summary>The evaluations that the running optimiser has left.</summary>
    public long Remaining => stage.End - Evaluations;

    /// <summary>The share of its budget that the running optimiser has spent, from 0 to 1.</summary>
    public double Progress =>
        Math.Max(
            (double)(Evaluations - stage.Begin) / (stage.End - stage.Begin),
            options.Seconds is null
                ? 0
                : Math.Min(1, (best.Seconds - stage.BeginSeconds) / (stage.EndSeconds - stage.BeginSeconds))
        );

    /// <summary>The best point so far; empty before the first usable value.</summary>
    public ReadOnlySpan<double> Best => best.X;

    public Cost BestCost => best.Cost;

    /// <summary>The number of residuals, or 0 if the problem is not one of least squares.</summary>
    public int ResidualCount => (Problem as LeastSquaresProblem)?.ResidualCount ?? 0;

    internal Problem Problem { get; }

    internal long Evaluations { get; private set; }

    /// <summary>How many evaluations were asked for after the search had stopped.</summary>
    internal long Refusals => refusals;

    internal int Threads => Math.Max(1, options.Threads);

    internal CancellationToken Cancellation => cancellation;

    internal Draft? BestDraft => best.Draft;

    internal bool HasStart => stage.Start is not null;

    private bool IsOutOfTime => stage.EndSeconds < double.PositiveInfinity && best.Seconds >= stage.EndSeconds;

    /// <summary>Where to begin: an earlier stage's best point, the problem's own start, or else a random point.</summary>
    public double[] StartPoint() => stage.Start is { } start ? [.. start] : RandomPoint();

    /// <summary>Uniform within the bounds; normal around zero, or around the one bound, where they are infinite.</summary>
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
            x[i] = (double.IsFinite(Bounds.Lower[i]), double.IsFinite(Bounds.Upper[i])) switch
            {
                (true, true) => Random.Uniform(Bounds.Lower[i], Bounds.Upper[i]),
                (true, false) => Bounds.Lower[i] + Math.Abs(Random.Normal()),
                (false, true) => Bounds.Upper[i] - Math.Abs(Random.Normal()),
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
        ReadOnlySpan<double> seen = evaluator.Rounded(x);
        return Record(seen, evaluator.Assess(seen));
    }

    /// <summary>Evaluates a generation, in parallel if the problem is costly, with the same result as one point after another.</summary>
    public void Evaluate(ReadOnlySpan<double[]> points, Span<Cost> costs)
    {
        int done =
            Problem.IsCostly && Running
                ? EvaluateTogether(points[..(int)Math.Min(points.Length, Remaining)], costs)
                : 0;
        for (int i = done; i < points.Length; i++)
            costs[i] = Evaluate(points[i]);
    }

    /// <summary>Evaluates a least-squares problem and writes its residuals.</summary>
    public Cost Evaluate(Span<double> x, Span<double> residuals)
    {
        if (!Admit(x))
            return Cost.Worst;
        ReadOnlySpan<double> seen = evaluator.Rounded(x);
        return Record(
            seen,
            new Outcome(LeastSquares.Evaluate(seen, residuals), Problem.Constraints?.ViolationAt(seen) ?? 0)
        );
    }

    /// <summary>
    /// Writes the Jacobian at x, whose residuals are given, column by column. Analytic or by differences,
    /// it costs an evaluation for each variable. False if the search stopped first.
    /// </summary>
    public bool TryJacobian(ReadOnlySpan<double> x, ReadOnlySpan<double> residuals, Span<double> columns)
    {
        if (!LeastSquares.HasJacobian)
            return Differences.TryJacobian(this, x, residuals, columns);
        if (!TrySpend(Dimension))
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
        double now = best.Seconds;
        long allowed = share >= 1 ? Remaining : Math.Clamp((long)Math.Round(share * Remaining), 1, Remaining);
        double deadline = options.Seconds is null
            ? outer.EndSeconds
            : now + (Math.Min(share, 1) * (outer.EndSeconds - now));
        stage = new Stage(Evaluations, Evaluations + allowed, now, deadline, start.IsEmpty ? null : start.ToArray());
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
        Cost cost;
        while (!(cost = Evaluate(x)).IsUsable && Running)
            Randomize(x);
        return cost;
    }

    /// <summary>Like <see cref="Run"/>, with only some variables free and the rest held at the start.</summary>
    internal void RunOnSome(Optimizer optimizer, double share, double[] start, Func<int, bool> isFree)
    {
        Bounds all = Bounds;
        Bounds = new Bounds(
            start.Select((value, i) => isFree(i) ? all.Lower[i] : value),
            start.Select((value, i) => isFree(i) ? all.Upper[i] : value)
        );
        Run(optimizer, share, start);
        Bounds = all;
    }

    /// <summary>Charges for work that is not an evaluation of a point. Nothing is charged if the budget cannot cover it.</summary>
    internal bool TrySpend(long evaluations)
    {
        if (!Running || cancellation.IsCancellationRequested || evaluations > Remaining)
            return false;
        Evaluations += evaluations;
        return true;
    }

    /// <summary>Enters a whole shape, for one evaluation. The work is done by now, so a stop that came meanwhile does not lose it.</summary>
    internal void Submit(Draft draft)
    {
        if (Remaining == 0 || targetReached)
            return;
        Evaluations++;
        Record(draft.Variables, new Outcome(draft.Value, 0), draft);
    }

    internal SearchResult Result() => best.ToResult(Evaluations, wasCutShort: !Running);

    private LeastSquaresProblem LeastSquares =>
        Problem as LeastSquaresProblem ?? throw new InvalidOperationException("This problem has no residuals.");

    /// <summary>Returns how many of the points it recorded before the search stopped.</summary>
    private int EvaluateTogether(ReadOnlySpan<double[]> points, Span<Cost> costs)
    {
        var seen = new double[points.Length][];
        for (int i = 0; i < seen.Length; i++)
        {
            Confine(points[i]);
            seen[i] = evaluator.Rounded(points[i]).ToArray();
        }

        Lazy<Outcome>[] outcomes = evaluator.AssessAll(seen, () => Running);
        int done = 0;
        for (; done < seen.Length && Admit(points[done]); done++)
            costs[done] = Record(seen[done], outcomes[done].Value);
        return done;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Admit(Span<double> x)
    {
        if (!Running)
            return Refuse();
        Confine(x);
        Evaluations++;
        return true;
    }

    private bool Refuse() =>
        ++refusals < MostRefusals
            ? false
            : throw new InvalidOperationException(
                "The optimiser keeps evaluating after the search has stopped; loop on Search.Running."
            );

    private void Confine(Span<double> x)
    {
        if (x.Length != Dimension)
            throw WrongLength(x.Length);
        for (int i = Bounds.FirstOutside(x); i < x.Length; i++)
            x[i] = Bounds.Clamp(i, x[i]);
    }

    private ArgumentException WrongLength(int length) =>
        new($"The point has {length} values, but the problem has {Dimension} variables.");

    private Cost Record(ReadOnlySpan<double> x, Outcome outcome, Draft? draft = null)
    {
        var (value, violation) = outcome;
        Cost cost =
            value < double.PositiveInfinity && violation < double.PositiveInfinity
                ? new Cost(value, violation)
                : Cost.Worst;
        if (cost < best.Cost)
        {
            best.Replace(x, cost, draft, Evaluations);
            targetReached = cost.Violation == 0 && value - (Problem.KnownOptimum ?? 0) <= options.Target;
        }
        return cost;
    }

    /// <summary>The part of the budget that the running optimiser has, and its start point.</summary>
    private readonly record struct Stage(long Begin, long End, double BeginSeconds, double EndSeconds, double[]? Start);
}
