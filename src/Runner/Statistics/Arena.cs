namespace Metaheur.Runner;

/// <summary>A run with its problem. Its score is its error where the optimum is known, else its best value; a failed run scores ∞.</summary>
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

/// <summary>What optimisers are compared on: one problem, or all the instances of one BBOB function, whose runs are pooled as COCO pools them.</summary>
internal sealed record Arena(string Label, ProblemEntry[] Problems)
{
    public bool KnowsOptimum => Problems[0].KnownOptimum is not null;

    /// <summary>What a fit is for; null for other problems.</summary>
    public FitGoal? Aim =>
        Problems[0] is not { Input: not null, Settings: var settings } ? null
        : settings.ContainsKey("control-points") ? FitGoal.Size
        : settings.ContainsKey("tolerance") ? FitGoal.Tolerance
        : FitGoal.Noise;

    /// <summary>What a score is, unless it is plainly the objective.</summary>
    public string? ScoreName =>
        KnowsOptimum
            ? "error"
            : Aim switch
            {
                FitGoal.Tolerance => "control points",
                FitGoal.Noise => "Schwarz's criterion",
                _ => null,
            };

    public static Arena[] Of(Experiment experiment) =>
        [
            .. experiment
                .Problems.GroupBy(problem =>
                    problem.Type == "bbob"
                        ? (problem.Settings["function"], problem.Settings["dimension"])
                        : (problem.Label, "")
                )
                .Select(group => new Arena(
                    group.Count() == 1
                        ? group.First().Label
                        : $"bbob-f{group.Key.Item1}-d{group.Key.Item2} ({group.Count()} instances)",
                    [.. group]
                )),
        ];

    /// <summary>No shape has a million control points, so more is a missed tolerance or a quantile between that and a count.</summary>
    public string Show(double score) =>
        Aim == FitGoal.Tolerance && double.IsFinite(score) && score > FitObjective.ToleranceMissed / 1000
            ? "missed"
            : Figure.Of(score);

    /// <summary>The stored runs of each optimiser that has any, with their traces.</summary>
    public IGrouping<string, ScoredRun>[] Runs(Experiment experiment, ResultStore store) =>
        [
            .. from pairing in Problems.SelectMany(experiment.PairingsOf)
            from run in store.Runs(pairing, experiment.Runs, withTraces: true)
            group new ScoredRun(pairing.Problem, run) by pairing.Optimizer.Label,
        ];
}
