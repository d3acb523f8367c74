namespace Metaheur.Formats;

/// <summary>The vertices of a Wavefront OBJ file.</summary>
internal static class Obj
{
    public static PointFile Read(TextLines lines, ReadOptions options)
    {
        var (collector, cells, row) = (
            new PointCollector(ColumnChoice.Make(["x", "y", "z"], [0, 1, 2], options)),
            new List<Range>(),
            new double[3]
        );
        while (lines.TryRead(out ReadOnlySpan<char> line))
        {
            Dialect.Plain.Split(line, cells);
            if (cells.Count == 0 || line[cells[0]] is not "v")
                continue;
            for (int axis = 0; axis < 3; axis++)
            {
                if (cells.Count < 4 || double.IsNaN(row[axis] = Dialect.Plain.Number(line[cells[axis + 1]])))
                    throw new InputException(
                        $"line {lines.Number}: a vertex needs three finite numbers, not '{TextLines.Excerpt(line)}'"
                    );
            }

            collector.Add(row);
        }

        return collector.ToFile();
    }
}
