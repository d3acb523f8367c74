namespace Metaheur.Formats;

/// <summary>
/// A DXF R2000 drawing of one SPLINE, with all the tables, blocks and dictionaries that a strict reader expects.
/// Readers disagree about the closed flag, so it is never set: a closed curve's knots and control points close it.
/// </summary>
internal sealed class Dxf(TextWriter writer)
{
    private const string Root = "A",
        Groups = "B",
        PlotStyles = "C",
        NormalStyle = "D",
        ModelSpace = "E",
        PaperSpace = "F";

    private int handles = 0x10;

    public void Write(NurbsCurve curve, LengthUnit unit)
    {
        var (low, high) = UnitFrame.Box([.. curve.ControlPoints.Select(point => point.Lanes)]);
        Section("HEADER", () => Tags(
                (9, "$ACADVER"),
                (1, "AC1015"),
                (9, "$DWGCODEPAGE"),
                (3, "ANSI_1252"),
                (9, "$HANDSEED"),
                (5, "FFFF"),
                (9, "$INSUNITS"),
                (
                    70,
                    unit switch
                    {
                        LengthUnit.Inch => 1,
                        LengthUnit.Metre => 6,
                        _ => 4,
                    }
                ),
                (9, "$MEASUREMENT"),
                (70, unit == LengthUnit.Inch ? 0 : 1),
                (9, "$EXTMIN"),
                (10, low[0]),
                (20, low[1]),
                (30, low[2]),
                (9, "$EXTMAX"),
                (10, high[0]),
                (20, high[1]),
                (30, high[2])
            ));
        Section("CLASSES", () => { });
        Section("TABLES", () => Tables(low, high));
        Section("BLOCKS", () =>
        {
            foreach (var (name, owner) in new[] { ("*Model_Space", ModelSpace), ("*Paper_Space", PaperSpace) })
            {
                Entity(
                    "BLOCK",
                    owner,
                    "AcDbBlockBegin",
                    (2, name),
                    (70, 0),
                    (10, 0.0),
                    (20, 0.0),
                    (30, 0.0),
                    (3, name),
                    (1, "")
                );
                Entity("ENDBLK", owner, "AcDbBlockEnd");
            }
        });
        Section("ENTITIES", () => Spline(curve));
        Section("OBJECTS", () =>
            Tags(
                (0, "DICTIONARY"),
                (5, Root),
                (330, 0),
                (100, "AcDbDictionary"),
                (281, 1),
                (3, "ACAD_GROUP"),
                (350, Groups),
                (3, "ACAD_PLOTSTYLENAME"),
                (350, PlotStyles),
                (0, "DICTIONARY"),
                (5, Groups),
                (330, Root),
                (100, "AcDbDictionary"),
                (281, 1),
                (0, "ACDBDICTIONARYWDFLT"),
                (5, PlotStyles),
                (330, Root),
                (100, "AcDbDictionary"),
                (281, 1),
                (3, "Normal"),
                (350, NormalStyle),
                (100, "AcDbDictionaryWithDefault"),
                (340, NormalStyle),
                (0, "ACDBPLACEHOLDER"),
                (5, NormalStyle),
                (330, PlotStyles)
            )
        );
        Tags((0, "EOF"));
    }

    private void Spline(NurbsCurve curve)
    {
        bool planar = curve.Dimension == 2;
        Entity("SPLINE", ModelSpace, "AcDbSpline", planar ? [(210, 0.0), (220, 0.0), (230, 1.0)] : []);
        Tags(
            (70, (planar ? 8 : 0) + (curve.IsRational ? 4 : 0)),
            (71, curve.Degree),
            (72, curve.Knots.Count),
            (73, curve.ControlPoints.Count),
            (74, 0),
            (42, 1e-12),
            (43, 1e-12)
        );
        foreach (double knot in curve.Knots)
            Tags((40, knot));
        foreach (var (point, weight) in curve.ControlPoints.Zip(curve.Weights))
            Tags([
                (10, point.X),
                (20, point.Y),
                (30, point.Z),
                .. curve.IsRational ? [(41, weight)] : Array.Empty<(int, object)>(),
            ]);
    }

    private void Tables(Double4 low, Double4 high)
    {
        (int, object)[] solid = [(3, ""), (72, 65), (73, 0), (40, 0.0)];
        Table(
            "VPORT",
            "Viewport",
            ["*Active"],
            (10, 0.0),
            (20, 0.0),
            (11, 1.0),
            (21, 1.0),
            (12, (low + high)[0] / 2),
            (22, (low + high)[1] / 2),
            (40, Math.Max(1.2 * (high - low).Length(), 1e-9)),
            (41, 1.5)
        );
        Table("LTYPE", "Linetype", ["ByBlock", "ByLayer", "Continuous"], solid);
        Table("LAYER", "Layer", ["0"], (62, 7), (6, "Continuous"), (370, -3), (390, NormalStyle));
        Table(
            "STYLE",
            "TextStyle",
            ["Standard"],
            (40, 0.0),
            (41, 1.0),
            (50, 0.0),
            (71, 0),
            (42, 2.5),
            (3, "txt"),
            (4, "")
        );
        Table("VIEW", "View", []);
        Table("UCS", "UCS", []);
        Table("APPID", "RegApp", ["ACAD"]);
        Table("DIMSTYLE", "DimStyle", ["Standard"]);
        Table("BLOCK_RECORD", "Block", ["*Model_Space", "*Paper_Space"]);
    }

    private void Table(string type, string className, string[] names, params (int, object)[] contents)
    {
        string table = NextHandle();
        Tags((0, "TABLE"), (2, type), (5, table), (330, 0), (100, "AcDbSymbolTable"), (70, names.Length));
        if (type == "DIMSTYLE")
            Tags((100, "AcDbDimStyleTable"));
        foreach (string name in names)
        {
            string handle = name switch
            {
                "*Model_Space" => ModelSpace,
                "*Paper_Space" => PaperSpace,
                _ => NextHandle(),
            };
            Tags(
                (0, type),
                (type == "DIMSTYLE" ? 105 : 5, handle),
                (330, table),
                (100, "AcDbSymbolTableRecord"),
                (100, $"AcDb{className}TableRecord"),
                (2, name)
            );
            Tags(type == "BLOCK_RECORD" ? [] : [(70, 0), .. contents]);
        }

        Tags((0, "ENDTAB"));
    }

    private void Entity(string type, string owner, string className, params (int, object)[] contents) =>
        Tags([
            (0, type),
            (5, NextHandle()),
            (330, owner),
            (100, "AcDbEntity"),
            (8, "0"),
            (100, className),
            .. contents,
        ]);

    private void Section(string name, Action contents)
    {
        Tags((0, "SECTION"), (2, name));
        contents();
        Tags((0, "ENDSEC"));
    }

    private string NextHandle() => $"{handles++:X}";

    private void Tags(params (int Code, object Value)[] tags)
    {
        foreach (var (code, value) in tags)
            writer.WriteLine(FormattableString.Invariant($"{code, 3}\n{value}"));
    }
}
