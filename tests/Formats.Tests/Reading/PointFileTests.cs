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
        int refused = 0;
        Gen<byte> bytes = Gen.OneOf(Gen.Byte, Gen.OneOfConst("0919 \n\r,;.-e\"#([x"u8.ToArray()));
        Gen.Select(
                Gen.Select(Gen.Int[0, whole.Length - 1], bytes.Array[0, 12], Gen.Int[0, 3]).Array[1, 4],
                Gen.Int[0, 3 * whole.Length]
            )
            .Holds(
                damage =>
                {
                    byte[] damaged = damage.Item1.Aggregate(whole, (now, edit) =>
                        [
                            .. now.Take(edit.Item1),
                            .. edit.Item2.Take(format == "xlsx" ? edit.Item3 : 12),
                            .. now.Skip(edit.Item1 + edit.Item3),
                        ]
                    );
                    try
                    {
                        Assert.NotEmpty(
                            Read([.. damaged.Take(damage.Item2)], new() { ForSurface = damage.Item2 % 2 == 0 }).Points
                        );
                    }
                    catch (InputException)
                    {
                        refused++;
                    }
                },
                800
            );
        Assert.InRange(refused, 100, 800);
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
        Assert.All(["curves", "clouds", "airfoils"], folder =>
            Assert.All(Directory.GetFiles(Path.Combine(data, folder), "*", SearchOption.AllDirectories), path =>
                Assert.InRange(PointFile.Read(path).Points.Count, 36, 14_000)
            )
        );
        Assert.Equal(
            (1159, 2),
            Load("curves/monza_centerline.csv").Points is var monza ? (monza.Count, monza.Dimension) : default
        );
        Assert.Equal(9600, Load("curves/dektak_profile.csv").Points.Count);
        Assert.All(Load("clouds/samp51-utm-ground.pcd").Points.Zip(Load("clouds/samp51-utm-ground.xyz").Points), pair =>
            Assert.InRange(pair.First.DistanceTo(pair.Second), 0, 0.006)
        );
        Assert.Equal(Load("airfoils/selig/clarky.dat").Points.Count, Load("airfoils/lednicer/clarky.dat").Points.Count);
        Assert.Equal(
            (87, 61),
            PointFile.Read(Repository.Shared("data/grids/volcano.csv"), new() { ForSurface = true }).Grid
        );
    }
}
