using System.Collections.Concurrent;

namespace Metaheur.Optimizers;

/// <summary>
/// Drives any general optimiser from outside: ask for points, evaluate them however you like, and tell their values.
/// The optimiser waits on a thread of its own, and finds just what <see cref="Optimizer.Solve"/> would.
/// </summary>
public sealed class AskTell : IDisposable
{
    private readonly BlockingCollection<double[][]> questions = [];
    private readonly BlockingCollection<Outcome[]> answers = [];
    private readonly CancellationTokenSource stop = new();
    private readonly Task<SearchResult> run;

    /// <summary>The points that are waiting for values.</summary>
    private double[][]? asked;

    /// <exception cref="InputException">The optimiser needs more than bounds and values.</exception>
    public AskTell(
        Optimizer optimizer,
        Bounds bounds,
        SearchOptions? options = null,
        IReadOnlyList<double>? start = null,
        IReadOnlyList<int>? integers = null
    )
    {
        // A costly problem is handed whole generations.
        var problem = new OutsideProblem(bounds, this)
        {
            Start = start,
            Integers = integers ?? [],
            IsCostly = true,
        };
        optimizer.CheckSuits(problem, optimizer.Name, "ask and tell");
        run = Task.Factory.StartNew(
            () => optimizer.Solve(problem, options, stop.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        run.ContinueWith(_ => questions.CompleteAdding(), TaskScheduler.Default);
    }

    /// <summary>
    /// The next points to evaluate: a generation, or a single point. Empty once the search has ended.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Ask()
    {
        asked ??= NextQuestion();
        return Array.ConvertAll(asked ?? [], Array.AsReadOnly);
    }

    /// <summary>Gives a value for each point asked, and optionally how far each breaks its constraints.</summary>
    public void Tell(IReadOnlyList<double> values, IReadOnlyList<double>? violations = null)
    {
        if (asked is null)
            throw new InvalidOperationException("No points are waiting for values; call Ask first.");
        if (values.Count != asked.Length || (violations ?? values).Count != asked.Length)
        {
            throw new ArgumentException(
                $"{asked.Length} points were asked, so as many values are needed.",
                nameof(values)
            );
        }
        asked = null;
        answers.Add([.. values.Select((value, i) => new Outcome(value, Math.Max(violations?[i] ?? 0, 0)))]);
    }

    /// <summary>Ends the search if it is still running, and returns the best point told.</summary>
    /// <exception cref="SearchFailedException">No usable value was told.</exception>
    public SearchResult Finish()
    {
        // Waiting for the next question makes sure that the last values told have been recorded.
        Ask();
        Dispose();
        return run.GetAwaiter().GetResult();
    }

    public void Dispose()
    {
        stop.Cancel();
        answers.CompleteAdding();
        Task.WaitAny(run);
    }

    /// <summary>Null once the search has ended. If it ended by an exception, that is thrown here.</summary>
    private double[][]? NextQuestion()
    {
        if (questions.TryTake(out double[][]? points, Timeout.Infinite))
            return points;
        if (run.IsFaulted)
            run.GetAwaiter().GetResult();
        return null;
    }

    /// <summary>The problem as the optimiser's thread sees it: an evaluation waits until its value is told.</summary>
    private sealed class OutsideProblem(Bounds bounds, AskTell owner) : Problem(bounds), IBatchProblem
    {
        public override double Evaluate(ReadOnlySpan<double> x) => Assess(x).Value;

        public Outcome[] AssessAll(double[][] points)
        {
            owner.questions.Add(points);
            if (owner.answers.TryTake(out Outcome[]? told, Timeout.Infinite))
                return told;

            // The session was ended with these points unanswered.
            return Array.ConvertAll(points, _ => new Outcome(double.NaN, 0));
        }

        internal override Outcome Assess(ReadOnlySpan<double> x) => AssessAll([x.ToArray()])[0];
    }
}
