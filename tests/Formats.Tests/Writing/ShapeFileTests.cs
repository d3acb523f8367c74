using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Metaheur.Formats.Tests;

/// <summary>
/// Files are written under a German locale, with an awkward name, and read back by programs that are not ours.
/// </summary>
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
        foreach (var (i, point) in OpenCascadeCurve(file).Index())
            Assert.InRange(Curve(rational).PointAt(i / 10.0).DistanceTo(perMillimetre * point), 0, 1e-9);

        ShapeFile.WriteSurface(folder[file], Surface(rational), unit, Name);
        foreach (var (i, point) in OpenCascadeSurface(file).Index())
            Assert.InRange(Surface(rational).PointAt(i / 10.0, 0.3).DistanceTo(perMillimetre * point), 0, 1e-9);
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
        Assert.InRange(OpenCascadeSurface("a.step")[7].DistanceTo(fan.PointAt(0.7, 0.3)), 0, 1e-9);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Ezdxf_audits_the_drawing_and_finds_the_curve(bool rational)
    {
        const string Script = """
            import sys, ezdxf
            drawing = ezdxf.readfile(sys.argv[1])
            audit = drawing.audit()
            print('faults', len(audit.errors) + len(audit.fixes), 'units', drawing.units)
            spline = drawing.modelspace().query('SPLINE')[0].construction_tool()
            for i in range(11):
                print('P', *spline.point(i / 10))
            """;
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
        string data = parts[2].Attribute("d")!.Value;
        string[] numbers = data.Split(['M', 'C', ' ', ','], StringSplitOptions.RemoveEmptyEntries);
        Point[] path = [.. numbers.Chunk(2).Select(xy => new Point(Number(xy[0]), Number(xy[1])))];

        // Two spans take seven points, unless they have been halved.
        Assert.Equal(rational, path.Length > 7);
        for (int first = 0; first + 3 < path.Length; first += 3)
        {
            var segment = new NurbsCurve(3, [0, 0, 0, 0, 1, 1, 1, 1], path[first..(first + 4)]);
            Assert.InRange(curve.ClosestTo(segment.PointAt(0.45)).Distance, 0, tolerance);
        }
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
    }

    [Fact]
    public void An_stl_file_has_its_count_of_facets_and_then_each_normal_before_its_corners()
    {
        NurbsSurface surface = Surface(rational: true);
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
        Assert.Equal(@"'it''s \\ \X2\00FC\X0\\X2\000A\X0\'", StepFile.Quoted("it's \\ ü\n"));
        ShapeFile.WriteSurface(folder["a.igs"], Surface(true), name: Name);
        string[] lines = File.ReadAllLines(folder["a.igs"]);
        Assert.All(lines, line => Assert.Equal(80, line.Length));
        IEnumerable<string> parameters = lines.Where(line => line[72] == 'P').Select(line => line[..64].TrimEnd());
        Assert.EndsWith(",0.,1.,0.,1.;", string.Concat(parameters));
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
        static Point ToPoint(Match match) =>
            new(Number(match.Groups[1].Value), Number(match.Groups[2].Value), Number(match.Groups[3].Value));

        Point[] points = [.. Regex.Matches(output, @"^P (\S+) (\S+) (\S+)", RegexOptions.Multiline).Select(ToPoint)];
        Assert.True(points.Length == 11, output);
        return points;
    }

    /// <summary>The file's first edge at u = 0, 0.1 and so on to 1, in millimetres.</summary>
    private Point[] OpenCascadeCurve(string file) => OpenCascade(file, "e", "mkcurve", "cvalue g $i/10. x y z");

    /// <summary>The same for its first face, at v = 0.3.</summary>
    private Point[] OpenCascadeSurface(string file) => OpenCascade(file, "f", "mksurface", "svalue g $i/10. 0.3 x y z");

    private Point[] OpenCascade(string file, string kind, string make, string evaluate)
    {
        string read = file.Contains(".st") ? $"stepread {file} s *\ncopy s_1 s" : $"igesread {file} s *";
        folder.Write(
            "read.tcl",
            $$"""
            pload MODELING XSDRAW
            {{read}}
            puts [checkshape s]
            compound s all
            explode all {{kind}}
            {{make}} g all_1
            for {set i 0} {$i <= 10} {incr i} {
                {{evaluate}}
                puts "P [dval x] [dval y] [dval z]"
            }
            exit

            """
        );
        string output = Programs.Run(Programs.Find("occt-draw"), ["-b", "-f", "read.tcl"], folder.Root).Output;
        Assert.Contains("seems to be valid", output);
        Assert.DoesNotContain("ERR", output);
        return PointsIn(output);
    }
}
