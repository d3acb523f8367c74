namespace Metaheur.Formats;

/// <summary>Points read from a file, with a sentence that says what was read.</summary>
public sealed class PointFile
{
    /// <param name="points">What was read.</param>
    /// <param name="clauses">The parts of the description. Nulls are left out.</param>
    internal PointFile(PointSet points, params IEnumerable<string?> clauses)
    {
        Points = points;
        Description = string.Join("; ", clauses.OfType<string>());
    }

    public PointSet Points { get; }

    /// <summary>How many points, from which columns, and what was left out.</summary>
    public string Description { get; }

    /// <summary>The rows and columns of the points, if the file makes them a grid.</summary>
    public (int Rows, int Columns)? Grid { get; internal init; }

    /// <summary>The curve of a JSON file, of which the points are samples.</summary>
    public NurbsCurve? Curve { get; internal init; }

    /// <summary>The surface of a JSON file, of which the points are samples.</summary>
    public NurbsSurface? Surface { get; internal init; }

    /// <summary>
    /// Reads delimited text, an airfoil, a workbook, PLY, PCD, XYZ, OBJ, an Esri grid or a JSON shape. The content
    /// tells which, whatever the name.
    /// </summary>
    /// <exception cref="InputException">
    /// The file is missing, damaged or ambiguous. The message names the line.
    /// </exception>
    public static PointFile Read(string path, ReadOptions? options = null)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path}: is a folder; name a file of points");
        if (!File.Exists(path))
            throw new InputException($"{path}: no such file");
        try
        {
            // Shared for writing, so that a file can be read while a spreadsheet has it open.
            using var stream = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite,
                TextLines.StreamBufferSize
            );
            return ReadStream(stream, path, options);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be read: {error.Message}", error);
        }
    }

    /// <summary>
    /// Reads from any stream, such as standard input. <paramref name="name"/> stands for it in errors.
    /// </summary>
    /// <exception cref="InputException">The content is damaged or ambiguous.</exception>
    public static PointFile ReadStream(Stream stream, string name, ReadOptions? options = null)
    {
        try
        {
            bool canRewind = stream.CanSeek && stream.Position == 0;
            using Stream? copy = canRewind ? null : Spool.ToTemporaryFile(stream);
            string extension = Path.GetExtension(name).ToUpperInvariant();
            return FormatChoice.Read(copy ?? stream, extension, options ?? new ReadOptions());
        }
        catch (InputException error)
        {
            throw error.At(name);
        }
    }
}
