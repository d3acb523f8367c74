using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Metaheur.Formats.Tests;

/// <summary>Files are written under a German locale, with an awkward name, and read back by programs that are not ours.</summary>
public sealed class ShapeFileTests : IDisposable
{
    private const string Name = "Flügel 'A' \\ <b>&;\n#1=X(); 🛩";

    private static readonly Point[] Net =
    [
        .. Enumerable.Range(0, 20).Select(k => new Point(k / 5 * 1.5, k % 5, Math.Sin(k) - 2e-11)),
    ];
    private static readonly double[] Knots = [0, 0, 0, 0, 0.4, 1, 1, 1, 1];

    private readonly TempFolder folder = new();
    private readonly CultureInfo culture = CultureInfo.CurrentCulture;

    public ShapeFileTests() => CultureInfo.CurrentCulture = new CultureInfo("de-DE");

    public static TheoryData<string, bool, LengthUnit> CadCases =>
        new()
        {
            { "a.step", false, LengthUnit.Millimetre },
            { "a.stp", true, LengthUnit.Inch },
            { "a.step", true, LengthUnit.Metre },
            { "a.igs", false, LengthUnit.Millimetre },
            { "a.iges", true, LengthUnit.Inch },
            { "a.igs", true, LengthUnit.Metre },
        };

    public void Dispose()
    {
        CultureInfo.CurrentCulture = culture;
        folder.Dispose();
    }

    [Theory]
    [MemberData(nameof(CadCases))]
    public void Open_cascade_reads_curves_and_surfaces_back(string file, bool rational, LengthUnit unit)
    {
        double perMillimetre = unit switch
        {
            LengthUnit.Inch => 1 / 25.4,
            LengthUnit.Metre => 1e-3,
            _ => 1,
        };
        ShapeFile.WriteCurve(folder[file], Curve(rational), unit, Name);
        Assert.All(OpenCascade(file, "e", "mkcurve", "cvalue g $i/10. x y z").Index(), item =>
            Assert.InRange(Curve(rational).PointAt(item.Index / 10.0).DistanceTo(perMillimetre * item.Item), 0, 1e-9)
        );
        ShapeFile.WriteSurface(folder[file], Surface(rational), unit, Name);
        Assert.All(OpenCascade(file, "f", "mksurface", "svalue g $i/10. 0.3 x y z").Index(), item =>
            Assert.InRange(
                Surface(rational).PointAt(item.Index / 10.0, 0.3).DistanceTo(perMillimetre * item.Item),
                0,
                1e-9
            )
        );
    }

