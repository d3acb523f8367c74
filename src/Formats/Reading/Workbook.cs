using System.IO.Compression;
using ExcelDataReader;

namespace Metaheur.Formats;

/// <summary>
/// Excel workbooks. A sheet is read as the tab-separated text that it would be saved as, so the same rules hold, and a
/// line is a row.
/// </summary>
internal static class Workbook
{
    /// <summary>In bytes. A small archive can unpack to more than memory holds.</summary>
    private const long LargestUnpacked = 2L << 30;

    public static PointFile Read(Stream stream, ReadOptions options)
    {
        try
        {
            RefuseZipBomb(stream);

            // The library needs the Windows code pages, which .NET leaves out until they are asked for.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            var configuration = new ExcelReaderConfiguration { LeaveOpen = true };
            using IExcelDataReader book = ExcelReaderFactory.CreateReader(stream, configuration);
            MoveToSheet(book, ChooseSheet(ListSheets(book), options.Sheet));

            using var text = new SheetText(book);
            PointFile table = PointTable.Read(new TextLines(text), options);
            return new PointFile(table.Points, table.Description, $"on sheet {book.Name}") { Grid = table.Grid };
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library lets all kinds of exception out of a damaged file.
            string cause = error.Message.ReplaceLineEndings(" ");
            throw new InputException(
                $"is not a workbook that can be read ({cause}); save it again as xlsx or CSV",
                error
            );
        }
    }

    private static void RefuseZipBomb(Stream stream)
    {
        // A zip archive begins with "PK". The older .xls is not compressed.
        bool isZip = stream.ReadByte() == 'P';
        if (isZip)
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            if (zip.Entries.Sum(entry => (double)entry.Length) > LargestUnpacked)
            {
                throw new InputException(
                    $"unpacks to more than {LargestUnpacked >> 30} GB, the limit for a workbook; save the points as CSV"
                );
            }
        }

        stream.Position = 0;
    }

    private static List<Sheet> ListSheets(IExcelDataReader book)
    {
        List<Sheet> sheets = [];
        do
        {
            bool hasPoints = HasPoints(book);
            sheets.Add(new Sheet(book.Name, hasPoints));
        } while (book.NextResult());
        return sheets;
    }

    /// <summary>Whether two of the present sheet's first rows have two numbers each, as notes seldom do.</summary>
    private static bool HasPoints(IExcelDataReader book)
    {
        int rowsOfNumbers = 0;
        for (int row = 0; row < PointTable.SampleLines; row++)
        {
            if (!book.Read())
                return false;
            int numbers = CellsOfRow(book).Count(cell => double.TryParse(cell, CultureInfo.InvariantCulture, out _));
            if (numbers >= 2)
                rowsOfNumbers++;
            if (rowsOfNumbers == 2)
                return true;
        }

        return false;
    }

    /// <summary>The index of the wanted sheet, by name before number; else of the only one with points.</summary>
    private static int ChooseSheet(List<Sheet> sheets, string? wanted)
    {
        string names = string.Join(", ", sheets.Select(sheet => sheet.Name));
        if (wanted is null)
        {
            if (sheets.Count(sheet => sheet.HasPoints) > 1)
                throw new InputException($"has numbers on several sheets; choose one of {names} with --sheet");

            // If none has points, the first is read, and the table's reader says what is wrong with it.
            return Math.Max(0, sheets.FindIndex(sheet => sheet.HasPoints));
        }

        int named = sheets.FindIndex(sheet => sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (named >= 0)
            return named;
        if (int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= sheets.Count)
            return number - 1;
        throw new InputException($"has no sheet '{wanted}'; its sheets are {names}");
    }

    private static void MoveToSheet(IExcelDataReader book, int index)
    {
        book.Reset();
        for (int skipped = 0; skipped < index; skipped++)
            book.NextResult();
    }

    private static IEnumerable<string> CellsOfRow(IExcelDataReader book) =>
        Enumerable.Range(0, book.FieldCount).Select(column => CellText(book.GetValue(column)));

    /// <summary>Text that stays one cell on one line.</summary>
    private static string CellText(object? value)
    {
        if (value is DateTime time)
            return time.ToString("s", CultureInfo.InvariantCulture);
        string text = Convert.ToString(value, CultureInfo.InvariantCulture)!;
        return text.ReplaceLineEndings(" ").Replace('\t', ' ');
    }

    private sealed record Sheet(string Name, bool HasPoints);

    /// <summary>The present sheet as tab-separated text, made a row at a time.</summary>
    private sealed class SheetText(IExcelDataReader book) : TextReader
    {
        private ReadOnlyMemory<char> restOfRow;

        public override int Read(char[] buffer, int index, int count)
        {
            if (restOfRow.IsEmpty && book.Read())
            {
                string line = string.Join('\t', CellsOfRow(book)) + "\n";
                restOfRow = line.AsMemory();
            }

            int length = Math.Min(count, restOfRow.Length);
            restOfRow.Span[..length].CopyTo(buffer.AsSpan(index));
            restOfRow = restOfRow[length..];
            return length;
        }
    }
}
