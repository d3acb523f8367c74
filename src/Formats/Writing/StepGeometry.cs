using static Metaheur.Formats.CadText;
using static Metaheur.Formats.StepFile;

namespace Metaheur.Formats;

/// <summary>The reference to a shape's one item, and the entity of the representation that can hold it.</summary>
internal sealed record StepShape(string Representation, string Item);

/// <summary>
/// Splines and their topology as the entities of ISO 10303-42, whose names the attributes carry in the comments. The
/// first attribute of a simple instance is its name, which is left blank.
/// </summary>
internal sealed class StepGeometry(StepFile file)
{
    private const string Unspecified = ".UNSPECIFIED.";

    /// <summary>An edge, a bound or a face runs the same way as its curve, loop or surface.</summary>
    private const string SameSense = True;

    /// <summary>Corners that are nearer than so many times the uncertainty count as one. Empirical.</summary>
    private const double CornerGapInUncertainties = 1e3;

    public StepShape AddWireframe(NurbsCurve curve)
    {
        string[] points = [.. curve.ControlPoints.Select(AddPoint)];
        string spline = AddCurve(curve.Degree, curve.Knots, points, curve.Weights);
        string set = file.Add("GEOMETRIC_CURVE_SET", Blank, List(spline));
        return new StepShape("GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION", set);
    }

    public StepShape AddSurfaceModel(NurbsSurface surface)
    {
        string[] points = [.. surface.ControlPoints.Select(AddPoint)];
        string spline = AddSurface(surface, points);

        // A pole or a seam has no simple loop of four edges, so such a surface goes without topology.
        if (HasCoincidentCorners(surface))
        {
            string set = file.Add("GEOMETRIC_SET", Blank, List(spline));
            return new StepShape("GEOMETRICALLY_BOUNDED_SURFACE_SHAPE_REPRESENTATION", set);
        }

        string loop = AddEdgeLoop(surface, points);
        string bound = file.Add("FACE_OUTER_BOUND", Blank, loop, SameSense);
        string face = file.Add("ADVANCED_FACE", Blank, List(bound), spline, SameSense);
        string shell = file.Add("OPEN_SHELL", Blank, List(face));
        string model = file.Add("SHELL_BASED_SURFACE_MODEL", Blank, List(shell));
        return new StepShape("MANIFOLD_SURFACE_SHAPE_REPRESENTATION", model);
    }

    private static string Multiplicities(IEnumerable<double> knots) =>
        List(knots.CountBy(knot => knot).Select(repeats => $"{repeats.Value}"));

    private static string DistinctKnots(IEnumerable<double> knots) => List(knots.Distinct().Select(Real));

    /// <summary>A list of lists, with one inner list for each index in u.</summary>
    private static string NetList(NurbsSurface surface, IEnumerable<string> items) =>
        List(items.Chunk(surface.CountV).Select(row => List(row)));

    /// <summary>Their indices in the control net, anticlockwise from the start of both parameters.</summary>
    private static int[] Corners(NurbsSurface surface)
    {
        int lastInU = (surface.CountU - 1) * surface.CountV;
        int lastInV = surface.CountV - 1;
        return [0, lastInU, lastInU + lastInV, lastInV];
    }

    private static bool HasCoincidentCorners(NurbsSurface surface)
    {
        double leastGap = CornerGapInUncertainties * Uncertainty(surface.ControlPoints);
        int[] corners = Corners(surface);
        IEnumerable<double> gaps =
            from a in corners
            from b in corners
            where a < b
            select surface.ControlPoints[a].DistanceTo(surface.ControlPoints[b]);
        return gaps.Any(gap => gap < leastGap);
    }

    private string AddPoint(Point point) =>
        file.Add("CARTESIAN_POINT", Blank, List(Real(point.X), Real(point.Y), Real(point.Z)));

    private string AddCurve(int degree, IEnumerable<double> knots, string[] points, IReadOnlyList<double> weights)
    {
        string[] splineAttributes =
        [
            $"{degree}",
            List(points), // control_points_list
            Unspecified, // curve_form
            False, // closed_curve
            Unknown, // self_intersect
        ];
        string[] knotAttributes =
        [
            Multiplicities(knots),
            DistinctKnots(knots),
            Unspecified, // knot_spec
        ];
        bool isRational = weights.Distinct().Count() > 1;
        string? weightsData = isRational ? List(weights.Select(Real)) : null;
        return AddSpline("CURVE", splineAttributes, knotAttributes, weightsData);
    }

