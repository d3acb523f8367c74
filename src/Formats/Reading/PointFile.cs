namespace Metaheur.Formats;

/// <summary>Points read from a file, with a sentence that says what was read.</summary>
public sealed class PointFile
{
    internal PointFile(PointSet points, string description) => (Points, Description) = (points, description);

    public PointSet Points { get; }

    /// <summary>How many points, from which columns, and what was left out.</summary>
    public string Description { get; }

    /// <summary>The rows and columns of the points, if the file makes them a grid.</summary>
    public (int Rows, int Columns)? Grid { get; internal init; }

    /// <summary>The curve of a JSON file, of which the points are samples.</summary>
    public NurbsCurve? Curve { get; internal init; }

    public NurbsSurface? Surface { get; internal init; }

    /// <summary>Reads delimited text, an airfoil, a workbook, PLY, PCD, XYZ, OBJ, an Esri grid or a JSON shape. The content tells which, whatever the name.</summary>
    /// <exception cref="InputException">The file is missing, damaged or ambiguous. The message names the line.</exception>
    public static PointFile Read(string path, ReadOptions? options = null)
    {
        if (!File.Exists(path))
            throw new InputException(
                $"{path}: {(Directory.Exists(path) ? "is a folder; name a file of points" : "no such file")}"
            );
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
            return ReadStream(stream, path, options);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be read: {error.Message}", error);
        }
    }

    /// <summary>Reads from any stream, such as standard input. <paramref name="name"/> stands for it in errors.</summary>
    /// <exception cref="InputException">The content is damaged or ambiguous.</exception>
    public static PointFile ReadStream(Stream stream, string name, ReadOptions? options = null)
    {
        try
        {
            using Stream? spooled = stream.CanSeek && stream.Position == 0 ? null : Spool(stream);
            return ByContent(
                spooled ?? stream,
                Path.GetExtension(name).ToUpperInvariant(),
                options ?? new ReadOptions()
            );
        }
        catch (InputException error)
        {
            throw error.At(name);
        }
    }

    private static PointFile ByContent(Stream stream, string extension, ReadOptions options)
    {
        var start = new byte[1 << 16];
        ReadOnlySpan<byte> head = start.AsSpan(0, stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
        stream.Position = 0;
        if (head is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            return Workbook.Read(stream, options);
        if (head is [0x1F, 0x8B, ..])
            throw new InputException("is compressed with gzip; unpack it, or pipe it in through gunzip -c");
        Encoding encoding = TextLines.EncodingOf(head);
        string text = encoding.GetString(head).TrimStart('\uFEFF', ' ', '\t', '\r', '\n');
        if (text.StartsWith('{') || text.Contains("\"shape\":", StringComparison.Ordinal))
            return ShapeSamples.Read(stream, encoding);
        string[] lines = text.Split(
            ['\r', '\n'],
            200,
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
        );
        if (lines is ["ply", ..])
            return Ply.Read(stream, encoding, options);
        if (
            lines.FirstOrDefault(line => !line.StartsWith('#'))?.Split(' ', '\t')[0] is "VERSION" or "FIELDS"
            && lines.Any(line => line.StartsWith("FIELDS", StringComparison.Ordinal))
        )
            return Pcd.Read(stream, encoding, options);
        if (text.Contains('\0'))
            throw new InputException("is neither text nor a binary format that can be read (xlsx, PLY, PCD)");
        using var reader = new StreamReader(
            stream,
            encoding,
            detectEncodingFromByteOrderMarks: true,
            1 << 16,
            leaveOpen: true
        );
        if (lines is [var first, ..] && EsriGrid.BeginsWith(first))
            return EsriGrid.Read(new TextLines(reader), options);
        return extension == ".OBJ" || lines.Count(line => line.StartsWith("v ", StringComparison.Ordinal)) > 1
            ? Obj.Read(new TextLines(reader), options)
            : PointTable.Read(new TextLines(reader), options, leadsWithXyz: extension is ".XYZ" or ".PTS" or ".ASC");
    }

    /// <summary>Readers look ahead and check lengths, so a pipe goes through a temporary file.</summary>
    private static FileStream Spool(Stream source)
    {
        var file = new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.Delete,
            1 << 16
        );

        // Deleted while open, it goes with the process, however that ends.
        File.Delete(file.Name);
        var buffer = new byte[1 << 16];
        for (int count; file.Length <= PointCollector.MostPiped && (count = source.Read(buffer)) > 0; )
            file.Write(buffer, 0, count);
        if (file.Length > PointCollector.MostPiped)
        {
            file.Dispose();
            throw new InputException($"is longer than {PointCollector.MostPiped >> 30} GB, the limit for a pipe");
        }

        file.Position = 0;
        return file;
    }
}
