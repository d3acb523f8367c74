using CsCheck;
using static Metaheur.Formats.Tests.Files;

namespace Metaheur.Formats.Tests;

public class PointFileTests
{
    public static TheoryData<string> Formats => [.. Names];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Every_format_gives_the_same_points(string format) => Assert.Equal(Points, Read(Make(format)).Points);

    [Theory]
    [MemberData(nameof(Formats))]
    [InlineData("json")]
    public void Damaged_bytes_give_points_or_an_input_error(string format)
    {
        byte[] whole = Make(format);
        Gen<byte> bytes = Gen.OneOf(Gen.Byte, Gen.OneOfConst("0919 \n\r,;.-e\"#([x"u8.ToArray()));
        Gen<Edit> edits = Gen.Select(Gen.Int[0, whole.Length - 1], bytes.Array[0, 12], Gen.Int[0, 3], MakeEdit);
        Gen<int> lengths = Gen.Int[0, 3 * whole.Length];
        int refused = 0;
        Gen.Select(edits.Array[1, 4], lengths).Holds(ReadDamaged, 800);
        Assert.InRange(refused, 100, 800);

        // An archive whose entries have moved is refused at once, so there an edit adds no more than it removes.
        Edit MakeEdit(int at, byte[] inserted, int removed) =>
            new(at, format == "xlsx" ? [.. inserted.Take(removed)] : inserted, removed);

        void ReadDamaged((Edit[] Edits, int Length) damage)
        {
            byte[] edited = damage.Edits.Aggregate(whole, (file, edit) => edit.ApplyTo(file));
            byte[] cutShort = [.. edited.Take(damage.Length)];
            try
            {
                Assert.NotEmpty(Read(cutShort, new() { ForSurface = damage.Length % 2 == 0 }).Points);
            }
            catch (InputException)
            {
                refused++;
            }
        }
    }

    [Theory]
    [InlineData("ply-text", "vertex 4")]
    [InlineData("ply-little", "vertex 4")]
    [InlineData("pcd-binary", "POINTS 4")]
    [InlineData("pcd-compressed", "POINTS 4")]
    public void A_header_that_promises_too_much_is_refused_before_memory_is_reserved(string format, string count)
    {
        byte[] bytes = Encoding.Latin1.GetBytes(
            Encoding.Latin1.GetString(Make(format)).Replace(count, count + "0000000", StringComparison.Ordinal)
        );
        long before = GC.GetAllocatedBytesForCurrentThread();
        Expect.Refusal(() => Read(bytes), "promises 40000000 points");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void Compressed_runs_repeat_what_they_have_just_written()
    {
        byte[] literals = [1, (byte)'a', (byte)'b'];
        byte[] threeFromOneBack = [0b001_00000, 0];
        byte[] tenFromFiveBack = [0b111_00000, 1, 4];
        byte[] packed = [.. literals, .. threeFromOneBack, .. tenFromFiveBack];
        using var stream = new MemoryStream(WithSizes(packed, unpackedSize: 15));
        Assert.Equal("abbbbabbbbabbbb"u8.ToArray(), Lzf.Unpack(stream, expectedSize: 15));
    }

    [Fact]
    public void Missed_returns_are_counted() => Assert.Contains("without 1 that", Read(Make("pcd-text")).Description);

    [Fact]
    public void A_workbook_with_several_tables_needs_a_sheet()
    {
        byte[] book = Workbook(("left", "1 2\n3 4"), ("right", "5 6\n7 8"));
        Expect.Refusal(() => Read(book), "left, right", "--sheet");
        Assert.Equal(new Point(5, 6), Read(book, new() { Sheet = "Right" }).Points[0]);
    }

    [Fact]
    public void All_the_public_data_loads()
    {
        string data = Repository.Shared("data");
        PointFile Load(string path) => PointFile.Read(Path.Combine(data, path));
        string[] FilesIn(string folder) =>
            Directory.GetFiles(Path.Combine(data, folder), "*", SearchOption.AllDirectories);

        string[] paths = [.. FilesIn("curves"), .. FilesIn("clouds"), .. FilesIn("airfoils")];
        Assert.All(paths, path => Assert.InRange(PointFile.Read(path).Points.Count, 36, 14_000));

        PointSet monza = Load("curves/monza_centerline.csv").Points;
        Assert.Equal(1159, monza.Count);
        Assert.Equal(2, monza.Dimension);
        Assert.Equal(9600, Load("curves/dektak_profile.csv").Points.Count);

        PointSet binary = Load("clouds/samp51-utm-ground.pcd").Points;
        PointSet text = Load("clouds/samp51-utm-ground.xyz").Points;
        Assert.All(binary.Zip(text), pair => Assert.InRange(pair.First.DistanceTo(pair.Second), 0, 0.006));
        Assert.Equal(Load("airfoils/selig/clarky.dat").Points.Count, Load("airfoils/lednicer/clarky.dat").Points.Count);

        PointFile volcano = PointFile.Read(Path.Combine(data, "grids/volcano.csv"), new() { ForSurface = true });
        Assert.Equal((87, 61), volcano.Grid);
    }

    private sealed record Edit(int At, byte[] Inserted, int Removed)
    {
        public byte[] ApplyTo(byte[] file) => [.. file.Take(At), .. Inserted, .. file.Skip(At + Removed)];
    }
}
