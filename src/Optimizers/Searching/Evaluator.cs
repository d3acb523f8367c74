namespace Metaheur.Optimizers;

/// <summary>
/// Outcomes from before an interruption, so that a costly run can catch up without evaluating them again.
/// </summary>
internal interface IJournal
{
    Outcome? Recall(ReadOnlySpan<double> x);

    void Remember(ReadOnlySpan<double> x, Outcome outcome);
}

/// <summary>A problem that is evaluated a generation at a time, by someone else.</summary>
internal interface IBatchProblem
{
    Outcome[] AssessAll(double[][] points);
}

/// <summary>
/// Stands between a search and its problem: it rounds integer variables, and gives costly problems threads and a
/// journal.
/// </summary>
internal sealed class Evaluator(Problem problem, SearchOptions options)
{
    private readonly int[] integers = [.. problem.Integers];
    private readonly double[] rounded = new double[problem.Dimension];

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

    public Outcome Assess(ReadOnlySpan<double> x)
    {
        if (options.Journal is not { } journal)
            return problem.Assess(x);
        if (journal.Recall(x) is { } recalled)
            return recalled;
        Outcome outcome = problem.Assess(x);
        journal.Remember(x, outcome);
        return outcome;
    }

    /// <summary>An error is thrown only when its outcome is read, as it would be one point after another.</summary>
    public Lazy<Outcome>[] AssessAll(double[][] points, Func<bool> isWanted)
    {
        if (problem is IBatchProblem outside)
            return Array.ConvertAll(outside.AssessAll(points), outcome => new Lazy<Outcome>(outcome));
        Lazy<Outcome>[] outcomes = Array.ConvertAll(points, point => new Lazy<Outcome>(() => Assess(point)));
        if (options.Threads > 1)
            ComputeAhead(outcomes, isWanted);
        return outcomes;
    }

    private void ComputeAhead(Lazy<Outcome>[] outcomes, Func<bool> isWanted)
    {
        bool hasFailed = false;
        Workers.For(outcomes.Length, options.Threads, Compute);

        void Compute(int i)
        {
            if (Volatile.Read(ref hasFailed) || !isWanted())
                return;
            try
            {
                _ = outcomes[i].Value;
            }
            catch (Exception)
            {
                // The Lazy keeps the exception, and throws it again when the search reaches that point.
                Volatile.Write(ref hasFailed, true);
            }
        }
    }
}
