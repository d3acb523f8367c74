namespace Metaheur.Formats;

/// <summary>The vertices of a Wavefront OBJ file: the lines "v x y z". All other lines are passed over.</summary>
internal static class Obj
{
    public static PointFile Read(TextLines lines, ReadOptions options)
    {
        var collector = new PointCollector(ColumnChoice.Make(["x", "y", "z"], [0, 1, 2], options));
        List<Range> cells = [];
        var vertex = new double[3];
        while (lines.TryRead(out ReadOnlySpan<char> line))
        {
            Dialect.Plain.Split(line, cells);
            if (cells.Count == 0 || line[cells[0]] is not "v")
                continue;
            if (!TryParseVertex(line, cells, vertex))
            {
                throw new InputException(
                    $"line {lines.Number}: a vertex needs three finite numbers, not '{TextLines.Excerpt(line)}'"
                );
            }

            collector.Add(vertex);
        }

        return collector.ToFile();
    }

    private static bool TryParseVertex(ReadOnlySpan<char> line, List<Range> cells, double[] vertex)
    {
        if (cells.Count < 1 + vertex.Length)
            return false;
        for (int axis = 0; axis < vertex.Length; axis++)
        {
            vertex[axis] = Dialect.Plain.Number(line[cells[1 + axis]]);
            if (double.IsNaN(vertex[axis]))
                return false;
        }

        return true;
    }
}
