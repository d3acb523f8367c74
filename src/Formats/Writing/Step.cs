using static Metaheur.Formats.CadText;
using static Metaheur.Formats.StepFile;

namespace Metaheur.Formats;

/// <summary>
/// STEP with the AP214 schema: one product, whose shape is a wireframe of one curve or an open shell of one face.
/// The units come first, then the geometry (<see cref="StepGeometry"/>), and last the product that owns it.
/// </summary>
internal static class Step
{
    private const string Schema = "AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }";
    private const double MillimetresPerInch = 25.4;

    public static void Write(TextWriter writer, NurbsCurve curve, string name, LengthUnit unit) =>
        Write(writer, name, unit, curve.ControlPoints, geometry => geometry.AddWireframe(curve));

    public static void Write(TextWriter writer, NurbsSurface surface, string name, LengthUnit unit) =>
        Write(writer, name, unit, surface.ControlPoints, geometry => geometry.AddSurfaceModel(surface));

    private static void Write(
        TextWriter writer,
        string name,
        LengthUnit unit,
        IEnumerable<Point> controlPoints,
        Func<StepGeometry, StepShape> addShape
    )
    {
        var file = new StepFile(writer);
        file.Begin(name, Schema);
        string context = AddGeometricContext(file, unit, Uncertainty(controlPoints));
        StepShape shape = addShape(new StepGeometry(file));
        string productShape = AddProduct(file, name);
        string representation = file.Add(shape.Representation, Quoted(name), List(shape.Item), context);
        file.Add("SHAPE_DEFINITION_REPRESENTATION", productShape, representation);
        file.End();
    }

    /// <summary>The space that the geometry lies in: its three dimensions, its uncertainty and its units.</summary>
    private static string AddGeometricContext(StepFile file, LengthUnit unit, double uncertainty)
    {
        string length = AddLengthUnit(file, unit);
        string named = Record("NAMED_UNIT", Derived);
        string angle = file.AddComplex([named, Record("PLANE_ANGLE_UNIT"), Record("SI_UNIT", Omitted, ".RADIAN.")]);
        string solidAngle = file.AddComplex([
            named,
            Record("SI_UNIT", Omitted, ".STERADIAN."),
            Record("SOLID_ANGLE_UNIT"),
        ]);
        string accuracy = file.Add(
            "UNCERTAINTY_MEASURE_WITH_UNIT",
            LengthMeasure(uncertainty),
            length,
            "'distance_accuracy_value'",
            Blank
        );
        return file.AddComplex(
            [
                Record("GEOMETRIC_REPRESENTATION_CONTEXT", "3"),
                Record("GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT", List(accuracy)),
            ],
            [
                Record("GLOBAL_UNIT_ASSIGNED_CONTEXT", List(length, angle, solidAngle)),
                Record("REPRESENTATION_CONTEXT", Blank, "'3D'"),
            ]
        );
    }

    private static string AddLengthUnit(StepFile file, LengthUnit unit)
    {
        string prefix = unit == LengthUnit.Metre ? Omitted : ".MILLI.";
        string metric = file.AddComplex([
            Record("LENGTH_UNIT"),
            Record("NAMED_UNIT", Derived),
            Record("SI_UNIT", prefix, ".METRE."),
        ]);
        if (unit != LengthUnit.Inch)
            return metric;

        // The inch is defined by the millimetre. Of the seven base quantities, it has only length, to the power 1.
        string factor = file.Add("LENGTH_MEASURE_WITH_UNIT", LengthMeasure(MillimetresPerInch), metric);
        string dimensions = file.Add("DIMENSIONAL_EXPONENTS", "1.", "0.", "0.", "0.", "0.", "0.", "0.");
        return file.AddComplex([
            Record("CONVERSION_BASED_UNIT", "'INCH'", factor),
            Record("LENGTH_UNIT"),
            Record("NAMED_UNIT", dimensions),
        ]);
    }

    private static string LengthMeasure(double value) => Record("LENGTH_MEASURE", Real(value));

    /// <summary>A part, its version, and that version's design. Returns the design's shape.</summary>
    private static string AddProduct(StepFile file, string name)
    {
        string application = file.Add("APPLICATION_CONTEXT", "'core data for automotive mechanical design processes'");
        file.Add(
            "APPLICATION_PROTOCOL_DEFINITION",
            "'international standard'",
            "'automotive_design'",
            "2000",
            application
        );

        string productContext = file.Add("PRODUCT_CONTEXT", Blank, application, "'mechanical'");
        string product = file.Add("PRODUCT", Quoted(name), Quoted(name), Blank, List(productContext));
        file.Add("PRODUCT_RELATED_PRODUCT_CATEGORY", "'part'", Omitted, List(product));

        string version = file.Add("PRODUCT_DEFINITION_FORMATION", Blank, Blank, product);
        string designContext = file.Add("PRODUCT_DEFINITION_CONTEXT", "'part definition'", application, "'design'");
        string design = file.Add("PRODUCT_DEFINITION", "'design'", Blank, version, designContext);
        return file.Add("PRODUCT_DEFINITION_SHAPE", Blank, Blank, design);
    }
}
