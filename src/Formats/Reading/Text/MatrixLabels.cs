namespace Metaheur.Formats;

/// <summary>
/// Whether the first row and column of a matrix are labels and not heights. Labels show in one of three ways:
/// <list type="number">
/// <item>The corner has no number.</item>
/// <item>They are two even scales that do not meet in the corner.</item>
/// <item>They count 0, 1, 2 or 1, 2, 3 where the heights beside them do not.</item>
/// </list>
/// The heights of a sloping plane are even too, so evenness counts only where a line of heights nearby lacks it.
/// </summary>
internal readonly record struct MatrixLabels(bool InFirstRow, bool InFirstColumn)
{
    /// <summary>Any two values are evenly spaced.</summary>
    private const int ShortestScale = 3;

    /// <summary>Empirical: three small heights could count up by chance.</summary>
    private const int ShortestCount = 4;

    /// <summary>How far each step of a scale may be off, as a share of a step. Empirical, for rounded labels.</summary>
    private const double StepTolerance = 1e-6;

    public static MatrixLabels Find(double[][] rows, TableLayout layout)
    {
        double[] Column(int j) => Array.ConvertAll(rows, row => row[j]);

        double[] top = rows[0];
        double[] left = Column(0);
        bool lacksCorner = double.IsNaN(top[0]);
        if (lacksCorner && !RunsOneWay(left[1..]))
        {
            throw new InputException(
                "the matrix has no number in its first cell, but its first column neither rises nor falls, "
                    + "as labels would; fill the cell"
            );
        }

        bool areScales = IsEven(top[1..]) && IsEven(left[1..]);
        bool meetInCorner = IsEven(top) && IsEven(left);
        if (lacksCorner || (areScales && !meetInCorner && !IsEven(rows[2][1..])))
            return new MatrixLabels(InFirstRow: true, InFirstColumn: true);

        // R and pandas write the rows' numbers under an empty heading.
        bool hasRowNames = layout.Headings is ["", ..] && layout.NumericColumns[0] == 0;
        return new MatrixLabels(
            InFirstRow: rows.Length > 1 && Counts(top) && !IsEven(rows[1]),
            InFirstColumn: hasRowNames || (Counts(left) && !IsEven(Column(1)))
        );
    }

    /// <summary>Whether the first cell has no number, and the rest of the row runs one way, as labels do.</summary>
    public static bool IsLabelRowWithoutCorner(double[] row) =>
        row is [double.NaN, .. var labels] && labels.All(double.IsFinite) && RunsOneWay(labels);

    private static bool Counts(double[] values) =>
        values.Length >= ShortestCount && values[0] is 0 or 1 && values[1] == values[0] + 1 && IsEven(values);

    /// <summary>Whether the values only rise or only fall.</summary>
    private static bool RunsOneWay(double[] values)
    {
        for (int i = 1; i < values.Length; i++)
        {
            bool followsTrend = (values[i] - values[i - 1]) * (values[^1] - values[0]) > 0;
            if (!followsTrend)
                return false;
        }

        return true;
    }

    /// <summary>Whether the values go in equal steps, which are not zero.</summary>
    private static bool IsEven(double[] values)
    {
        if (values.Length < ShortestScale || values[1] == values[0])
            return false;
        double step = values[1] - values[0];
        for (int i = 0; i < values.Length; i++)
        {
            // An error in the first step grows with each step taken.
            double error = Math.Abs(values[i] - values[0] - (i * step));
            bool isOnScale = error <= StepTolerance * Math.Abs(step) * (i + 1);
            if (!isOnScale)
                return false;
        }

        return true;
    }
}
