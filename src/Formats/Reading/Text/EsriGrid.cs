namespace Metaheur.Formats;

/// <summary>Esri's ASCII raster: keywords with values, and then heights from north to south, in rows that may wrap anywhere.</summary>
internal static class EsriGrid
{
    private const double UsualNoData = -9999;

    public static bool BeginsWith(string line) =>
        Dialect.Plain.Cells(line) is [var keyword, _] && keyword.Equals("ncols", StringComparison.OrdinalIgnoreCase);

    public static PointFile Read(TextLines lines, ReadOptions options)
    {
        if (options is not { Columns: null, WeightColumn: null, Spacing: null })
            throw new InputException(
                "is an Esri grid, whose header places its cells; drop the choice of columns or spacing"
            );
        var (header, heights) = ReadWords(lines);
        double Value(string key) =>
            header.TryGetValue(key, out double value)
                ? value
                : throw new InputException($"is an Esri grid without {key} in its header");
        double columns = Value("ncols"),
            rows = Value("nrows"),
            cell = Value("cellsize"),
            noData = header.GetValueOrDefault("nodata_value", UsualNoData);
        double FirstCentre(string axis) =>
            header.TryGetValue(axis + "llcenter", out double centre) ? centre : Value(axis + "llcorner") + (cell / 2);
        if (
            !double.IsInteger(columns)
            || !double.IsInteger(rows)
            || columns < 1
            || rows * columns != heights.Count
            || cell <= 0
        )
            throw new InputException(
                FormattableString.Invariant(
                    $"holds {heights.Count} heights where its header promises {rows} rows of {columns} cells of size {cell}; export it again"
                )
            );

        double west = FirstCentre("x"),
            north = FirstCentre("y") + ((rows - 1) * cell);
        int width = (int)columns;
        Point[] points =
        [
            .. heights
                .Select((z, k) => new Point(west + (k % width * cell), north - (k / width * cell), z))
                .Where(point => point.Z != noData),
        ];
        int empty = heights.Count - points.Length;
        return points.Length == 0
            ? throw new InputException("holds no points")
            : new PointFile(
                new PointSet(points, 3),
                $"{points.Length} points from an Esri grid of {(int)rows}x{width} heights{(empty > 0 ? $"; without {empty} marked as no data" : "")}"
            )
            {
                Grid = empty > 0 ? null : ((int)rows, width),
            };
    }

    private static (Dictionary<string, double> Header, List<double> Heights) ReadWords(TextLines lines)
    {
        var header = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase);
        List<double> heights = [];
        List<Range> cells = [];
        double Number(ReadOnlySpan<char> cell) =>
            Dialect.Plain.Number(cell) is var value and not double.NaN
                ? value
                : throw new InputException(
                    $"line {lines.Number}: '{TextLines.Excerpt(cell)}' is not a finite number; correct it"
                );

        while (lines.TryRead(out ReadOnlySpan<char> line))
        {
            Dialect.Plain.Split(line, cells);
            if (heights.Count == 0 && cells is [var key, var value] && line[key] is [>= 'A', ..])
            {
                header[line[key].ToString()] = Number(line[value]);
                continue;
            }

            PointCollector.CheckCount(heights.Count + cells.Count);
            foreach (Range cell in cells)
                heights.Add(Number(line[cell]));
        }

        return (header, heights);
    }
}
