namespace Metaheur.Formats;

/// <summary>Gathers points from the chosen columns of rows, up to the limit on their number.</summary>
internal sealed class PointCollector(ColumnChoice choice)
{
    public const int MostPoints = 50_000_000;
    public const long MostPiped = 4L << 30;

    private readonly List<double>? weights = choice.Weight is null ? null : [];

    public List<Point> Points { get; } = [];

    public static void CheckCount(long count)
    {
        if (count > MostPoints)
            throw new InputException(
                $"holds more than {MostPoints / 1_000_000} million points, which is the limit; thin it first"
            );
    }

    public void Add(ReadOnlySpan<double> row)
    {
        CheckCount(Points.Count + 1);
        int[] axes = choice.Axes;
        Points.Add(new Point(row[axes[0]], row[axes[1]], axes.Length > 2 ? row[axes[2]] : 0));
        weights?.Add(row[choice.Weight!.Value]);
    }

    public PointFile ToFile(params IEnumerable<string?> remarks) =>
        Points.Count == 0
            ? throw new InputException("holds no points")
            : new PointFile(
                new PointSet(Points, choice.Axes.Length, weights),
                string.Join("; ", remarks.OfType<string>().Prepend($"{Points.Count} points from {choice.Description}"))
            );
}
