namespace Metaheur.Formats;

/// <summary>
/// A DXF R2000 drawing of one SPLINE, with all the tables, blocks and dictionaries that a strict reader expects.
/// Readers disagree about the closed flag, so it is never set: a closed curve's knots and control points close it.
/// Sections, records and group codes are those of Autodesk's DXF Reference.
/// </summary>
internal sealed class Dxf
{
    private const string Release2000 = "AC1015";
    private const string ModelSpace = "*Model_Space";
    private const string PaperSpace = "*Paper_Space";
    private const string DefaultLayer = "0";

    // The handles of records that others refer to.
    private const string RootDictionaryHandle = "A";
    private const string GroupDictionaryHandle = "B";
    private const string PlotStyleDictionaryHandle = "C";
    private const string NormalPlotStyleHandle = "D";
    private const string ModelSpaceHandle = "E";
    private const string PaperSpaceHandle = "F";

    // The bits of a SPLINE's flags.
    private const int RationalFlag = 4;
    private const int PlanarFlag = 8;

    /// <summary>Knots or control points that are nearer than this may be merged by a reader, so it is tiny.</summary>
    private const double SplineTolerance = 1e-12;

    // The view that the drawing opens in: a little larger than the control points' box, and never of no size.
    private const double ViewHeightPerDiagonal = 1.2;
    private const double SmallestViewHeight = 1e-9;
    private const double ViewAspectRatio = 1.5;

    private readonly DxfTags tags;

    private Dxf(TextWriter writer) => tags = new DxfTags(writer);

    public static void Write(TextWriter writer, NurbsCurve curve, LengthUnit unit) =>
        new Dxf(writer).WriteDrawing(curve, unit);

    private void WriteDrawing(NurbsCurve curve, LengthUnit unit)
    {
        var (low, high) = UnitFrame.Box([.. curve.ControlPoints.Select(point => point.Lanes)]);
        tags.WriteSection("HEADER", () => WriteHeader(unit, low, high));
        tags.WriteSection("CLASSES", () => { });
        tags.WriteSection("TABLES", () => WriteTables(low, high));
        tags.WriteSection("BLOCKS", WriteBlocks);
        tags.WriteSection("ENTITIES", () => WriteSpline(curve));
        tags.WriteSection("OBJECTS", WriteDictionaries);
        tags.Write(GroupCode.RecordType, "EOF");
    }

    private void WriteHeader(LengthUnit unit, Double4 low, Double4 high)
    {
        int unitCode = unit switch
        {
            LengthUnit.Inch => 1,
            LengthUnit.Metre => 6,
            _ => 4,
        };
        bool isMetric = unit != LengthUnit.Inch;

        WriteVariable("$ACADVER", GroupCode.Text, Release2000);
        WriteVariable("$DWGCODEPAGE", GroupCode.OtherText, "ANSI_1252");
        WriteVariable("$HANDSEED", GroupCode.Handle, DxfTags.HandleSeed);
        WriteVariable("$INSUNITS", GroupCode.Flags, unitCode);
        WriteVariable("$MEASUREMENT", GroupCode.Flags, isMetric ? 1 : 0);
        tags.Write(GroupCode.VariableName, "$EXTMIN");
        tags.WritePoint(GroupCode.PrimaryPoint, Point.From(low));
        tags.Write(GroupCode.VariableName, "$EXTMAX");
        tags.WritePoint(GroupCode.PrimaryPoint, Point.From(high));
    }

    private void WriteVariable(string name, GroupCode code, object value)
    {
        tags.Write(GroupCode.VariableName, name);
        tags.Write(code, value);
    }

