using System.Text.Json;

namespace Metaheur.Formats;

/// <summary>Curves and surfaces in geomdl's JSON exchange format. Control points are Cartesian, and numbers read back exactly.</summary>
public static class ShapeJson
{
    public static string Write(NurbsCurve curve) =>
        Document("curve", curve.IsRational, curve.Dimension, curve.ControlPoints, curve.Weights, json =>
        {
            json.WriteNumber("degree", curve.Degree);
            WriteNumbers(json, "knotvector", curve.Knots);
        });

    public static string Write(NurbsSurface surface) =>
        Document("surface", surface.IsRational, 3, surface.ControlPoints, surface.Weights, json =>
        {
            json.WriteNumber("degree_u", surface.DegreeU);
            json.WriteNumber("degree_v", surface.DegreeV);
            WriteNumbers(json, "knotvector_u", surface.KnotsU);
            WriteNumbers(json, "knotvector_v", surface.KnotsV);
            json.WriteNumber("size_u", surface.CountU);
            json.WriteNumber("size_v", surface.CountV);
        });

    /// <exception cref="InputException">The text does not hold one valid surface.</exception>
    public static NurbsSurface ReadSurface(string json) =>
        Read(json, "surface", (item, points, weights, _) =>
            new NurbsSurface(
                Whole(item, "degree_u"),
                Whole(item, "degree_v"),
                Numbers(Member(item, "knotvector_u")),
                Numbers(Member(item, "knotvector_v")),
                points,
                weights
            )
        );

    /// <exception cref="InputException">The text does not hold one valid curve.</exception>
    public static NurbsCurve ReadCurve(string json) =>
        Read(json, "curve", (item, points, weights, dimension) =>
            new NurbsCurve(Whole(item, "degree"), Numbers(Member(item, "knotvector")), points, weights, dimension)
        );

    internal static bool HoldsSurface(string json) => json.Contains("\"knotvector_u\"", StringComparison.Ordinal);

    private static string Document(
        string type,
        bool rational,
        int dimension,
        IEnumerable<Point> points,
        IEnumerable<double> weights,
        Action<Utf8JsonWriter> writeBasis
    )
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
            json.WriteBoolean("rational", rational);
            json.WriteNumber("dimension", dimension);
            writeBasis(json);
            json.WriteStartObject("control_points");
            json.WriteStartArray("points");
            foreach (Point point in points)
                WriteNumbers(json, null, new[] { point.X, point.Y, point.Z }.Take(dimension));
            json.WriteEndArray();
            WriteNumbers(json, "weights", weights);
            json.WriteEndObject();
            json.WriteEndObject();
            json.WriteEndArray();
            json.WriteEndObject();
            json.WriteEndObject();
        }
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static void WriteNumbers(Utf8JsonWriter json, string? name, IEnumerable<double> values)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartArray();
        foreach (double value in values)
            json.WriteNumberValue(value);
        json.WriteEndArray();
    }

    private static T Read<T>(string json, string type, Func<JsonElement, Point[], double[]?, int, T> build)
    {
        try
        {
            using var document = JsonDocument.Parse(
                json.TrimStart('\uFEFF'),
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );
            JsonElement shape = Member(document.RootElement, "shape"),
                data = Member(shape, "data");
            if (
                Member(shape, "type").GetString() is var found
                && !type.Equals(found?.Trim(), StringComparison.OrdinalIgnoreCase)
            )
                throw new InputException($"the JSON shape's type is '{found}', not '{type}'");
            if (data.GetArrayLength() != 1)
                throw new InputException($"the JSON holds {data.GetArrayLength()} shapes; save one to a file");
            JsonElement control = Member(data[0], "control_points");
            double[][] rows = [.. Member(control, "points").EnumerateArray().Select(Numbers)];
            if (rows.Length == 0 || rows.Any(row => row.Length != rows[0].Length || row.Length is not (2 or 3)))
                throw new InputException("the control points must all have 2 coordinates, or all 3");
            double[]? weights =
                control.TryGetProperty("weights", out JsonElement given) && given.ValueKind != JsonValueKind.Null
                    ? Numbers(given)
                    : null;
            return build(
                data[0],
                [.. rows.Select(row => new Point(row[0], row[1], row.ElementAtOrDefault(2)))],
                weights,
                rows[0].Length
            );
        }
        catch (JsonException error)
        {
            throw new InputException($"line {error.LineNumber + 1}: the JSON is malformed or cut short", error);
        }
        catch (Exception error) when (error is InvalidOperationException or FormatException or ArgumentException)
        {
            throw new InputException($"the JSON is not a {type} in geomdl's format: {error.Message}", error);
        }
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

    private static int Whole(JsonElement owner, string name) =>
        Number(Member(owner, name)) is var value && value == (int)value
            ? (int)value
            : throw new InputException($"the JSON's \"{name}\" must be a whole number");
}