    [Fact]
    public void Open_cascade_reads_a_surface_with_a_pole()
    {
        var fan = new NurbsSurface(
            2,
            3,
            [0, 0, 0, 0.5, 1, 1, 1],
            Knots,
            Net.Select((point, k) => k < 5 ? Net[2] : point)
        );
        ShapeFile.WriteSurface(folder["a.step"], fan);
        Assert.InRange(
            OpenCascade("a.step", "f", "mksurface", "svalue g $i/10. 0.3 x y z")[7].DistanceTo(fan.PointAt(0.7, 0.3)),
            0,
            1e-9
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Ezdxf_audits_the_drawing_and_finds_the_curve(bool rational)
    {
        const string Script =
            "import sys, ezdxf\nd = ezdxf.readfile(sys.argv[1]); a = d.audit(); print('faults', len(a.errors) + len(a.fixes), 'units', d.units)\n"
            + "for i in range(11): print('P', *d.modelspace().query('SPLINE')[0].construction_tool().point(i / 10))";
        ShapeFile.WriteCurve(folder["a.dxf"], Curve(rational), LengthUnit.Inch, Name);
        string output = Programs.Run(Programs.Python("ezdxf"), ["-c", Script, folder["a.dxf"]]).Output;
        Assert.Contains("faults 0 units 1", output);
        Assert.All(PointsIn(output).Index(), item =>
            Assert.InRange(Curve(rational).PointAt(item.Index / 10.0).DistanceTo(item.Item), 0, 1e-12)
        );
    }

    [Theory]
    [InlineData(false, 1e-12)]
    [InlineData(true, 1e-5)]
    public void Svg_follows_the_curve_and_keeps_the_name_as_text(bool rational, double tolerance)
    {
        var curve = new NurbsCurve(
            3,
            Knots,
            Curve(rational).ControlPoints.Select(point => point with { Z = 0 }),
            Curve(rational).Weights
        );
        ShapeFile.WriteCurve(folder["a.svg"], curve, name: Name);
        XElement[] parts = [.. XDocument.Load(folder["a.svg"]).Root!.Elements()];
        Assert.Equal(Name, parts[0].Value);
        Point[] path =
        [
            .. parts[2]
                .Attribute("d")!
                .Value.Split(['M', 'C', ' ', ','], StringSplitOptions.RemoveEmptyEntries)
                .Select(Number)
                .Chunk(2)
                .Select(xy => new Point(xy[0], xy[1])),
        ];
        Assert.Equal(rational, path.Length > 7);
        for (int first = 0; first + 3 < path.Length; first += 3)
            Assert.InRange(
                curve
                    .ClosestTo(new NurbsCurve(3, [0, 0, 0, 0, 1, 1, 1, 1], path[first..(first + 4)]).PointAt(0.45))
                    .Distance,
                0,
                tolerance
            );
    }

    [Fact]
    public void Meshes_and_samples_lie_on_the_shape()
    {
        NurbsSurface surface = Surface(rational: true);
        Assert.All(["a.obj", "a.csv"], file =>
        {
            ShapeFile.WriteSurface(folder[file], surface, name: Name);
            Assert.All(PointFile.Read(folder[file]).Points.Where((_, i) => i % 997 == 0), point =>
                Assert.InRange(surface.ClosestTo(point).Distance, 0, 1e-9)
            );
            ShapeFile.WriteCurve(folder[file], Curve(true), name: Name);
            Assert.All(PointFile.Read(folder[file]).Points.Where((_, i) => i % 97 == 0), point =>
                Assert.InRange(Curve(true).ClosestTo(point).Distance, 0, 1e-9)
            );
        });
        ShapeFile.WriteSurface(folder["a.stl"], surface, name: "solid");
        byte[] stl = File.ReadAllBytes(folder["a.stl"]);
        Point Vector(int offset) =>
            new(
                BitConverter.ToSingle(stl, offset),
                BitConverter.ToSingle(stl, offset + 4),
                BitConverter.ToSingle(stl, offset + 8)
            );
        Assert.Equal(84 + (50 * BitConverter.ToInt32(stl, 80)), stl.Length);
        Assert.InRange(Vector(84).DistanceTo(surface.NormalAt(0, 0)), 0, 0.1);
        Assert.InRange(Vector(96).DistanceTo(surface.PointAt(0, 0)), 0, 1e-6);
    }

    [Fact]
    public void Reals_have_a_point_strings_are_escaped_and_records_are_80_columns()
    {
        Assert.Equal(
            ["-2.E-11", "3.", "0.5", "1.5E+300"],
            [CadText.Real(-2e-11), CadText.Real(3), CadText.Real(0.5), CadText.Real(1.5e300)]
        );
        Assert.Equal(@"'it''s \\ \X2\00FC\X0\\X2\000A\X0\'", Step.Quoted("it's \\ ü\n"));
        ShapeFile.WriteSurface(folder["a.igs"], Surface(true), name: Name);
        Assert.All(File.ReadAllLines(folder["a.igs"]), line => Assert.Equal(80, line.Length));
        Assert.EndsWith(
            ",0.,1.,0.,1.;",
            string.Concat(
                File.ReadAllLines(folder["a.igs"]).Where(line => line[72] == 'P').Select(line => line[..64].TrimEnd())
            )
        );
    }

    [Fact]
    public void A_format_that_cannot_hold_the_shape_is_refused() =>
        Expect.Refusal(() => ShapeFile.ExtensionOf("a.stl", forSurface: false), "a.stl", ".dxf");

    private static NurbsCurve Curve(bool rational) =>
        new(3, Knots, [Net[0], Net[6], Net[3], Net[17], Net[19]], rational ? [1, 0.3, 2, 0.7, 1] : null);

    private static NurbsSurface Surface(bool rational) =>
        new(2, 3, [0, 0, 0, 0.5, 1, 1, 1], Knots, Net, rational ? Net.Select((_, k) => 1 + (0.3 * Math.Cos(k))) : null);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Point[] PointsIn(string output)
    {
        Point[] points =
        [
            .. Regex
                .Matches(output, @"^P (\S+) (\S+) (\S+)", RegexOptions.Multiline)
                .Select(match => new Point(
                    Number(match.Groups[1].Value),
                    Number(match.Groups[2].Value),
                    Number(match.Groups[3].Value)
                )),
        ];
        Assert.True(points.Length == 11, output);
        return points;
    }

    private Point[] OpenCascade(string file, string kind, string make, string evaluate)
    {
        string read = file.Contains(".st") ? $"stepread {file} s *\ncopy s_1 s" : $"igesread {file} s *";
        folder.Write(
            "read.tcl",
            $"pload MODELING XSDRAW\n{read}\nputs [checkshape s]\ncompound s all\nexplode all {kind}\n{make} g all_1\nfor {{set i 0}} {{$i <= 10}} {{incr i}} {{\n{evaluate}\nputs \"P [dval x] [dval y] [dval z]\"\n}}\nexit\n"
        );
        string output = Programs.Run(Programs.Find("occt-draw"), ["-b", "-f", "read.tcl"], folder.Root).Output;
        Assert.Contains("seems to be valid", output);
        Assert.DoesNotContain("ERR", output);
        return PointsIn(output);
    }
}
