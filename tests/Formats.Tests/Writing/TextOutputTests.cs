namespace Metaheur.Formats.Tests;

public class TextOutputTests
{
    [Theory]
    [InlineData("plain", "plain")]
    [InlineData("=SUM(A1)", "'=SUM(A1)")]
    [InlineData(" @x", "' @x")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    public void A_CSV_cell_stays_text(string text, string cell) => Assert.Equal(cell, Csv.Text(text));

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_and_nothing_else()
    {
        using var folder = new TempFolder();
        string path = folder.Write("curve.json", "old");
        static void FailHalfway(TextWriter writer)
        {
            writer.Write("half");
            throw new IOException("No space left on device");
        }

        Assert.Throws<InputException>(() => AtomicFile.WriteText(path, FailHalfway));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }
}
