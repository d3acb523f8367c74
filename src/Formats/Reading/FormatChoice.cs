namespace Metaheur.Formats;

/// <summary>
/// Tells a file's format by its first bytes, and hands it to that format's reader. Content decides, since a pipe has
/// no name and extensions such as .dat and .asc stand for several formats. Formats with a sure sign are tried first,
/// and any text that shows none is a table.
/// </summary>
internal static class FormatChoice
{
    /// <summary>How much is looked at: ample for a header behind a block of comments.</summary>
    private const int HeadBytes = 1 << 16;
    private const int HeadLines = 200;

    /// <summary>The container of .xlsx.</summary>
    private static ReadOnlySpan<byte> ZipSignature => [0x50, 0x4B, 0x03, 0x04];

    /// <summary>The container of .xls.</summary>
    private static ReadOnlySpan<byte> CompoundFileSignature => [0xD0, 0xCF, 0x11, 0xE0];

    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    /// <param name="stream">Seekable, and at its start.</param>
    /// <param name="extension">In capitals. It is only a hint, for OBJ and for tables that are point clouds.</param>
    /// <param name="options">What the user chose.</param>
    public static PointFile Read(Stream stream, string extension, ReadOptions options)
    {
        ReadOnlySpan<byte> head = Peek(stream);
        if (head.StartsWith(ZipSignature) || head.StartsWith(CompoundFileSignature))
            return Workbook.Read(stream, options);
        if (head.StartsWith(GzipSignature))
            throw new InputException("is compressed with gzip; unpack it, or pipe it in through gunzip -c");

        Encoding encoding = TextEncoding.Of(head);
        string text = encoding.GetString(head).TrimStart('\uFEFF', ' ', '\t', '\r', '\n');
        if (IsJson(text))
            return ShapeSamples.Read(stream, encoding);

        const StringSplitOptions WithoutBlanks = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        string[] firstLines = text.Split(['\r', '\n'], HeadLines, WithoutBlanks);
        if (firstLines is ["ply", ..])
            return Ply.Read(stream, encoding, options);
        if (IsPcd(firstLines))
            return Pcd.Read(stream, encoding, options);

        // Only PLY and PCD may have binary data behind their text.
        if (text.Contains('\0'))
            throw new InputException("is neither text nor a binary format that can be read (xlsx, PLY, PCD)");

        using var reader = new StreamReader(
            stream,
            encoding,
            detectEncodingFromByteOrderMarks: true,
            TextLines.StreamBufferSize,
            leaveOpen: true
        );
        var lines = new TextLines(reader);
        if (firstLines.Length > 0 && EsriGrid.BeginsWith(firstLines[0]))
            return EsriGrid.Read(lines, options);
        if (extension == ".OBJ" || HasObjVertices(firstLines))
            return Obj.Read(lines, options);
        return PointTable.Read(lines, options, leadsWithXyz: extension is ".XYZ" or ".PTS" or ".ASC");
    }

    private static ReadOnlySpan<byte> Peek(Stream stream)
    {
        var head = new byte[HeadBytes];
        int length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return head.AsSpan(0, length);
    }

    /// <summary>The key of a shape gives away JSON that opens with something else, such as a comment.</summary>
    private static bool IsJson(string text) =>
        text.StartsWith('{') || text.Contains("\"shape\":", StringComparison.Ordinal);

    /// <summary>An instrument's preamble may open with VERSION too, so FIELDS must be there as well.</summary>
    private static bool IsPcd(string[] lines)
    {
        string? firstEntry = lines.FirstOrDefault(line => !line.StartsWith('#'));
        string? keyword = firstEntry?.Split(' ', '\t')[0];
        return keyword is "VERSION" or "FIELDS"
            && lines.Any(line => line.StartsWith("FIELDS", StringComparison.Ordinal));
    }

    /// <summary>One such line could be the headings of a table.</summary>
    private static bool HasObjVertices(string[] lines) =>
        lines.Count(line => line.StartsWith("v ", StringComparison.Ordinal)) > 1;
}
