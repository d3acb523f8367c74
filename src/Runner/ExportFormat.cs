namespace Metaheur.Runner;

/// <summary>What <see cref="Results"/> can export.</summary>
public enum ExportFormat
{
    /// <summary>The statistics of each optimiser on each problem, as CSV.</summary>
    Csv,

    /// <summary>The verdicts, statistics, tests and scores, as JSON.</summary>
    Json,

    /// <summary>Tables of medians, for LaTeX with the booktabs package.</summary>
    Latex,

    /// <summary>A folder of traces in IOHprofiler's layout, for IOHanalyzer.</summary>
    Ioh,

    /// <summary>A row for each run, as CSV: the command's runs.csv.</summary>
    RunsCsv,

    /// <summary>A row for each evaluation of a costly problem, as CSV. Other problems keep none.</summary>
    Evaluations,
}
