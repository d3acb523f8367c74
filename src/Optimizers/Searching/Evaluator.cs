namespace Metaheur.Optimizers;

/// <summary>
/// Outcomes from before an interruption, so that a costly run can catch up without evaluating them again.
/// </summary>
internal interface IJournal
{
    Outcome? Recall(ReadOnlySpan<double> x);

    void Remember(ReadOnlySpan<double> x, Outcome outcome);

    /// <summary>Is shown every evaluation of a point, in order and on the search's thread.</summary>
    void Witness(long number, ReadOnlySpan<double> x, Outcome outcome) { }
}

/// <summary>A problem that is evaluated a generation at a time, by someone else.</summary>
internal interface IBatchProblem
{
    Outcome[] AssessAll(double[][] points);
}

/// <summary>An outcome, which is unusable if it comes with an error that the search is to skip.</summary>
internal readonly record struct Attempt(Outcome Outcome, Exception? Error = null);

/// <summary>
/// Stands between a search and its problem: it rounds integer variables, skips the objective's errors if asked to, and
/// gives costly problems threads and a journal.
/// </summary>
internal sealed class Evaluator(Problem problem, SearchOptions options, CancellationToken cancellation)
{
    private static readonly Outcome Unusable = new(double.NaN, 0);

    private readonly bool isDirect = options.Journal is null && !options.SkipErrors;
    private readonly int[] integers = [.. problem.Integers];
    private readonly double[] rounded = new double[problem.Dimension];

    public long SkippedErrors { get; private set; }

    public Exception? FirstSkippedError { get; private set; }

    /// <summary>
    /// The point as the problem sees it. The optimiser's own keeps its fractions, which let small steps add up.
    /// </summary>
    public ReadOnlySpan<double> Rounded(ReadOnlySpan<double> x)
    {
        if (integers.Length == 0)
            return x;
        x.CopyTo(rounded);
        foreach (int i in integers)
        {
            double least = Math.Ceiling(problem.Bounds.Lower[i]);
            double most = Math.Floor(problem.Bounds.Upper[i]);

            // Adding zero turns −0 into 0.
            rounded[i] = Math.Clamp(Math.Round(x[i]), least, most) + 0.0;
        }
        return rounded;
    }

    public Outcome Assess(ReadOnlySpan<double> x) => isDirect ? problem.Assess(x) : Accept(Try(x));

    /// <summary>Also writes the residuals, which the journal does not hold.</summary>
    public Outcome Assess(LeastSquaresProblem leastSquares, ReadOnlySpan<double> x, Span<double> residuals)
    {
        try
        {
            return new Outcome(leastSquares.Evaluate(x, residuals), problem.Constraints?.ViolationAt(x) ?? 0);
        }
        catch (Exception error) when (IsSkippable(error))
        {
            Skip(error);
            residuals.Fill(double.NaN);
            return Unusable;
        }
    }

    /// <summary>The problem's own Jacobian. False if it threw an error that was skipped.</summary>
    public bool TryJacobian(LeastSquaresProblem leastSquares, ReadOnlySpan<double> x, Span<double> columns)
    {
        try
        {
            leastSquares.Jacobian(x, columns);
            return true;
        }
        catch (Exception error) when (IsSkippable(error))
        {
            Skip(error);
            return false;
        }
    }

    /// <summary>An error is thrown only when its attempt is read, as it would be one point after another.</summary>
    public Lazy<Attempt>[] TryAll(double[][] points, Func<bool> isWanted)
    {
        if (problem is IBatchProblem outside)
            return Array.ConvertAll(outside.AssessAll(points), outcome => new Lazy<Attempt>(new Attempt(outcome)));
        Lazy<Attempt>[] attempts = Array.ConvertAll(points, point => new Lazy<Attempt>(() => Try(point)));
        if (options.Threads > 1)
            ComputeAhead(attempts, isWanted);
        return attempts;
    }

    /// <summary>Errors are counted here, in the search's order, so that the count is the same on any threads.</summary>
    public Outcome Accept(Attempt attempt)
    {
        if (attempt.Error is { } error)
            Skip(error);
        return attempt.Outcome;
    }

    public void Skip(Exception error)
    {
        SkippedErrors++;
        FirstSkippedError ??= error;
    }

    /// <summary>An error may pass, so the journal does not remember it.</summary>
    private Attempt Try(ReadOnlySpan<double> x)
    {
        if (options.Journal?.Recall(x) is { } recalled)
            return new Attempt(recalled);
        Outcome outcome;
        try
        {
            outcome = problem.Assess(x);
        }
        catch (Exception error) when (IsSkippable(error))
        {
            return new Attempt(Unusable, error);
        }
        options.Journal?.Remember(x, outcome);
        return new Attempt(outcome);
    }

    private bool IsSkippable(Exception error) =>
        options.SkipErrors && !cancellation.IsCancellationRequested && IsFaultOfPoint(error);

    private static bool IsFaultOfPoint(Exception error) =>
        error is AggregateException several
            ? several.InnerExceptions.All(IsFaultOfPoint)
            : error is not (OperationCanceledException or InputException or OutOfMemoryException);

    private void ComputeAhead(Lazy<Attempt>[] attempts, Func<bool> isWanted)
    {
        bool hasFailed = false;
        Workers.For(attempts.Length, options.Threads, Compute);

        void Compute(int i)
        {
            if (Volatile.Read(ref hasFailed) || !isWanted())
                return;
            try
            {
                _ = attempts[i].Value;
            }
            catch (Exception)
            {
                // The Lazy keeps the exception, and throws it again when the search reaches that point.
                Volatile.Write(ref hasFailed, true);
            }
        }
    }
}
