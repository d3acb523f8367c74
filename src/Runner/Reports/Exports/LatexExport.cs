namespace Metaheur.Runner;

/// <summary>
/// Tables for the booktabs package: medians with a row for each problem, split so that each table fits a page.
/// </summary>
internal static class LatexExport
{
    private const int ColumnsPerTable = 6;
    private const int RowsPerTable = 40;
    private const int SignificantDigits = 3;

    /// <summary>The cell of an optimiser that did not run there.</summary>
    private const string Absent = "--";

    public static void Write(TextWriter writer, Analysis analysis)
    {
        writer.WriteLine(@"% Needs \usepackage{booktabs}.");
        foreach (string[] optimizers in analysis.Plan.Optimizers.Select(entry => entry.Label).Chunk(ColumnsPerTable))
        {
            foreach (Ranking[] rankings in analysis.Rankings.Chunk(RowsPerTable))
                WriteTable(writer, analysis, optimizers, rankings);
        }
    }

    private static void WriteTable(TextWriter writer, Analysis analysis, string[] optimizers, Ranking[] rankings)
    {
        string caption =
            $"{Escaped(analysis.Plan.Name)}: median results. "
            + "Bold marks those that the best does not significantly beat, where the runs are enough to tell.";
        string alignments = "l" + new string('r', optimizers.Length);
        writer.WriteLine("\\begin{table}\n\\centering\\small\n\\caption{" + caption + "}");
        writer.WriteLine("\\begin{tabular}{" + alignments + "}\n\\toprule");
        WriteRow(writer, "Problem", optimizers.Select(Escaped));
        writer.WriteLine(@"\midrule");
        foreach (Ranking ranking in rankings)
            WriteRow(writer, Escaped(ranking.Problem), optimizers.Select(name => MedianCell(ranking, name)));

        bool hasLastProblem = rankings[^1] == analysis.Rankings[^1];
        if (hasLastProblem && analysis.Overall is { } overall)
        {
            writer.WriteLine(@"\midrule");
            WriteRow(writer, "Mean rank", optimizers.Select(name => MeanRankCell(overall, name)));
        }
        writer.WriteLine("\\bottomrule\n\\end{tabular}\n\\end{table}");
    }

    /// <summary>The heading is in braces, so that a [ or * at its start is not read as part of the \\ before.</summary>
    private static void WriteRow(TextWriter writer, string heading, IEnumerable<string> cells) =>
        writer.WriteLine($@"{{{heading}}} & {string.Join(" & ", cells)} \\");

    private static string MedianCell(Ranking ranking, string optimizer)
    {
        int place = ranking.IndexOf(optimizer);
        if (place < 0)
            return Absent;
        double median = ranking.Standings[place].Median;
        if (double.IsInfinity(median))
            return "failed";
        bool isAmongBest = ranking.HasEnoughRuns && !ranking.Pairwise.Beats(0, place);
        return isAmongBest ? $@"$\mathbf{{{Number(median)}}}$" : $"${Number(median)}$";
    }

    private static string MeanRankCell(OverallRanking overall, string optimizer)
    {
        int place = overall.IndexOf(optimizer);
        return place < 0 ? Absent : NumberText.Fixed(overall.MeanRanks[place], 2);
    }

    private static string Number(double value)
    {
        string text = NumberText.Of(value, SignificantDigits);
        return text.Split('e') is [string digits, string exponent] ? $@"{digits}\times10^{{{exponent}}}" : text;
    }

    private static string Escaped(string text) => string.Concat(text.Select(EscapedLetter));

    private static string EscapedLetter(char letter) =>
        letter switch
        {
            '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{letter}",
            '\\' => @"\textbackslash{}",
            '~' => @"\textasciitilde{}",
            '^' => @"\textasciicircum{}",
            '<' => @"\textless{}",
            '>' => @"\textgreater{}",
            '|' => @"\textbar{}",
            _ => char.IsControl(letter) ? " " : $"{letter}",
        };
}