    private void WriteTables(Double4 low, Double4 high)
    {
        Double4 centre = (low + high) / 2;
        double viewHeight = Math.Max(ViewHeightPerDiagonal * (high - low).Length(), SmallestViewHeight);
        (int, object)[] viewport =
        [
            (10, 0.0), // Lower left corner on the screen: x
            (20, 0.0), // and y
            (11, 1.0), // Upper right corner: x
            (21, 1.0), // and y
            (12, centre[0]), // Centre of the view: x
            (22, centre[1]), // and y
            (40, viewHeight),
            (41, ViewAspectRatio),
        ];
        (int, object)[] solidLine =
        [
            (3, ""), // Description
            (72, (int)'A'), // Alignment, which is always this
            (73, 0), // Number of dashes
            (40, 0.0), // Length of the pattern
        ];
        (int, object)[] layer =
        [
            (62, 7), // Colour: black or white, against the background
            (6, "Continuous"), // Linetype
            (370, -3), // Lineweight: the default
            (390, NormalPlotStyleHandle),
        ];
        (int, object)[] textStyle =
        [
            (40, 0.0), // Height: not fixed
            (41, 1.0), // Width factor
            (50, 0.0), // Oblique angle
            (71, 0), // Generation flags: not mirrored
            (42, 2.5), // Last height used
            (3, "txt"), // Font file
            (4, ""), // Big font file
        ];

        WriteTable("VPORT", "AcDbViewportTableRecord", ["*Active"], viewport);
        WriteTable("LTYPE", "AcDbLinetypeTableRecord", ["ByBlock", "ByLayer", "Continuous"], solidLine);
        WriteTable("LAYER", "AcDbLayerTableRecord", [DefaultLayer], layer);
        WriteTable("STYLE", "AcDbTextStyleTableRecord", ["Standard"], textStyle);
        WriteTable("VIEW", "AcDbViewTableRecord", names: [], contents: []);
        WriteTable("UCS", "AcDbUCSTableRecord", names: [], contents: []);
        WriteTable("APPID", "AcDbRegAppTableRecord", ["ACAD"], contents: []);
        WriteDimensionStyleTable();
        WriteBlockRecordTable();
    }

    /// <summary>A table with a record for each name, all with the same contents.</summary>
    private void WriteTable(string type, string subclass, string[] names, (int, object)[] contents)
    {
        string table = BeginTable(type, names.Length);
        foreach (string name in names)
        {
            tags.BeginRecord(type, tags.NewHandle(), table);
            WriteSymbolName(subclass, name);
            tags.Write(GroupCode.Flags, 0);
            tags.WriteAll(contents);
        }

        EndTable();
    }

    /// <summary>Unlike the other tables, it has a subclass, and its records have their own code for a handle.</summary>
    private void WriteDimensionStyleTable()
    {
        string table = BeginTable("DIMSTYLE", recordCount: 1);
        tags.Write(GroupCode.SubclassMarker, "AcDbDimStyleTable");
        tags.BeginRecord("DIMSTYLE", tags.NewHandle(), table, GroupCode.DimensionStyleHandle);
        WriteSymbolName("AcDbDimStyleTableRecord", "Standard");
        tags.Write(GroupCode.Flags, 0);
        EndTable();
    }

    /// <summary>Its records own the entities, so their handles are fixed. They have no flags.</summary>
    private void WriteBlockRecordTable()
    {
        string table = BeginTable("BLOCK_RECORD", recordCount: 2);
        tags.BeginRecord("BLOCK_RECORD", ModelSpaceHandle, table);
        WriteSymbolName("AcDbBlockTableRecord", ModelSpace);
        tags.BeginRecord("BLOCK_RECORD", PaperSpaceHandle, table);
        WriteSymbolName("AcDbBlockTableRecord", PaperSpace);
        EndTable();
    }

    /// <summary>Returns the table's handle.</summary>
    private string BeginTable(string type, int recordCount)
    {
        string handle = tags.NewHandle();
        tags.Write(GroupCode.RecordType, "TABLE");
        tags.Write(GroupCode.Name, type);
        tags.Write(GroupCode.Handle, handle);
        tags.Write(GroupCode.OwnerHandle, DxfTags.NoOwner);
        tags.Write(GroupCode.SubclassMarker, "AcDbSymbolTable");
        tags.Write(70, recordCount);
        return handle;
    }

    private void EndTable() => tags.Write(GroupCode.RecordType, "ENDTAB");

