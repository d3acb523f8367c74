namespace Metaheur.Formats;

/// <summary>
/// Finds a table's dialect by trial. Every pair of a delimiter and a decimal mark reads the same lines, and scores
/// the share of each line's cells that it finds to be numbers. The highest total wins, and of equals the commoner.
/// </summary>
internal static class DialectChoice
{
    /// <summary>
    /// In the order in which they win ties. A tab or semicolon is seldom there for another reason, whereas a comma may
    /// be a decimal mark, and a space may be padding.
    /// </summary>
    private const string Delimiters = "\t;,| ";

    /// <summary>The last lines are scored, since a preamble may fill the first. The number is empirical.</summary>
    private const int ScoredLines = 300;

    /// <summary>Small, so as to part dialects that are otherwise level: the one that needs no grouping wins.</summary>
    private const double UngroupedBonus = 0.001;

    /// <param name="lines">The start of the table, without blank lines and comments.</param>
    /// <param name="mark">The user's choice, if any.</param>
    /// <exception cref="InputException">Its commas could as well group thousands.</exception>
    public static Dialect Make(IReadOnlyList<string> lines, DecimalMark? mark)
    {
        string marks = mark switch
        {
            null => ".,",
            DecimalMark.Point => ".",
            _ => ",",
        };
        IEnumerable<Dialect> dialects =
            from delimiter in Delimiters
            from decimalMark in marks
            select new Dialect(delimiter, decimalMark);
        string[] scored = [.. lines.TakeLast(ScoredLines)];
        Dialect best = dialects.MaxBy(dialect => scored.Sum(line => Score(dialect, line)));

        // Spreadsheets part cells with semicolons just where the comma is the decimal mark, so that pair is sure.
        if (mark is null && best.Mark == ',' && best.Delimiter != ';')
            RefuseAmbiguousCommas(best, lines);
        return best;
    }

    /// <summary>About 1 for a line of numbers alone, and 0 for one with too few to be a point.</summary>
    private static double Score(Dialect dialect, string line)
    {
        string[] cells = dialect.Cells(line);
        int numbers = cells.Count(cell => dialect.IsNumber(cell, grouped: true));
        if (numbers < 2)
            return 0;
        int ungrouped = cells.Count(cell => dialect.IsNumber(cell));
        int filled = cells.Count(cell => cell.Length > 0);
        double bonus = UngroupedBonus * ungrouped / numbers;
        return (1.0 + bonus) * numbers / filled;
    }

    /// <summary>"1,250" is 1.25 or 1250. One cell that cannot be thousands, such as "1,25", settles it.</summary>
    private static void RefuseAmbiguousCommas(Dialect dialect, IReadOnlyList<string> lines)
    {
        Dialect withPoint = dialect with { Mark = '.' };
        bool CouldBeThousands(string cell) => Math.Abs(withPoint.Number(cell, grouped: true)) >= 1000;

        IEnumerable<string> cells = lines.SelectMany(dialect.Cells);
        string[] withCommas = [.. cells.Where(cell => cell.Contains(',') && dialect.IsNumber(cell))];
        if (withCommas.Length > 0 && withCommas.All(CouldBeThousands))
        {
            throw new InputException(
                $"'{TextLines.Excerpt(withCommas[0])}' could have a decimal comma or a thousands separator; "
                    + "say which with --decimal-mark comma or --decimal-mark point"
            );
        }
    }
}
