using static Metaheur.Formats.Tests.Files;

namespace Metaheur.Formats.Tests;

public class TableTests
{
    private static readonly Point[] Expected = [new(-0.0012, 1), new(0.001, 2.5), new(1500.25, -3)];

    [Theory]
    [InlineData("-0.0012,1\n0.001,2.5\n1500.25,-3")]
    [InlineData("X (mm);Y (mm)\r\n-0,0012;1\r\n0,001;2,5\r\n1.500,25;-3\r\n")]
    [InlineData("x\ty\t\r-0,0012\t1\t\r0,001\t2,5\t\r1500,25\t-3\t\r")]
    [InlineData("NACA 2412\n  -.0012   1.\n\n 1.0D-3\t 2.5 # tip\n+1500.25 \u22123\n\nMeasured in 1987 by 2 people.\n")]
    [InlineData("\"x\",\"y\"\n\"-0,0012\",\"1\"\n\"0,001\",\"2,5\"\n\"1500,25\",\"-3\"\n")]
    [InlineData(
        "Scan,7\nPoints,3\nRange,1,2\nUnit,mm\n\nLateral,Raw,\n-0.0012,1,,\n0.001,2.5,,\n,,,\n\"1,500.25\",-3,,\n"
    )]
    [InlineData("# y_m, x_m, width_m\n1, -0.0012, 9\n2.5, 0.001,\n-3, 1500.25, 9\n")]
    [InlineData("Time [s]|u|w\n0.1|-0.0012|1\n0.2|0.001|2.5\n0.3|1500.25|-3\n")]
    [InlineData("1 -0.0012 1\n2 0.001 2.5\n3 1500.25 -3\n")]
    [InlineData(",label,x,y\n0,tip,-0.0012,1\n1,mid,0.001,2.5\n2,end,1500.25,-3\n")]
    [InlineData("[\n [-0.0012, 1],\n [0.001, 2.5],\n [1500.25, -3]\n]")]
    [InlineData("3\n-0.0012 1\n0.001 2.5\n1500.25 -3\n")]
    public void The_same_points_are_read_in_every_spelling_and_encoding(string text)
    {
        Encoding[] encodings =
        [
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            new UnicodeEncoding(false, false),
        ];
        Assert.All(encodings, encoding =>
            Assert.Equal(Expected, Read([.. encoding.GetPreamble(), .. encoding.GetBytes(text)]).Points)
        );
    }

    [Theory]
    [InlineData("x,y\n1,NaN\n2,3\n4,5\n", "line 2: 'NaN'")]
    [InlineData("1,2\n3,inf\n4,5\n", "line 2: 'inf'")]
    [InlineData("1 2\n3 4\noops\n5 6\n", "line 3: 'oops'")]
    [InlineData("1,2\r\r\n3,4\r\r\nfoo,bar\r\r\n5,6\r\r\n7,8\r\r\n9,1\r\r\n", "line 3: 'foo'")]
    [InlineData("1,2\n3,4\n5", "line 3: column 2 is empty")]
    [InlineData("1,2\n3,4,5\n6,7\n", "line 2: has 3 cells")]
    [InlineData("# x,y\nabout 1,2\n3,4\n5,6\n", "line 2: 'about 1'")]
    [InlineData("x,y,w,v\n1 m,2,3,4\n2 m,3,4,5\n", "'1 m' under x")]
    [InlineData("1,250\t2,500\n3,750\t4,125\n", "--decimal-mark")]
    [InlineData("5,1,2,3\n1,4,5,6\n2,7,8,9\n", "--columns")]
    [InlineData("0 1 9\n1 2 9\n2 3 9\n3 4\n4 5\n5 6\n6 7\n", "line 1: has 3 cells")]
    [InlineData("x,y\n0,0\n1,1\n2,4\n4;16\n", "line 5: '4;16'")]
    [InlineData("0.0 0.0\n1.0 1.0\n4.0-16.0\n", "line 3: '4.0-16.0'")]
    [InlineData("ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3\n", "holds 3 heights")]
    [InlineData("1\n2\n3\n", "one column")]
    [InlineData("", "is empty")]
    public void What_is_broken_or_ambiguous_is_refused_with_its_cause(string text, string cause) =>
        Expect.Refusal(() => Read(text), "sample: ", cause);

    [Fact]
    public void Options_settle_what_is_ambiguous()
    {
        Assert.Equal(
            new Point(1.25, 2.5),
            Read("1,250\t2,500\n3,750\t4,125\n", new() { DecimalMark = DecimalMark.Comma }).Points[0]
        );
        Assert.Equal(
            new Point(1250, 2500),
            Read("1,250\t2,500\n3,750\t4,125\n", new() { DecimalMark = DecimalMark.Point }).Points[0]
        );
        PointFile chosen = Read(
            "A (mm),b,c,trust\n5,1,2,3\n1,4,5,6\n",
            new() { Columns = ["3", "a"], WeightColumn = "trust" }
        );
        Assert.Equal([new(2, 5), new(5, 1)], chosen.Points);
        Assert.Equal([3, 6], chosen.Points.Weights!);
        Assert.Equal("2 points from columns c, A (mm), weighted by trust (not b)", chosen.Description);
        Expect.Refusal(() => Read("x,y\n1,2\n3,4\n", new() { Columns = ["x", "z"] }), "no column 'z'", "x, y");
        Expect.Refusal(() => Read("x,y,w\n1,2,1\n3,4,0\n", new() { WeightColumn = "w" }), "line 3", "above zero");
    }

