namespace Metaheur.Formats;

/// <summary>
/// Which columns, from 0, hold the coordinates and the weight. The first of these that applies decides:
/// <list type="number">
/// <item>The user's choice.</item>
/// <item>Headings that name axes, in whatever order the columns stand.</item>
/// <item>The columns of numbers from left to right, without those that count or time the rows.</item>
/// </list>
/// If more than three remain, the file is refused, since a wrong guess would give a good fit to the wrong shape.
/// </summary>
internal sealed record ColumnChoice(int[] Axes, int? Weight, string Description)
{
    private const int MostAxes = 3;

    /// <summary>Any two different values rise or fall, so it takes three to suggest a counter.</summary>
    private const int ShortestCounter = 3;

    public int[] Needed => Weight is { } weight ? [.. Axes, weight] : Axes;

    /// <param name="headings">One for each column, or none.</param>
    /// <param name="numeric">The columns that hold numbers.</param>
    /// <param name="options">What the user chose.</param>
    /// <param name="leadsWithXyz">The format puts coordinates first, and colours or normals after.</param>
    /// <param name="firstColumn">The first few values of the first numeric column.</param>
    public static ColumnChoice Make(
        string[] headings,
        int[] numeric,
        ReadOptions options,
        bool leadsWithXyz = false,
        double[]? firstColumn = null
    )
    {
        var names = new ColumnNames(headings);
        int? weight = options.WeightColumn is null ? null : names.Find(options.WeightColumn, numeric);
        int[] candidates = [.. numeric.Where(column => column != weight)];
        int fewestAxes = options.ForSurface ? 3 : 2;

        int[]? chosen = options.Columns?.Select(name => names.Find(name, numeric)).ToArray();
        int[] axes = chosen
            ?? ByName(names, candidates)
            ?? ByPlace(names, candidates, fewestAxes, leadsWithXyz, firstColumn ?? []);

        bool hasRepeats = axes.Distinct().Count() < axes.Length;
        if (axes.Length < fewestAxes || axes.Length > MostAxes || hasRepeats)
        {
            string need = options.ForSurface ? "a surface needs three" : "a curve needs two or three";
            throw new InputException(
                $"{need} different columns of numbers, not {names.List(axes)}; choose them with --columns"
            );
        }

        return new ColumnChoice(axes, weight, Describe(names, axes, weight, unused: [.. candidates.Except(axes)]));
    }

    /// <summary>Among the fields of a point cloud, which all have names and hold numbers.</summary>
    public static ColumnChoice ForCloud(string[] fields, ReadOptions options) =>
        Make(fields, [.. Enumerable.Range(0, fields.Length)], options, leadsWithXyz: true);

    private static string Describe(ColumnNames names, int[] axes, int? weight, int[] unused)
    {
        string description = $"columns {names.List(axes)}";
        if (weight is not null)
            description += $", weighted by {names.NameOf(weight.Value)}";
        if (unused.Length > 0)
            description += $" (not {names.List(unused)})";
        return description;
    }

    /// <summary>The columns of x, y and z, if headings name at least two of them, and none twice; else null.</summary>
    private static int[]? ByName(ColumnNames names, int[] candidates)
    {
        int[] Naming(int axis) =>
            [.. candidates.Where(column => names.HeadingOf(column) is { } heading && Heading.AxisOf(heading) == axis)];

        int[] x = Naming(Heading.XAxis);
        int[] y = Naming(Heading.YAxis);
        int[] z = Naming(Heading.ZAxis);
        int[] named = [.. x, .. y, .. z];
        if (x.Length > 1 || y.Length > 1 || z.Length > 1 || named.Length < 2)
            return null;

        // Beside x and y, a third column that has no heading is taken for z, which the choice by place does.
        bool hasUnheadedThird =
            z.Length == 0 && candidates.Length == 3 && candidates.Any(column => names.HeadingOf(column) is null);
        return hasUnheadedThird ? null : named;
    }

    private static int[] ByPlace(
        ColumnNames names,
        int[] candidates,
        int fewestAxes,
        bool leadsWithXyz,
        double[] firstColumn
    )
    {
        int[] columns = WithoutHeadedCounters(names, candidates, fewestAxes);

        // Where headings have shown no counter and a column is to spare, the values of the first may show one.
        if (columns.Length == candidates.Length && columns.Length > fewestAxes)
        {
            bool isHeadedAsAxis = names.HeadingOf(columns[0]) is { } heading && Heading.NamesAxis(heading);

            // An x may rise too, so rising marks a time only among four columns, of which one has to go.
            bool isTime = columns.Length == MostAxes + 1 && !leadsWithXyz && OnlyRises(firstColumn);
            if (!isHeadedAsAxis && (IsIndex(firstColumn) || isTime))
                columns = columns[1..];
        }

        if (columns.Length > MostAxes && !leadsWithXyz)
        {
            throw new InputException(
                $"has numbers in columns {names.List(columns)}, and nothing says which are the coordinates; "
                    + $"choose them with --columns, such as --columns {columns[0] + 1},{columns[1] + 1}"
            );
        }

        return [.. columns.Take(MostAxes)];
    }

    /// <summary>Counters stay if too few columns would be left, as in a signal headed "time,volts".</summary>
    private static int[] WithoutHeadedCounters(ColumnNames names, int[] candidates, int fewestAxes)
    {
        bool IsCounter(int column) => names.HeadingOf(column) is { } heading && Heading.NamesCounter(heading);

        int[] others = [.. candidates.Where(column => !IsCounter(column))];
        return others.Length >= fewestAxes ? others : candidates;
    }

    /// <summary>An index counts up in ones from 0 or 1.</summary>
    private static bool IsIndex(double[] values) =>
        values.Length >= ShortestCounter
        && values[0] is 0 or 1
        && Enumerable.Range(0, values.Length).All(i => values[i] == values[0] + i);

    private static bool OnlyRises(double[] values) =>
        values.Length >= ShortestCounter && Enumerable.Range(1, values.Length - 1).All(i => values[i] > values[i - 1]);
}
