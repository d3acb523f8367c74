namespace Metaheur.Runner;

/// <summary>
/// A run with its problem. Its score is its error where the optimum is known, else its best value. A failed run
/// scores ∞.
/// </summary>
internal readonly record struct ScoredRun(ProblemEntry Problem, RunRecord Record)
{
    public double Score => ScoreOf(Record.Score);

    public double ScoreOf(double value) => value - (Problem.KnownOptimum ?? 0);

    /// <summary>The evaluations after which the score was first this low, or null.</summary>
    public long? Reached(double score)
    {
        foreach (Improvement step in Record.Trace)
        {
            if (ScoreOf(step.Value) <= score)
                return step.Evaluations;
        }

        return null;
    }
}