    private string AddSurface(NurbsSurface surface, string[] points)
    {
        string[] splineAttributes =
        [
            $"{surface.DegreeU}",
            $"{surface.DegreeV}",
            NetList(surface, points), // control_points_list
            Unspecified, // surface_form
            False, // u_closed
            False, // v_closed
            Unknown, // self_intersect
        ];
        string[] knotAttributes =
        [
            Multiplicities(surface.KnotsU),
            Multiplicities(surface.KnotsV),
            DistinctKnots(surface.KnotsU),
            DistinctKnots(surface.KnotsV),
            Unspecified, // knot_spec
        ];
        string? weightsData = surface.IsRational ? NetList(surface, surface.Weights.Select(Real)) : null;
        return AddSpline("SURFACE", splineAttributes, knotAttributes, weightsData);
    }

    /// <param name="kind">CURVE or SURFACE.</param>
    /// <param name="splineAttributes">Those that B_SPLINE_CURVE or B_SPLINE_SURFACE declares.</param>
    /// <param name="knotAttributes">Those that its subtype WITH_KNOTS adds.</param>
    /// <param name="weightsData">The one that its RATIONAL subtype adds, or null for a polynomial spline.</param>
    private string AddSpline(string kind, string[] splineAttributes, string[] knotAttributes, string? weightsData)
    {
        string withKnots = $"B_SPLINE_{kind}_WITH_KNOTS";
        if (weightsData is null)
        {
            string knotsOnNewLine = LineBreak + string.Join(',', knotAttributes);
            return file.Add(withKnots, [Blank, .. splineAttributes, knotsOnNewLine]);
        }

        // No one entity has both knots and weights, so a rational spline is a complex instance of both subtypes and
        // all their supertypes. CURVE sorts before these others, and SURFACE after them.
        string[] lastRecords =
        [
            Record(kind),
            Record("GEOMETRIC_REPRESENTATION_ITEM"),
            Record($"RATIONAL_B_SPLINE_{kind}", weightsData),
            Record("REPRESENTATION_ITEM", Blank),
        ];
        Array.Sort(lastRecords, StringComparer.Ordinal);
        return file.AddComplex(
            [Record($"BOUNDED_{kind}"), Record($"B_SPLINE_{kind}", splineAttributes)],
            [Record(withKnots, knotAttributes)],
            lastRecords
        );
    }

    /// <summary>
    /// The four edges, anticlockwise. Each is a border of the control net and runs the way that its parameter rises, so
    /// the loop takes the last two backwards.
    /// </summary>
    private string AddEdgeLoop(NurbsSurface surface, string[] points)
    {
        int[] corners = Corners(surface);
        string[] vertices = Array.ConvertAll(corners, corner => file.Add("VERTEX_POINT", Blank, points[corner]));
        var alongU = new NetDirection(surface.DegreeU, surface.KnotsU, surface.CountU, Stride: surface.CountV);
        var alongV = new NetDirection(surface.DegreeV, surface.KnotsV, surface.CountV, Stride: 1);

        string AddEdge(int from, int to, NetDirection direction, string orientation)
        {
            int[] border =
            [
                .. Enumerable.Range(0, direction.Count).Select(k => corners[from] + (k * direction.Stride)),
            ];
            string[] borderPoints = Array.ConvertAll(border, index => points[index]);
            double[] borderWeights = Array.ConvertAll(border, index => surface.Weights[index]);
            string curve = AddCurve(direction.Degree, direction.Knots, borderPoints, borderWeights);
            string edge = file.Add("EDGE_CURVE", Blank, vertices[from], vertices[to], curve, SameSense);

            // Its start and end follow from the edge's and the orientation.
            return file.Add("ORIENTED_EDGE", Blank, Derived, Derived, edge, orientation);
        }

        string bottom = AddEdge(from: 0, to: 1, alongU, orientation: True);
        string right = AddEdge(from: 1, to: 2, alongV, orientation: True);
        string top = AddEdge(from: 3, to: 2, alongU, orientation: False);
        string left = AddEdge(from: 0, to: 3, alongV, orientation: False);
        return file.Add("EDGE_LOOP", Blank, List(bottom, right, top, left));
    }

    /// <summary>The basis in u or in v. The stride is how far apart its control points are in the net.</summary>
    private sealed record NetDirection(int Degree, IEnumerable<double> Knots, int Count, int Stride);
}
