namespace Metaheur.Cli;

/// <summary>What the rankings do not show: the warnings of runs that went on, and where a plug-in threw.</summary>
internal static class RunTroubles
{
    /// <summary>More would scroll the verdict out of sight.</summary>
    private const int MostWarnings = 5;

    public static void Tell(Results results, Terminal terminal)
    {
        long warnedRuns = 0;
        HashSet<string> toldPairings = [];
        string? firstStack = null;
        foreach (var (pairing, run) in results.Store.TroubledRuns())
        {
            string place = $"{pairing.Optimizer.Label} on {pairing.Problem.Label}, run {run.Run}";
            if (run.Stack is not null)
                firstStack ??= $"The exception in {place} was thrown\n{run.Stack}";
            if (run is not { Failure: null, Warning: not null })
                continue;
            warnedRuns++;
            if (toldPairings.Count < MostWarnings && toldPairings.Add(pairing.Key))
                terminal.Say($"Warning: {place}: {run.Warning}");
        }

        if (warnedRuns > toldPairings.Count)
            terminal.Say($"{warnedRuns} runs have a warning; {RunsCsv.FileName} gives each.");
        if (firstStack is not null)
            terminal.Say(firstStack);
    }
}
