using System.IO.Compression;
using ExcelDataReader;

namespace Metaheur.Formats;

/// <summary>Excel workbooks. A sheet is read as the tab-separated text that it would be saved as, so the same rules hold, and a line is a row.</summary>
internal static class Workbook
{
    private const long LargestUnpacked = 2L << 30;

    public static PointFile Read(Stream stream, ReadOptions options)
    {
        try
        {
            RefuseBombs(stream);
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using IExcelDataReader book = ExcelReaderFactory.CreateReader(
                stream,
                new ExcelReaderConfiguration { LeaveOpen = true }
            );
            int sheet = Choose(book, options.Sheet);
            book.Reset();
            for (int skipped = 0; skipped < sheet; skipped++)
                book.NextResult();
            using var text = new SheetText(book);
            PointFile read = PointTable.Read(new TextLines(text), options);
            return new PointFile(read.Points, $"{read.Description}; on sheet {book.Name}") { Grid = read.Grid };
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library lets all kinds of exception out of a damaged file.
            throw new InputException(
                $"is not a workbook that can be read ({error.Message.ReplaceLineEndings(" ")}); save it again as xlsx or CSV",
                error
            );
        }
    }

    private static void RefuseBombs(Stream stream)
    {
        if (stream.ReadByte() == 'P')
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            if (zip.Entries.Sum(entry => (double)entry.Length) > LargestUnpacked)
                throw new InputException(
                    $"unpacks to more than {LargestUnpacked >> 30} GB, the limit for a workbook; save the points as CSV"
                );
        }

        stream.Position = 0;
    }

    private static int Choose(IExcelDataReader book, string? wanted)
    {
        List<(string Name, bool HasRows)> sheets = [];
        do
        {
            int rows = 0;
            for (int looked = 0; looked < 5000 && rows < 2 && book.Read(); looked++)
                rows +=
                    Enumerable
                        .Range(0, book.FieldCount)
                        .Count(i =>
                            double.TryParse(SheetText.Cell(book.GetValue(i)), CultureInfo.InvariantCulture, out _)
                        ) > 1
                        ? 1
                        : 0;
            sheets.Add((book.Name, rows > 1));
        } while (book.NextResult());

        string names = string.Join(", ", sheets.Select(sheet => sheet.Name));
        if (wanted is null)
            return sheets.Count(sheet => sheet.HasRows) <= 1
                ? Math.Max(0, sheets.FindIndex(sheet => sheet.HasRows))
                : throw new InputException($"has numbers on several sheets; choose one of {names} with --sheet");
        int index = sheets.FindIndex(sheet => sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        index = index < 0 && int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) ? number - 1 : index;
        return index >= 0 && index < sheets.Count
            ? index
            : throw new InputException($"has no sheet '{wanted}'; its sheets are {names}");
    }

    private sealed class SheetText(IExcelDataReader book) : TextReader
    {
        private ReadOnlyMemory<char> pending;

        public static string Cell(object? value) =>
            value is DateTime time
                ? time.ToString("s", CultureInfo.InvariantCulture)
                : Convert.ToString(value, CultureInfo.InvariantCulture)!.ReplaceLineEndings(" ").Replace('\t', ' ');

        public override int Read(char[] buffer, int index, int count)
        {
            if (pending.IsEmpty && book.Read())
                pending = (
                    string.Join('\t', Enumerable.Range(0, book.FieldCount).Select(i => Cell(book.GetValue(i)))) + "\n"
                ).AsMemory();
            count = Math.Min(count, pending.Length);
            pending.Span[..count].CopyTo(buffer.AsSpan(index));
            pending = pending[count..];
            return count;
        }
    }
}
