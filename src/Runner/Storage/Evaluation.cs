namespace Metaheur.Runner;

/// <summary>One evaluation of a costly problem.</summary>
/// <param name="Number">How many evaluations the run had used with this one.</param>
/// <param name="X">The point as the problem saw it.</param>
/// <param name="Value">NaN if the objective said so, or crashed.</param>
/// <param name="Violation">The sum of the amounts by which it breaks the constraints.</param>
internal readonly record struct Evaluation(long Number, double[] X, double Value, double Violation)
{
    /// <summary>
    /// Whether it can stand in for asking again. A crash cannot, nor a call that also gave residuals.
    /// </summary>
    public bool IsReusable { get; init; }

    public Outcome Outcome => new(Value, Violation);
}

/// <summary>The evaluations of one attempt at a run, in order.</summary>
/// <param name="Lineage">Shared by the pairings that differ only in when their runs stop.</param>
/// <param name="Pairing">The pairing's key.</param>
/// <param name="Run">The run's number.</param>
/// <param name="Evaluations">They are enumerated once.</param>
internal sealed record EvaluationLog(string Lineage, string Pairing, int Run, IEnumerable<Evaluation> Evaluations);