    [Fact]
    public void A_windows_code_page_keeps_its_headings() =>
        Assert.Contains("Höhe µm", Read(Encoding.Latin1.GetBytes("Weg;Höhe µm\n1;2\n3;4\n")).Description);

    [Fact]
    public void A_lednicer_airfoil_becomes_one_loop_whatever_its_counts_say() =>
        Assert.Equal(
            [1, 0.5, 0.2, 0, 0.5, 1],
            Read("FOIL\n3. 4.\n\n0 0\n0.2 0.1\n0.5 0.1\n1 0\n\n0 0\n0.5 -0.1\n1 0\n").Points.Select(point => point.X)
        );

    [Fact]
    public void A_matrix_of_heights_is_a_grid()
    {
        PointFile file = Read(
            "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",5,6,7\n\"2\",8,9,10\n",
            new() { ForSurface = true, Spacing = 10 }
        );
        Assert.Equal((2, 3), file.Grid);
        Assert.Equal(new Point(10, 20, 10), file.Points[^1]);
    }

    [Theory]
    [InlineData(",5,7,8,9\n10,1,4,2,8\n20,5,7,1,4\n30,2,8,5,7\n40,3,1,4,6\n", 40, 9)]
    [InlineData("0,5,7,9,11\n15,1,4,2,8\n25,5,7,1,4\n35,2,8,5,7\n45,3,1,4,6\n", 45, 11)]
    [InlineData("0,1,2,3\n1,4,2,8\n5,7,1,4\n2,8,5,7\n3,1,4,6\n", 3, 3)]
    [InlineData("V1 V2 V3 V4\n1 1 4 2 8\n2 5 7 1 4\n3 2 8 5 7\n4 3 1 4 6\n", 3, 3)]
    public void The_labels_of_a_matrix_are_not_heights(string text, double lastX, double lastY)
    {
        var lines = new TextLines(new StringReader(""));
        string[] sample = text.Split('\n');
        var layout = new TableLayout(sample, null);
        PointFile file = HeightMatrix.Read(
            layout,
            new TableRows(lines, sample, layout, mayBeRagged: false),
            new() { ForSurface = true }
        );
        Assert.Equal((4, 4), file.Grid);
        Assert.Equal(1, file.Points[0].Z);
        Assert.Equal(new Point(lastX, lastY, 6), file.Points[^1]);
    }

    [Theory]
    [InlineData("NaN,5,5,4\n10,1,4,2\n20,5,7,1\n30,2,8,5\n", "line 1: 'NaN'")]
    [InlineData(",5,6,8\n3,1,4,2\n1,5,7,1\n2,2,8,5\n", "first cell")]
    public void A_missing_first_height_does_not_make_labels_of_its_row_and_column(string text, string cause) =>
        Expect.Refusal(() => Read(text, new() { ForSurface = true, Spacing = 1 }), cause);

    [Fact]
    public void An_esri_grid_is_placed_by_its_header_without_its_empty_cells() =>
        Assert.Equal(
            [new(105, 215, 1), new(115, 215, 2), new(125, 215, 3), new(105, 205, 4), new(125, 205, 6)],
            Read("NCOLS 3\nnrows 2\nxllcorner 100\nyllcenter 205\ncellsize 10\nNODATA_value -1\n1 2\n3 4 -1 6\n").Points
        );

    [Fact]
    public void What_only_resembles_an_index_a_count_or_a_preamble_is_kept()
    {
        Assert.Equal(new Point(2, 4, 7), Read("x,upper,lower\n0,1,5\n1,2,6\n2,4,7\n").Points[^1]);
        Assert.Equal(7, Read("3 4\n4 6\n6 7\n9 6\n4 2\n6 1\n8 1\n").Points.Count);
        Assert.Equal(
            "7 points from columns 1, 2; with more or fewer cells than usual on 3 lines",
            Read("0 1 9\n1 2 9\n2 3 9\n3 4\n4 5\n5 6\n6 7\n", new() { Columns = ["1", "2"] }).Description
        );
        Assert.EndsWith("after 1 line of preamble ending '0 0 1'", Read("0 0 1\n1.5 1\n2 4\n3 9\n").Description);
    }

    [Fact]
    public void A_broken_row_is_found_far_past_the_first_lines()
    {
        string rows = string.Concat(Enumerable.Range(0, 20_000).Select(i => $"{i}.5,{i % 7}\r\n"));
        Assert.Equal(20_000, Read(rows).Points.Count);
        Expect.Refusal(() => Read(rows + "end of part one\r\n1,2\r\n"), "line 20001");
        Expect.Refusal(() => Read(new string('1', 2 << 20)), "line 1", "limit");
    }
}
