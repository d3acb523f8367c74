namespace Metaheur.Runner;

/// <summary>Tables for the booktabs package: medians with a row for each problem, split so that each table fits a page.</summary>
internal static class LatexExport
{
    private const int ColumnsPerTable = 6,
        RowsPerTable = 40;

    public static void Write(TextWriter writer, Analysis analysis)
    {
        writer.WriteLine(@"% Needs \usepackage{booktabs}.");
        foreach (string[] names in analysis.Plan.Optimizers.Select(entry => entry.Label).Chunk(ColumnsPerTable))
        {
            foreach (Ranking[] rankings in analysis.Rankings.Chunk(RowsPerTable))
            {
                void Row(string first, IEnumerable<string> cells) =>
                    writer.WriteLine($@"{{{first}}} & {string.Join(" & ", cells)} \\");
                writer.WriteLine(
                    $"\\begin{{table}}\n\\centering\\small\n\\caption{{{Escaped(analysis.Plan.Name)}: median results. Bold marks those that the best does not significantly beat, where the runs are enough to tell.}}"
                );
                writer.WriteLine($"\\begin{{tabular}}{{l{new string('r', names.Length)}}}\n\\toprule");
                Row("Problem", names.Select(Escaped));
                writer.WriteLine(@"\midrule");
                foreach (Ranking ranking in rankings)
                    Row(Escaped(ranking.Problem), names.Select(name => Cell(ranking, ranking.IndexOf(name))));
                if (analysis.Overall is { } overall && rankings[^1] == analysis.Rankings[^1])
                {
                    writer.WriteLine(@"\midrule");
                    Row(
                        "Mean rank",
                        names.Select(name =>
                            overall.IndexOf(name) is >= 0 and var place
                                ? Figure.Fixed(overall.MeanRanks[place], 2)
                                : "--"
                        )
                    );
                }

                writer.WriteLine("\\bottomrule\n\\end{tabular}\n\\end{table}");
            }
        }
    }

    private static string Cell(Ranking ranking, int place)
    {
        if (place < 0 || double.IsInfinity(ranking.Standings[place].Median))
            return place < 0 ? "--" : "failed";
        string number = Figure.Of(ranking.Standings[place].Median, 3).Split('e') is [var digits, var exponent]
            ? $@"{digits}\times10^{{{exponent}}}"
            : Figure.Of(ranking.Standings[place].Median, 3);
        return ranking.HasEnoughRuns && !ranking.Pairwise.Beats(0, place) ? $@"$\mathbf{{{number}}}$" : $"${number}$";
    }

    private static string Escaped(string text) =>
        string.Concat(
            text.Select(letter =>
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
                }
            )
        );
}
