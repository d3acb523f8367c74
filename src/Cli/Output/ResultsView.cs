namespace Metaheur.Cli;

/// <summary>What the user gets from a store: the folder's files, and the verdict and ranking on the terminal.</summary>
internal static class ResultsView
{
    private const int MostTables = 12;

    /// <summary>A shard's runs are too few to conclude from, so it gets runs.csv alone.</summary>
    public static ExitCode Publish(ResultStore store, Terminal terminal)
    {
        AtomicFile.WriteText(Path.Combine(store.Folder, RunsCsv.FileName), writer =>
            RunsCsv.Write(writer, store.ReadExperiment(), store)
        );
        Analysis analysis;
        if (Shard.Parse(store.Meta("shard")!) is { Count: > 1 } shard)
        {
            analysis = new Analysis(store);
            terminal.Say(
                $"Shard {shard} has {analysis.Stored} runs in {store.Folder}; join the shards with `metaheur merge`."
            );
        }
        else
        {
            var report = new ExperimentReport(store);
            Print(analysis = report.Analysis, terminal);
            report.Save();
            terminal.Say(
                $"The report is {Path.Combine(store.Folder, ExperimentReport.FileName)}, and every run is in {RunsCsv.FileName} beside it."
            );
        }

        if (analysis.Failed > 0)
            terminal.Say(
                $"{analysis.Failed} {(analysis.Failed == 1 ? "run" : "runs")} failed; {RunsCsv.FileName} gives each cause. The first was {analysis.Failures[0]}"
            );
        return analysis.Failed > 0 ? ExitCode.Failed : ExitCode.Done;
    }

    private static void Print(Analysis analysis, Terminal terminal)
    {
        terminal.Print(Verdict.Of(analysis) + "\n");
        IEnumerable<TextTable> tables = analysis
            .Rankings.Take(analysis.Rankings.Length <= MostTables || analysis.Overall is null ? MostTables : 0)
            .Select(ranking => TextTable.Of(ranking, full: false));
        if (analysis.Overall is { Arenas: > 2 } overall)
            tables = tables.Prepend(TextTable.Of(overall, analysis));
        foreach (TextTable table in tables)
            terminal.Table(table.Title, table.Headings, table.Rows);
    }
}
