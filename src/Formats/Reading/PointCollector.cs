namespace Metaheur.Formats;

/// <summary>Gathers points from the chosen columns of rows, up to the limit on their number.</summary>
internal sealed class PointCollector(ColumnChoice choice)
{
    /// <summary>Bounds the memory that a file can claim, at 24 bytes a point and more while the list grows.</summary>
    public const int MostPoints = 50_000_000;

    private readonly List<double>? weights = choice.Weight is null ? null : [];

    public List<Point> Points { get; } = [];

    public static void CheckCount(long count)
    {
        if (count > MostPoints)
        {
            throw new InputException(
                $"holds more than {MostPoints / 1_000_000} million points, which is the limit; thin it first"
            );
        }
    }

    public void Add(ReadOnlySpan<double> row)
    {
        CheckCount(Points.Count + 1);
        int[] axes = choice.Axes;
        double z = axes.Length > 2 ? row[axes[2]] : 0;
        Points.Add(new Point(row[axes[0]], row[axes[1]], z));
        weights?.Add(row[choice.Weight!.Value]);
    }

    /// <param name="remarks">For the description. Nulls are left out.</param>
    public PointFile ToFile(params IEnumerable<string?> remarks)
    {
        if (Points.Count == 0)
            throw new InputException("holds no points");
        var points = new PointSet(Points, choice.Axes.Length, weights);
        return new PointFile(points, [$"{Points.Count} points from {choice.Description}", .. remarks]);
    }
}
