namespace Metaheur.Formats;

/// <summary>Points from delimited text: a list with a point on each row, an airfoil, or a matrix of heights.</summary>
internal static class PointTable
{
    private const int SampleLines = 5000,
        SampleLength = 4 << 20;

    public static PointFile Read(TextLines lines, ReadOptions options, bool leadsWithXyz = false)
    {
        List<string> sample = [];
        for (
            int length = 0;
            sample.Count < SampleLines && length < SampleLength && lines.TryRead(out ReadOnlySpan<char> line);
            length += line.Length
        )
            sample.Add(line.TrimStart('\uFEFF').ToString());
        var layout = new TableLayout(sample, options.DecimalMark);
        var rows = new TableRows(lines, sample, layout, mayBeRagged: options.Columns is not null);
        if (options.Spacing is not null || (!leadsWithXyz && HeightMatrix.Suits(layout, options)))
            return HeightMatrix.Read(layout, rows, options);

        if (options.Columns is null)
            layout.RequireNumericAxes();
        ColumnChoice choice = ColumnChoice.Make(
            layout.Headings,
            layout.Numeric,
            options,
            leadsWithXyz,
            layout.FirstColumn
        );
        var collector = new PointCollector(choice);
        rows.ReadAll(choice.Needed, choice.Weight, collector.Add);
        string? order =
            choice is { Axes.Length: 2, Weight: null } && TryJoinLednicer(collector.Points)
                ? "an airfoil in Lednicer order, joined from trailing edge to trailing edge"
                : null;
        return collector.ToFile([order, .. rows.Remarks]);
    }

    /// <summary>
    /// Lednicer's files give two counts, and then each side from the leading edge back. The counts are often wrong,
    /// so the sides are parted where x starts again.
    /// </summary>
    private static bool TryJoinLednicer(List<Point> points)
    {
        if (
            points is not [var counts, _, _, _, _, ..]
            || !double.IsInteger(counts.X)
            || !double.IsInteger(counts.Y)
            || Math.Min(counts.X, counts.Y) < 2
            || Math.Abs(counts.X + counts.Y - points.Count) > 5
        )
            return false;
        if (
            Enumerable.Range(2, points.Count - 2).Where(i => points[i].X < points[i - 1].X).Take(2).ToArray()
                is not [var second]
            || Math.Abs(points[second].X - points[1].X) > 0.05 * (points[second - 1].X - points[1].X)
        )
            return false;

        // A section is thin, so counts that lie among its ordinates are just a first point.
        if (
            counts.Y <= points.Skip(1).Max(point => point.Y)
            && points.All(point => double.IsInteger(point.X) && double.IsInteger(point.Y))
        )
            return false;
        Point[] loop =
        [
            .. points[1..second].AsEnumerable().Reverse(),
            .. points[(points[second] == points[1] ? second + 1 : second)..],
        ];
        points.Clear();
        points.AddRange(loop);
        return true;
    }
}
