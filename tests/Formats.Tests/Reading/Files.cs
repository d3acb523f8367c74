using System.IO.Compression;

namespace Metaheur.Formats.Tests;

/// <summary>The same four points in every format.</summary>
internal static class Files
{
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
            "ply-little" =>
            [
                .. Text(Ply("binary_little_endian")),
                2,
                7,
                8,
                .. Points.SelectMany(Floats).SelectMany(BitConverter.GetBytes),
            ],
            "ply-big" =>
            [
                .. Text(Ply("binary_big_endian")),
                2,
                7,
                8,
                .. Points.SelectMany(Floats).SelectMany(value => Enumerable.Reverse(BitConverter.GetBytes(value))),
            ],
            "pcd-text" => Text(Pcd("ascii", 5) + "nan nan nan\n" + Rows),
            "pcd-binary" => [.. Text(Pcd("binary", 4)), .. Points.SelectMany(Floats).SelectMany(BitConverter.GetBytes)],
            "pcd-compressed" =>
            [
                .. Text(Pcd("binary_compressed", 4)),
                50,
                0,
                0,
                0,
                48,
                0,
                0,
                0,
                .. Enumerable
                    .Range(0, 12)
                    .SelectMany(k => BitConverter.GetBytes(Floats(Points[k % 4])[k / 4]))
                    .Chunk(24)
                    .SelectMany(run => run.Prepend((byte)23)),
            ],
            "obj" => Text(
                "# made up\no thing\n"
                    + string.Concat(Rows.Split('\n')[..4].Select(row => $"v {row}\nvn 0 0 1\n"))
                    + "f 1 2 3\n"
            ),
            "json" => Text(ShapeJson.Write(new NurbsCurve(2, [0, 0, 0, 0.5, 1, 1, 1], Points))),
            _ => Workbook(("notes", "nothing here"), ("scan", "Scan 12\n\nx y z\n" + Rows)),
        };

    /// <summary>The least xlsx, from sheets whose cells are parted by spaces.</summary>
    public static byte[] Workbook(params (string Name, string Text)[] sheets)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
            Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string text) =>
            double.TryParse(text, CultureInfo.InvariantCulture, out _)
                ? $"<c><v>{text}</v></c>"
                : $"<c t='inlineStr'><is><t>{text}</t></is></c>";
        using var stream = new MemoryStream();
        using (var zip = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            void Add(string path, string xml)
            {
                ZipArchiveEntry entry = zip.CreateEntry(path, CompressionLevel.NoCompression);
                entry.LastWriteTime = new DateTime(2000, 1, 1);
                using Stream content = entry.Open();
                content.Write(Text(xml));
            }

            Add(
                "xl/workbook.xml",
                $"<workbook xmlns='{Main}' xmlns:r='{Links}'><sheets>{string.Concat(sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='s{i}'/>"))}</sheets></workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{string.Concat(sheets.Select((_, i) => $"<Relationship Id='s{i}' Type='{Links}/worksheet' Target='worksheets/sheet{i}.xml'/>"))}</Relationships>"
            );
            foreach (var (i, sheet) in sheets.Index())
                Add(
                    $"xl/worksheets/sheet{i}.xml",
                    $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(sheet.Text.Split('\n').Select(row => $"<row>{string.Concat(row.Split(' ').Select(Cell))}</row>"))}</sheetData></worksheet>"
                );
        }

        return stream.ToArray();
    }

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);

    private static float[] Floats(Point point) => [(float)point.X, (float)point.Y, (float)point.Z];

    private static string Ply(string format) =>
        $"ply\nformat {format} 1.0\nelement tag 1\nproperty list uchar uchar marks\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\nend_header\n";

    private static string Pcd(string data, int count) =>
        $"# .PCD v0.7\nVERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\nWIDTH {count}\nHEIGHT 1\nPOINTS {count}\nDATA {data}\n";
}
