namespace Metaheur.Formats;

/// <summary>A table of heights as a grid of points. Its first row and column may be labels, which then give the coordinates.</summary>
internal static class HeightMatrix
{
    private const int NarrowestUnasked = 10;

    public static bool Suits(TableLayout layout, ReadOptions options) =>
        options is { ForSurface: true, Columns: null }
        && layout.Numeric.Length >= NarrowestUnasked
        && !layout.Headings.Any(heading => ColumnChoice.AxisOf(heading) == 2);

    public static PointFile Read(TableLayout layout, TableRows source, ReadOptions options)
    {
        if (
            !options.ForSurface
            || options.Columns is not null
            || options.WeightColumn is not null
            || options.Spacing is <= 0
        )
            throw new InputException(
                "a spacing reads a matrix of heights for a surface; it must be above zero, and excludes a choice of columns"
            );
        double[][] rows = Numbers(layout, source);
        var (top, left) = Labels(rows, layout);
        int firstRow = top ? 1 : 0,
            firstColumn = left ? 1 : 0,
            width = rows[0].Length - firstColumn,
            height = rows.Length - firstRow;
        bool placed = top && left && options.Spacing is null;
        double spacing = options.Spacing ?? 1;

        Point At(int i, int j) =>
            new(
                placed ? rows[i + 1][0] : i * spacing,
                placed ? rows[0][j + 1] : j * spacing,
                rows[i + firstRow][j + firstColumn]
            );
        string where = placed
            ? "with x in its first column and y in its first row"
            : FormattableString.Invariant($"{spacing} apart{(options.Spacing is null ? " (see --spacing)" : "")}");
        string? unused =
            placed || !(top || left)
                ? null
                : $"without the labels in its first {(top && left ? "row and column" : top ? "row" : "column")}";
        string description = string.Join(
            "; ",
            source
                .Remarks.Prepend(unused)
                .OfType<string>()
                .Prepend($"{height * width} points from a matrix of {height}x{width} heights, {where}")
        );
        return new PointFile(
            new PointSet(Enumerable.Range(0, height * width).Select(k => At(k / width, k % width)), 3),
            description
        )
        {
            Grid = (height, width),
        };
    }

    /// <summary>The corner alone may be NaN, where it is blank or a word and the rest of its row runs one way, as labels do.</summary>
    private static double[][] Numbers(TableLayout layout, TableRows source)
    {
        double[] first = layout.FirstNumbers;
        List<double[]> rows =
            first is [double.NaN, .. var labels] && labels.All(double.IsFinite) && RunsOneWay(labels) ? [first] : [];
        source.ReadAll(layout.Numeric, null, skipped: rows.Count, take: row =>
        {
            PointCollector.CheckCount((rows.Count + 1L) * first.Length);
            double[] numbers = new double[first.Length];
            for (int j = 0; j < numbers.Length; j++)
                numbers[j] = row[layout.Numeric[j]];
            rows.Add(numbers);
        });
        return [.. rows];
    }

    /// <summary>Labels show by a corner without a number, by counting where the heights beside them do not, or as two even scales that do not meet in the corner.</summary>
    private static (bool Top, bool Left) Labels(double[][] rows, TableLayout layout)
    {
        double[] Column(int j) => [.. rows.Select(row => row[j])];
        bool Counts(double[] line, double[] beside) =>
            line is [0 or 1, _, _, _, ..] && line[1] == line[0] + 1 && IsEven(line) && !IsEven(beside);
        double[] top = rows[0],
            left = Column(0);
        if (double.IsNaN(top[0]) && !RunsOneWay(left[1..]))
            throw new InputException(
                "the matrix has no number in its first cell, but its first column neither rises nor falls, as labels would; fill the cell"
            );
        if (
            double.IsNaN(top[0])
            || (IsEven(top[1..]) && IsEven(left[1..]) && !(IsEven(top) && IsEven(left)) && !IsEven(rows[2][1..]))
        )
            return (true, true);

        // R and pandas write the rows' numbers under an empty heading.
        return (
            rows.Length > 1 && Counts(top, rows[1]),
            (layout.Headings is ["", ..] && layout.Numeric[0] == 0) || Counts(left, Column(1))
        );
    }

    private static bool RunsOneWay(double[] values) =>
        values.Zip(values.Skip(1)).All(pair => (pair.Second - pair.First) * (values[^1] - values[0]) > 0);

    private static bool IsEven(double[] values) =>
        values is [var start, var next, _, ..]
        && next != start
        && values
            .Index()
            .All(pair =>
                Math.Abs(pair.Item - start - (pair.Index * (next - start)))
                <= 1e-6 * Math.Abs(next - start) * (pair.Index + 1)
            );
}
