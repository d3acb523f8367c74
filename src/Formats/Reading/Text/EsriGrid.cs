namespace Metaheur.Formats;

/// <summary>
/// Esri's ASCII raster: keywords with values, and then heights from north to south, in rows that may wrap anywhere.
/// Each height becomes a point at the centre of its cell.
/// </summary>
internal sealed class EsriGrid
{
    /// <summary>What marks an empty cell if the header does not say.</summary>
    private const double UsualNoData = -9999;

    private readonly Dictionary<string, double> header = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<double> heights = [];

    public static bool BeginsWith(string line) =>
        Dialect.Plain.Cells(line) is [var keyword, _] && keyword.Equals("ncols", StringComparison.OrdinalIgnoreCase);

    public static PointFile Read(TextLines lines, ReadOptions options)
    {
        if (options is not { Columns: null, WeightColumn: null, Spacing: null })
        {
            throw new InputException(
                "is an Esri grid, whose header places its cells; drop the choice of columns or spacing"
            );
        }

        var grid = new EsriGrid();
        grid.ReadHeaderAndHeights(lines);
        return grid.ToFile();
    }

    private static double Number(ReadOnlySpan<char> cell, int lineNumber)
    {
        double value = Dialect.Plain.Number(cell);
        if (double.IsNaN(value))
        {
            throw new InputException(
                $"line {lineNumber}: '{TextLines.Excerpt(cell)}' is not a finite number; correct it"
            );
        }

        return value;
    }

    /// <summary>Digits, signs and the point all come before the letters in ASCII.</summary>
    private static bool IsKeyword(ReadOnlySpan<char> cell) => cell is [>= 'A', ..];

    private void ReadHeaderAndHeights(TextLines lines)
    {
        List<Range> cells = [];
        while (lines.TryRead(out ReadOnlySpan<char> line))
        {
            Dialect.Plain.Split(line, cells);
            if (heights.Count == 0 && cells is [var keyword, var value] && IsKeyword(line[keyword]))
            {
                header[line[keyword].ToString()] = Number(line[value], lines.Number);
                continue;
            }

            PointCollector.CheckCount(heights.Count + cells.Count);
            foreach (Range cell in cells)
                heights.Add(Number(line[cell], lines.Number));
        }
    }

    private PointFile ToFile()
    {
        var (rows, columns, cellSize) = CheckedSize();
        double noData = header.GetValueOrDefault("nodata_value", UsualNoData);
        double west = LowerLeftCentre("x", cellSize);
        double north = LowerLeftCentre("y", cellSize) + ((rows - 1) * cellSize);

        List<Point> points = [];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                double height = heights[(row * columns) + column];
                if (height != noData)
                    points.Add(new Point(west + (column * cellSize), north - (row * cellSize), height));
            }
        }

        if (points.Count == 0)
            throw new InputException("holds no points");
        int empty = heights.Count - points.Count;
        string source = $"{points.Count} points from an Esri grid of {rows}x{columns} heights";
        string? leftOut = empty > 0 ? $"without {empty} marked as no data" : null;
        return new PointFile(new PointSet(points, 3), source, leftOut) { Grid = empty > 0 ? null : (rows, columns) };
    }

    private (int Rows, int Columns, double CellSize) CheckedSize()
    {
        double columns = Required("ncols");
        double rows = Required("nrows");
        double cellSize = Required("cellsize");
        bool areCounts = double.IsInteger(columns) && double.IsInteger(rows) && columns >= 1;
        if (areCounts && rows * columns == heights.Count && cellSize > 0)
            return ((int)rows, (int)columns, cellSize);

        string promise = FormattableString.Invariant($"{rows} rows of {columns} cells of size {cellSize}");
        throw new InputException($"holds {heights.Count} heights where its header promises {promise}; export it again");
    }

    /// <summary>The header places the lower left cell by its centre or by its corner.</summary>
    private double LowerLeftCentre(string axis, double cellSize) =>
        header.TryGetValue($"{axis}llcenter", out double centre)
            ? centre
            : Required($"{axis}llcorner") + (cellSize / 2);

    private double Required(string keyword) =>
        header.TryGetValue(keyword, out double value)
            ? value
            : throw new InputException($"is an Esri grid without {keyword} in its header");
}
