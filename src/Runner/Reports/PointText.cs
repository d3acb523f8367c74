namespace Metaheur.Runner;

/// <summary>What a run found, as people read it.</summary>
internal static class PointText
{
    /// <summary>So many variables fill about a line.</summary>
    private const int MostShown = 10;

    /// <summary>A minimum can be placed to about half the digits of its value.</summary>
    private const int CoordinateDigits = 8;

    /// <summary>Every digit, as runs.csv has it.</summary>
    public static string Whole(IEnumerable<double> x) => string.Join(' ', x.Select(value => Csv.Number(value)));

    /// <summary>A point, abridged if it is long. A fit's variables mean little, so it gets its measurements.</summary>
    public static string Brief(RunRecord run)
    {
        if (run.Fit is { } fit)
        {
            return $"{fit.ControlPoints} control points, largest distance {NumberText.Of(fit.MaxError)}, "
                + $"RMS {NumberText.Of(fit.RmsError)}";
        }

        string shown = string.Join(", ", run.X.Take(MostShown).Select(Coordinate));
        return run.X.Length > MostShown ? $"({shown}, ... {run.X.Length - MostShown} more)" : $"({shown})";
    }

    /// <summary>A sentence on a problem's best point; null if every run failed.</summary>
    public static string? OfBest(Ranking ranking) =>
        ranking.BestPoint is { } best ? Sentence(ranking, best, $"Best {Noun(best.Record)}") : null;

    /// <summary>A sentence on a point that a failed run had found, if it is better than all others; or null.</summary>
    public static string? OfRescued(Ranking ranking)
    {
        IEnumerable<FoundPoint> found = ranking.Standings.Select(each => each.BestOfFailed).OfType<FoundPoint>();
        if (found.MinBy(each => each.Score) is not { } rescued)
            return null;
        bool isBest = ranking.BestPoint is not { } best || ranking.Yardstick.IsBetter(rescued.Mark, best.Mark);
        return isBest ? Sentence(ranking, rescued, "Best point of a run that then failed") : null;
    }

    public static string Noun(RunRecord run) => run.Fit is null ? "point" : "fit";

    private static string Sentence(Ranking ranking, FoundPoint found, string title)
    {
        RunRecord run = found.Record;
        string instance = ranking.Group.Problems.Length > 1 ? $" on {found.Problem.Label}" : "";
        string opening = $"{title} ({found.Optimizer}, run {run.Run}{instance}):";
        if (run.Fit is not null)
            return $"{opening} {Brief(run)}; `metaheur replay -o` saves it.";
        string rest = run.X.Length > MostShown ? $"; {RunsCsv.FileName} has them all" : "";
        return $"{opening} {Csv.Number(run.Best)} at {Brief(run)}{rest}.";
    }

    private static string Coordinate(double value)
    {
        // Whole numbers may be counts or codes, of which no digit can be spared.
        bool isWhole = double.IsInteger(value);
        return isWhole ? Csv.Number(value) : NumberText.Trimmed(value, CoordinateDigits);
    }
}
