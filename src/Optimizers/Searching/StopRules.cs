using System.Runtime.CompilerServices;

namespace Metaheur.Optimizers;

/// <summary>What ends a search on account of the values that it has seen. Once a rule has held, it stays so.</summary>
internal sealed class StopRules(SearchOptions options, double optimum, Incumbent best)
{
    private readonly bool watchesEvaluations = options.Patience is not null || options.StopWhen is not null;

    /// <summary>Null while no rule holds.</summary>
    public SearchStopReason? Reason { get; private set; }

    public bool HaveStopped => Reason.HasValue;

    /// <summary>It is thrown once the optimiser has returned, so that no optimiser can swallow it.</summary>
    public SearchFailedException? Failure { get; private set; }

    public void Fail(SearchFailedException failure)
    {
        Failure ??= failure;
        Reason = SearchStopReason.Failed;
    }

    public void AfterImprovement()
    {
        if (best.Cost.Violation == 0 && best.Cost.Value - optimum <= options.Target)
            Reason ??= SearchStopReason.Target;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AfterEvaluation(long evaluations)
    {
        if (watchesEvaluations)
            Watch(evaluations);
    }

    private void Watch(long evaluations)
    {
        if (options.StopWhen?.Invoke(best.ProgressAt(evaluations)) == true)
            Reason ??= SearchStopReason.Callback;
        if (evaluations - best.FoundAt >= options.Patience)
            Reason ??= SearchStopReason.NoProgress;
    }
}
