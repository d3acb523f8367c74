namespace Metaheur.Runner;

/// <summary>Why a <see cref="Verdict"/> names a winner or does not. Later releases may add kinds.</summary>
public enum VerdictKind
{
    /// <summary>Some runs are missing, so whatever the others show is provisional.</summary>
    Incomplete,

    /// <summary>One optimiser significantly beats every other.</summary>
    Winner,

    /// <summary>The first is level with at least one other, or cannot be told from it.</summary>
    NoWinner,

    /// <summary>With so few runs, even a clean sweep would not be significant.</summary>
    TooFewRuns,

    /// <summary>With so few problems, even a win on all would not be. Each problem has its own verdict.</summary>
    TooFewProblems,

    /// <summary>Only one optimiser ran, or no two ran on all the problems.</summary>
    NoRivals,

    /// <summary>Every run failed.</summary>
    AllFailed,
}
