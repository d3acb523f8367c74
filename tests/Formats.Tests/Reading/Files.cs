using System.IO.Compression;

namespace Metaheur.Formats.Tests;

/// <summary>The same four points in every format.</summary>
internal static class Files
{
    private const string SpreadsheetSchema = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string LinkSchema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string PackageSchema = "http://schemas.openxmlformats.org/package/2006/relationships";

    public static Point[] Points => [new(0.5, -1.25, 3), new(2, 0.125, 4), new(3.5, 7, -5), new(1, 8, 6)];

    public static string[] Names =>
        ["csv", "ply-text", "ply-little", "ply-big", "pcd-text", "pcd-binary", "pcd-compressed", "obj", "xlsx"];

    private static string Rows =>
        string.Concat(Points.Select(point => Csv.Coordinates(point, 3).Replace(',', ' ') + "\n"));

    public static PointFile Read(byte[] bytes, ReadOptions? options = null) =>
        PointFile.ReadStream(new MemoryStream(bytes), "sample", options);

    public static PointFile Read(string text, ReadOptions? options = null) =>
        Read(Encoding.UTF8.GetBytes(text), options);

    public static byte[] Make(string name) =>
        name switch
        {
            "csv" => Text("x,y,z\n" + Rows.Replace(' ', ',')),
            "ply-text" => Text(Ply("ascii") + "2 7 8\n" + Rows),
            "ply-little" => BinaryPly("binary_little_endian", BitConverter.GetBytes),
            "ply-big" => BinaryPly("binary_big_endian", value => Enumerable.Reverse(BitConverter.GetBytes(value))),
            "pcd-text" => Text(Pcd("ascii", 5) + "nan nan nan\n" + Rows),
            "pcd-binary" => [.. Text(Pcd("binary", 4)), .. Points.SelectMany(Floats).SelectMany(BitConverter.GetBytes)],
            "pcd-compressed" => CompressedPcd(),
            "obj" => Obj(),
            "json" => Text(ShapeJson.Write(new NurbsCurve(2, [0, 0, 0, 0.5, 1, 1, 1], Points))),
            _ => Workbook(("notes", "nothing here"), ("scan", "Scan 12\n\nx y z\n" + Rows)),
        };

    /// <summary>The least xlsx, from sheets whose cells are parted by spaces.</summary>
    public static byte[] Workbook(params (string Name, string Text)[] sheets)
    {
        using var stream = new MemoryStream();
        using (var zip = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            string list = "";
            string links = "";
            foreach (var (i, sheet) in sheets.Index())
            {
                list += $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='s{i}'/>";
                links += $"<Relationship Id='s{i}' Type='{LinkSchema}/worksheet' Target='worksheets/sheet{i}.xml'/>";
            }

            string namespaces = $"xmlns='{SpreadsheetSchema}' xmlns:r='{LinkSchema}'";
            Add(zip, "xl/workbook.xml", $"<workbook {namespaces}><sheets>{list}</sheets></workbook>");
            Add(zip, "xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{PackageSchema}'>{links}</Relationships>");
            foreach (var (i, sheet) in sheets.Index())
                Add(zip, $"xl/worksheets/sheet{i}.xml", Worksheet(sheet.Text));
        }

        return stream.ToArray();
    }

    /// <summary>LZF data as a PCD file holds it.</summary>
    public static byte[] WithSizes(byte[] packed, int unpackedSize) =>
        [.. BitConverter.GetBytes(packed.Length), .. BitConverter.GetBytes(unpackedSize), .. packed];

    private static void Add(ZipArchive zip, string path, string xml)
    {
        ZipArchiveEntry entry = zip.CreateEntry(path, CompressionLevel.NoCompression);
        entry.LastWriteTime = new DateTime(2000, 1, 1);
        using Stream content = entry.Open();
        content.Write(Text(xml));
    }

    private static string Worksheet(string text)
    {
        static string Cell(string word) =>
            double.TryParse(word, CultureInfo.InvariantCulture, out _)
                ? $"<c><v>{word}</v></c>"
                : $"<c t='inlineStr'><is><t>{word}</t></is></c>";
        static string Row(string line) => $"<row>{string.Concat(line.Split(' ').Select(Cell))}</row>";

        string rows = string.Concat(text.Split('\n').Select(Row));
        return $"<worksheet xmlns='{SpreadsheetSchema}'><sheetData>{rows}</sheetData></worksheet>";
    }

    private static byte[] BinaryPly(string format, Func<float, IEnumerable<byte>> bytesOf)
    {
        byte[] listOfTwoMarks = [2, 7, 8];
        return [.. Text(Ply(format)), .. listOfTwoMarks, .. Points.SelectMany(Floats).SelectMany(bytesOf)];
    }

    /// <summary>Every x, every y and then every z, in runs of literal bytes.</summary>
    private static byte[] CompressedPcd()
    {
        const int RunLength = 24;
        IEnumerable<float> byAxis = from axis in Enumerable.Range(0, 3) from point in Points select Floats(point)[axis];
        byte[] unpacked = [.. byAxis.SelectMany(BitConverter.GetBytes)];
        byte[] packed = [.. unpacked.Chunk(RunLength).SelectMany(run => run.Prepend((byte)(RunLength - 1)))];
        return [.. Text(Pcd("binary_compressed", 4)), .. WithSizes(packed, unpacked.Length)];
    }

    private static byte[] Obj()
    {
        string[] rows = Rows.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        string vertices = string.Concat(rows.Select(row => $"v {row}\nvn 0 0 1\n"));
        return Text($"# made up\no thing\n{vertices}f 1 2 3\n");
    }

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);

    private static float[] Floats(Point point) => [(float)point.X, (float)point.Y, (float)point.Z];

    private static string Ply(string format) =>
        $"""
            ply
            format {format} 1.0
            element tag 1
            property list uchar uchar marks
            element vertex 4
            property float x
            property float y
            property float z
            end_header

            """;

    private static string Pcd(string data, int count) =>
        $"""
            # .PCD v0.7
            VERSION 0.7
            FIELDS x y z
            SIZE 4 4 4
            TYPE F F F
            COUNT 1 1 1
            WIDTH {count}
            HEIGHT 1
            POINTS {count}
            DATA {data}

            """;
}