    private void WriteSymbolName(string subclass, string name)
    {
        tags.Write(GroupCode.SubclassMarker, "AcDbSymbolTableRecord");
        tags.Write(GroupCode.SubclassMarker, subclass);
        tags.Write(GroupCode.Name, name);
    }

    private void WriteBlocks()
    {
        WriteEmptyBlock(ModelSpace, ModelSpaceHandle);
        WriteEmptyBlock(PaperSpace, PaperSpaceHandle);
    }

    private void WriteEmptyBlock(string name, string owner)
    {
        BeginEntity("BLOCK", owner, "AcDbBlockBegin");
        tags.Write(GroupCode.Name, name);
        tags.Write(GroupCode.Flags, 0);
        tags.WritePoint(GroupCode.PrimaryPoint, new Point(0, 0, 0)); // Base point
        tags.Write(GroupCode.OtherText, name);
        tags.Write(GroupCode.Text, ""); // Path of an external reference
        BeginEntity("ENDBLK", owner, "AcDbBlockEnd");
    }

    private void WriteSpline(NurbsCurve curve)
    {
        bool isPlanar = curve.Dimension == 2;
        int flags = (isPlanar ? PlanarFlag : 0) | (curve.IsRational ? RationalFlag : 0);

        BeginEntity("SPLINE", ModelSpaceHandle, "AcDbSpline");
        if (isPlanar)
            tags.WritePoint(GroupCode.Normal, new Point(0, 0, 1));
        tags.Write(GroupCode.Flags, flags);
        tags.Write(71, curve.Degree);
        tags.Write(72, curve.Knots.Count);
        tags.Write(73, curve.ControlPoints.Count);
        tags.Write(74, 0); // Number of fit points
        tags.Write(42, SplineTolerance); // Of knots
        tags.Write(43, SplineTolerance); // Of control points
        foreach (double knot in curve.Knots)
            tags.Write(40, knot);
        foreach (var (point, weight) in curve.ControlPoints.Zip(curve.Weights))
        {
            tags.WritePoint(GroupCode.PrimaryPoint, point);
            if (curve.IsRational)
                tags.Write(41, weight);
        }
    }

    private void BeginEntity(string type, string owner, string subclass)
    {
        tags.BeginRecord(type, tags.NewHandle(), owner);
        tags.Write(GroupCode.SubclassMarker, "AcDbEntity");
        tags.Write(GroupCode.Layer, DefaultLayer);
        tags.Write(GroupCode.SubclassMarker, subclass);
    }

    /// <summary>The root, an empty dictionary of groups, and one of plot styles that holds the layer's.</summary>
    private void WriteDictionaries()
    {
        BeginDictionary("DICTIONARY", RootDictionaryHandle, DxfTags.NoOwner);
        WriteEntry("ACAD_GROUP", GroupDictionaryHandle);
        WriteEntry("ACAD_PLOTSTYLENAME", PlotStyleDictionaryHandle);

        BeginDictionary("DICTIONARY", GroupDictionaryHandle, RootDictionaryHandle);

        BeginDictionary("ACDBDICTIONARYWDFLT", PlotStyleDictionaryHandle, RootDictionaryHandle);
        WriteEntry("Normal", NormalPlotStyleHandle);
        tags.Write(GroupCode.SubclassMarker, "AcDbDictionaryWithDefault");
        tags.Write(340, NormalPlotStyleHandle); // The default entry

        tags.BeginRecord("ACDBPLACEHOLDER", NormalPlotStyleHandle, PlotStyleDictionaryHandle);
    }

    private void BeginDictionary(string type, string handle, string owner)
    {
        tags.BeginRecord(type, handle, owner);
        tags.Write(GroupCode.SubclassMarker, "AcDbDictionary");
        tags.Write(281, 1); // On a merge, keep the existing one of two entries with the same name
    }

    private void WriteEntry(string name, string handle)
    {
        tags.Write(GroupCode.OtherText, name);
        tags.Write(350, handle); // The object of that name
    }
}
