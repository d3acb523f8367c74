using System.Text.Json;

namespace Metaheur.Formats;

/// <summary>
/// Curves and surfaces in geomdl's JSON exchange format. Control points are Cartesian, and numbers read back exactly.
/// </summary>
public static class ShapeJson
{
    /// <summary>Lenient, since people edit these files by hand.</summary>
    private static readonly JsonDocumentOptions ParsingOptions = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public static string Write(NurbsCurve curve)
    {
        return WriteDocument("curve", WriteMembers);

        void WriteMembers(Utf8JsonWriter json)
        {
            json.WriteBoolean("rational", curve.IsRational);
            json.WriteNumber("dimension", curve.Dimension);
            json.WriteNumber("degree", curve.Degree);
            WriteNumbers(json, "knotvector", curve.Knots);
            WriteControlNet(json, curve.ControlPoints, curve.Weights, curve.Dimension);
        }
    }

    public static string Write(NurbsSurface surface)
    {
        return WriteDocument("surface", WriteMembers);

        void WriteMembers(Utf8JsonWriter json)
        {
            json.WriteBoolean("rational", surface.IsRational);
            json.WriteNumber("dimension", 3);
            json.WriteNumber("degree_u", surface.DegreeU);
            json.WriteNumber("degree_v", surface.DegreeV);
            WriteNumbers(json, "knotvector_u", surface.KnotsU);
            WriteNumbers(json, "knotvector_v", surface.KnotsV);
            json.WriteNumber("size_u", surface.CountU);
            json.WriteNumber("size_v", surface.CountV);
            WriteControlNet(json, surface.ControlPoints, surface.Weights, dimension: 3);
        }
    }

    /// <exception cref="InputException">The text does not hold one valid surface.</exception>
    public static NurbsSurface ReadSurface(string json) => ReadDocument(json, "surface", ToSurface);

    /// <exception cref="InputException">The text does not hold one valid curve.</exception>
    public static NurbsCurve ReadCurve(string json) => ReadDocument(json, "curve", ToCurve);

    internal static bool HoldsSurface(string json) => json.Contains("\"knotvector_u\"", StringComparison.Ordinal);

    /// <summary>The format holds a list of splines of one type. Ours have one.</summary>
    private static string WriteDocument(string type, Action<Utf8JsonWriter> writeSplineMembers)
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            json.WriteStartObject("shape");
            json.WriteString("type", type);
            json.WriteNumber("count", 1);
            json.WriteStartArray("data");

            json.WriteStartObject();
            json.WriteString("type", "spline");
            writeSplineMembers(json);
            json.WriteEndObject();

            json.WriteEndArray();
            json.WriteEndObject();
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static void WriteControlNet(
        Utf8JsonWriter json,
        IEnumerable<Point> points,
        IEnumerable<double> weights,
        int dimension
    )
    {
        json.WriteStartObject("control_points");
        json.WriteStartArray("points");
        foreach (Point point in points)
        {
            json.WriteStartArray();
            json.WriteNumberValue(point.X);
            json.WriteNumberValue(point.Y);
            if (dimension == 3)
                json.WriteNumberValue(point.Z);
            json.WriteEndArray();
        }

        json.WriteEndArray();
        WriteNumbers(json, "weights", weights);
        json.WriteEndObject();
    }

    private static void WriteNumbers(Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
            json.WriteNumberValue(value);
        json.WriteEndArray();
    }

    private static T ReadDocument<T>(string json, string type, Func<JsonElement, T> toShape)
    {
        try
        {
            using var document = JsonDocument.Parse(json.TrimStart('\uFEFF'), ParsingOptions);
            return toShape(OnlySpline(document.RootElement, type));
        }
        catch (JsonException error)
        {
            throw new InputException($"line {error.LineNumber + 1}: the JSON is malformed or cut short", error);
        }
        catch (Exception error) when (error is InvalidOperationException or FormatException or ArgumentException)
        {
            // A member is of the wrong kind, or the numbers make no valid shape.
            throw new InputException($"the JSON is not a {type} in geomdl's format: {error.Message}", error);
        }
    }

    private static JsonElement OnlySpline(JsonElement root, string type)
    {
        JsonElement shape = Member(root, "shape");
        JsonElement splines = Member(shape, "data");
        string? foundType = Member(shape, "type").GetString();
        if (!type.Equals(foundType?.Trim(), StringComparison.OrdinalIgnoreCase))
            throw new InputException($"the JSON shape's type is '{foundType}', not '{type}'");
        if (splines.GetArrayLength() != 1)
            throw new InputException($"the JSON holds {splines.GetArrayLength()} shapes; save one to a file");
        return splines[0];
    }

    private static NurbsCurve ToCurve(JsonElement spline)
    {
        var (points, weights, dimension) = ReadControlNet(spline);
        int degree = WholeNumber(spline, "degree");
        double[] knots = Numbers(Member(spline, "knotvector"));
        return new NurbsCurve(degree, knots, points, weights, dimension);
    }

    private static NurbsSurface ToSurface(JsonElement spline)
    {
        var (points, weights, _) = ReadControlNet(spline);
        int degreeU = WholeNumber(spline, "degree_u");
        int degreeV = WholeNumber(spline, "degree_v");
        double[] knotsU = Numbers(Member(spline, "knotvector_u"));
        double[] knotsV = Numbers(Member(spline, "knotvector_v"));
        return new NurbsSurface(degreeU, degreeV, knotsU, knotsV, points, weights);
    }

    private static (Point[] Points, double[]? Weights, int Dimension) ReadControlNet(JsonElement spline)
    {
        JsonElement net = Member(spline, "control_points");
        double[][] rows = [.. Member(net, "points").EnumerateArray().Select(Numbers)];
        int dimension = rows.Length == 0 ? 0 : rows[0].Length;
        if (dimension is not (2 or 3) || rows.Any(row => row.Length != dimension))
            throw new InputException("the control points must all have 2 coordinates, or all 3");
        Point[] points = Array.ConvertAll(rows, row => new Point(row[0], row[1], dimension == 3 ? row[2] : 0));

        bool hasWeights =
            net.TryGetProperty("weights", out JsonElement weights) && weights.ValueKind != JsonValueKind.Null;
        return (points, hasWeights ? Numbers(weights) : null, dimension);
    }

    private static JsonElement Member(JsonElement owner, string name) =>
        owner.TryGetProperty(name, out JsonElement member)
            ? member
            : throw new InputException($"the JSON lacks \"{name}\"");

    private static double[] Numbers(JsonElement array) => [.. array.EnumerateArray().Select(Number)];

    private static double Number(JsonElement item) =>
        item.ValueKind == JsonValueKind.Number
            ? item.GetDouble()
            : throw new InputException($"the JSON has {TextLines.Excerpt(item.GetRawText())} where a number belongs");

    private static int WholeNumber(JsonElement owner, string name)
    {
        double value = Number(Member(owner, name));
        if (value != (int)value)
            throw new InputException($"the JSON's \"{name}\" must be a whole number");
        return (int)value;
    }
}
