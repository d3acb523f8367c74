namespace Metaheur.Formats;

/// <summary>
/// A table of heights as a grid of points, with x down the rows and y along them. If its first row and column are both
/// labels, they give the coordinates, unless the user gives a spacing. Otherwise the points are evenly spaced.
/// </summary>
internal static class HeightMatrix
{
    /// <summary>Empirical. A list of points with a normal and a colour each has nine columns.</summary>
    private const int NarrowestUnasked = 10;

    /// <summary>Whether a table is a matrix though the user has not said so: it is wide, and no column is z.</summary>
    public static bool Suits(TableLayout layout, ReadOptions options) =>
        options is { ForSurface: true, Columns: null }
        && layout.NumericColumns.Length >= NarrowestUnasked
        && !layout.Headings.Any(heading => Heading.AxisOf(heading) == Heading.ZAxis);

    public static PointFile Read(TableLayout layout, TableRows source, ReadOptions options)
    {
        bool choosesColumns = options.Columns is not null || options.WeightColumn is not null;
        if (!options.ForSurface || choosesColumns || options.Spacing is <= 0)
        {
            throw new InputException(
                "a spacing reads a matrix of heights for a surface; "
                    + "it must be above zero, and excludes a choice of columns"
            );
        }

        double[][] rows = ReadNumbers(layout, source);
        var labels = MatrixLabels.Find(rows, layout);
        int firstRow = labels.InFirstRow ? 1 : 0;
        int firstColumn = labels.InFirstColumn ? 1 : 0;
        int rowCount = rows.Length - firstRow;
        int columnCount = rows[0].Length - firstColumn;
        bool isPlacedByLabels = labels.InFirstRow && labels.InFirstColumn && options.Spacing is null;
        double spacing = options.Spacing ?? 1;

        Point PointAt(int i, int j)
        {
            double height = rows[firstRow + i][firstColumn + j];
            return isPlacedByLabels
                ? new Point(rows[firstRow + i][0], rows[0][firstColumn + j], height)
                : new Point(i * spacing, j * spacing, height);
        }

        IEnumerable<Point> points =
            from i in Enumerable.Range(0, rowCount)
            from j in Enumerable.Range(0, columnCount)
            select PointAt(i, j);
        string size = $"{rowCount * columnCount} points from a matrix of {rowCount}x{columnCount} heights";
        string?[] clauses = isPlacedByLabels
            ? [$"{size}, with x in its first column and y in its first row"]
            : [$"{size}, {DescribeSpacing(options.Spacing)}", DescribeUnused(labels)];
        return new PointFile(new PointSet(points, 3), [.. clauses, .. source.Remarks()])
        {
            Grid = (rowCount, columnCount),
        };
    }

    /// <summary>The corner alone may be NaN, where it is blank or a word and the rest of its row is labels.</summary>
    private static double[][] ReadNumbers(TableLayout layout, TableRows source)
    {
        int[] columns = layout.NumericColumns;
        List<double[]> rows = [];
        double[] firstRow = layout.FirstRowNumbers();
        if (MatrixLabels.IsLabelRowWithoutCorner(firstRow))
            rows.Add(firstRow);
        source.ReadAll(columns, weightColumn: null, TakeRow, skipped: rows.Count);
        return [.. rows];

        void TakeRow(ReadOnlySpan<double> row)
        {
            PointCollector.CheckCount((rows.Count + 1L) * columns.Length);
            var numbers = new double[columns.Length];
            for (int j = 0; j < numbers.Length; j++)
                numbers[j] = row[columns[j]];
            rows.Add(numbers);
        }
    }

    private static string DescribeSpacing(double? spacing) =>
        spacing is null ? "1 apart (see --spacing)" : FormattableString.Invariant($"{spacing} apart");

    private static string? DescribeUnused(MatrixLabels labels) =>
        labels switch
        {
            { InFirstRow: true, InFirstColumn: true } => "without the labels in its first row and column",
            { InFirstRow: true } => "without the labels in its first row",
            { InFirstColumn: true } => "without the labels in its first column",
            _ => null,
        };
}
