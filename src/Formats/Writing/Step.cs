using static Metaheur.Formats.CadText;

namespace Metaheur.Formats;

/// <summary>ISO 10303-21 with the AP214 schema: one product, whose shape is a wireframe of one curve or an open shell of one face.</summary>
internal sealed class Step(TextWriter writer, string name, LengthUnit unit)
{
    private int entities;

    /// <summary>A string literal. Quotes and backslashes are doubled, and all but printable ASCII goes in hexadecimal.</summary>
    public static string Quoted(string text) =>
        "'"
        + string.Concat(
            text.EnumerateRunes()
                .Take(120)
                .Select(rune =>
                    rune.Value switch
                    {
                        '\'' or '\\' => $"{rune}{rune}",
                        >= ' ' and <= '~' => $"{rune}",
                        <= 0xFFFF => $@"\X2\{rune.Value:X4}\X0\",
                        _ => $@"\X4\{rune.Value:X8}\X0\",
                    }
                )
        )
        + "'";

    public void Write(NurbsCurve curve)
    {
        string context = Begin(curve.ControlPoints),
            set = Add(
                $"GEOMETRIC_CURVE_SET('',({Curve(curve.Degree, curve.Knots, [.. curve.ControlPoints.Select(Position)], curve.Weights)}))"
            );
        End($"GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION({Quoted(name)},({set}),{context})");
    }

    public void Write(NurbsSurface surface)
    {
        string context = Begin(surface.ControlPoints);
        string[] points = [.. surface.ControlPoints.Select(Position)];
        var (inU, inV) = (Knots(surface.KnotsU), Knots(surface.KnotsV));
        string geometry = Spline(
            "SURFACE",
            $"{surface.DegreeU},{surface.DegreeV},{List(points.Chunk(surface.CountV).Select(List))},.UNSPECIFIED.,.F.,.F.,.U.",
            $"{inU.Repeats},{inV.Repeats},{inU.Values},{inV.Values}",
            surface.IsRational
                ? List(surface.Weights.Chunk(surface.CountV).Select(row => List(row.Select(Real))))
                : null
        );

        // A pole or a seam has no simple loop of four edges, so such a surface goes without topology.
        int[] corners = [0, points.Length - surface.CountV, points.Length - 1, surface.CountV - 1];
        double apart = 1e3 * Uncertainty(surface.ControlPoints);
        End(
            corners.Any(a =>
                corners.Any(b => a < b && surface.ControlPoints[a].DistanceTo(surface.ControlPoints[b]) < apart)
            )
                ? $"GEOMETRICALLY_BOUNDED_SURFACE_SHAPE_REPRESENTATION({Quoted(name)},({Add($"GEOMETRIC_SET('',({geometry}))")}),{context})"
                : $"MANIFOLD_SURFACE_SHAPE_REPRESENTATION({Quoted(name)},({Shell(surface, geometry, points, corners)}),{context})"
        );
    }

    private static string List(IEnumerable<string> items) =>
        $"({string.Join(",\n  ", items.Chunk(6).Select(some => string.Join(',', some)))})";

    private static (string Repeats, string Values) Knots(IEnumerable<double> knots) =>
        (List(knots.CountBy(knot => knot).Select(pair => $"{pair.Value}")), List(knots.Distinct().Select(Real)));

    private string Add(string entity)
    {
        writer.WriteLine($"#{++entities}={entity};");
        return $"#{entities}";
    }

    private string Position(Point point) =>
        Add($"CARTESIAN_POINT('',({Real(point.X)},{Real(point.Y)},{Real(point.Z)}))");

    private string Curve(int degree, IEnumerable<double> knots, string[] points, IReadOnlyList<double> weights) =>
        Spline(
            "CURVE",
            $"{degree},{List(points)},.UNSPECIFIED.,.F.,.U.",
            $"{Knots(knots).Repeats},{Knots(knots).Values}",
            weights.Distinct().Count() > 1 ? List(weights.Select(Real)) : null
        );

    /// <summary>A rational spline is a complex entity, whose parts must be in alphabetical order.</summary>
    private string Spline(string kind, string net, string knots, string? weights)
    {
        if (weights is null)
            return Add($"B_SPLINE_{kind}_WITH_KNOTS('',{net},\n  {knots},.UNSPECIFIED.)");
        string[] parts =
        [
            $"{kind}()",
            "GEOMETRIC_REPRESENTATION_ITEM()",
            $"RATIONAL_B_SPLINE_{kind}({weights})",
            "REPRESENTATION_ITEM('')",
        ];
        return Add(
            $"(BOUNDED_{kind}() B_SPLINE_{kind}({net})\n  B_SPLINE_{kind}_WITH_KNOTS({knots},.UNSPECIFIED.)\n  {string.Join(' ', parts.Order(StringComparer.Ordinal))})"
        );
    }

    /// <summary>The face within its four edges, anticlockwise. Each edge is the border of the control net, in the direction of its parameter.</summary>
    private string Shell(NurbsSurface surface, string geometry, string[] points, int[] corners)
    {
        string[] vertices = Array.ConvertAll(corners, corner => Add($"VERTEX_POINT('',{points[corner]})"));
        string Edge(int from, int to, bool forward)
        {
            var (degree, knots, count, stride) = from + to is 1 or 5
                ? (surface.DegreeU, surface.KnotsU, surface.CountU, surface.CountV)
                : (surface.DegreeV, surface.KnotsV, surface.CountV, 1);
            int[] border = [.. Enumerable.Range(0, count).Select(k => corners[from] + (k * stride))];
            string curve = Curve(
                degree,
                knots,
                Array.ConvertAll(border, k => points[k]),
                Array.ConvertAll(border, k => surface.Weights[k])
            );
            return Add(
                $"ORIENTED_EDGE('',*,*,{Add($"EDGE_CURVE('',{vertices[from]},{vertices[to]},{curve},.T.)")},{(forward ? ".T." : ".F.")})"
            );
        }

        string loop = Add(
            $"EDGE_LOOP('',({Edge(0, 1, true)},{Edge(1, 2, true)},{Edge(3, 2, false)},{Edge(0, 3, false)}))"
        );
        string face = Add($"ADVANCED_FACE('',({Add($"FACE_OUTER_BOUND('',{loop},.T.)")}),{geometry},.T.)");
        return Add($"SHELL_BASED_SURFACE_MODEL('',({Add($"OPEN_SHELL('',({face}))")}))");
    }

    /// <summary>Writes the header and the units, and returns the context of the geometry.</summary>
    private string Begin(IEnumerable<Point> points)
    {
        writer.WriteLine("ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('A fitted NURBS'),'2;1');");
        writer.WriteLine($"FILE_NAME({Quoted(name)},'2000-01-01T00:00:00',(''),(''),'Metaheur','Metaheur','');");
        writer.WriteLine("FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;");
        string length = Add(
            $"(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT({(unit == LengthUnit.Metre ? "$" : ".MILLI.")},.METRE.))"
        );
        if (unit == LengthUnit.Inch)
            length = Add(
                $"(CONVERSION_BASED_UNIT('INCH',{Add($"LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),{length})")}) LENGTH_UNIT() NAMED_UNIT({Add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)")}))"
            );
        string angle = Add("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))"),
            solidAngle = Add("(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())");
        string uncertainty = Add(
            $"UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({Real(Uncertainty(points))}),{length},'distance_accuracy_value','')"
        );
        return Add(
            $"(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({uncertainty}))\n  GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle},{solidAngle})) REPRESENTATION_CONTEXT('','3D'))"
        );
    }

    private void End(string representation)
    {
        string application = Add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
        Add($"APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,{application})");
        string product = Add(
            $"PRODUCT({Quoted(name)},{Quoted(name)},'',({Add($"PRODUCT_CONTEXT('',{application},'mechanical')")}))"
        );
        Add($"PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))");
        string definition = Add(
            $"PRODUCT_DEFINITION('design','',{Add($"PRODUCT_DEFINITION_FORMATION('','',{product})")},{Add($"PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')")})"
        );
        Add(
            $"SHAPE_DEFINITION_REPRESENTATION({Add($"PRODUCT_DEFINITION_SHAPE('','',{definition})")},{Add(representation)})"
        );
        writer.WriteLine("ENDSEC;\nEND-ISO-10303-21;");
    }
}
