using static Metaheur.Formats.CadText;

namespace Metaheur.Formats;

/// <summary>IGES 5.3 with one entity: a rational B-spline curve (126) or surface (128).</summary>
internal static class Iges
{
    public static void Write(TextWriter writer, NurbsCurve curve, string name, LengthUnit unit)
    {
        bool planar = curve.Dimension == 2;
        int[] counts =
        [
            curve.ControlPoints.Count - 1,
            curve.Degree,
            planar ? 1 : 0,
            curve.ControlPoints[0] == curve.ControlPoints[^1] ? 1 : 0,
            curve.IsRational ? 0 : 1,
            0,
        ];
        Write(
            writer,
            126,
            counts,
            [
                .. curve.Knots,
                .. curve.Weights,
                .. Coordinates(curve.ControlPoints),
                curve.Domain.Start,
                curve.Domain.End,
                0,
                0,
                planar ? 1 : 0,
            ],
            curve.ControlPoints,
            name,
            unit
        );
    }

    public static void Write(TextWriter writer, NurbsSurface surface, string name, LengthUnit unit)
    {
        // Here the first index runs fastest.
        int[] order =
        [
            .. Enumerable
                .Range(0, surface.ControlPoints.Count)
                .Select(k => (k % surface.CountU * surface.CountV) + (k / surface.CountU)),
        ];
        int[] counts =
        [
            surface.CountU - 1,
            surface.CountV - 1,
            surface.DegreeU,
            surface.DegreeV,
            0,
            0,
            surface.IsRational ? 0 : 1,
            0,
            0,
        ];
        var (start, end) = surface.Domain;
        double[] reals =
        [
            .. surface.KnotsU,
            .. surface.KnotsV,
            .. order.Select(k => surface.Weights[k]),
            .. Coordinates(order.Select(k => surface.ControlPoints[k])),
            start.U,
            end.U,
            start.V,
            end.V,
        ];
        Write(writer, 128, counts, reals, surface.ControlPoints, name, unit);
    }

    private static IEnumerable<double> Coordinates(IEnumerable<Point> points) =>
        points.SelectMany(point => new[] { point.X, point.Y, point.Z });

    private static void Write(
        TextWriter writer,
        int type,
        int[] counts,
        double[] reals,
        IReadOnlyList<Point> points,
        string name,
        LengthUnit unit
    )
    {
        static string Text(string text) => $"{text.Length}H{text}";
        var (flag, unitName) = unit switch
        {
            LengthUnit.Inch => ("1", "INCH"),
            LengthUnit.Metre => ("6", "M"),
            _ => ("2", "MM"),
        };
        string label = Text(Plain(name)),
            date = Text("20000101.000000"),
            tool = Text("Metaheur");
        List<string> global = Wrapped(
            72,
            [
                Text(","),
                Text(";"),
                label,
                label,
                tool,
                tool,
                "32",
                "38",
                "6",
                "308",
                "15",
                label,
                "1.",
                flag,
                Text(unitName),
                "1",
                "1.",
                date,
                Real(Uncertainty(points)),
                Real(Coordinates(points).Max(Math.Abs)),
                "",
                "",
                "11",
                "0",
                date,
            ]
        );
        List<string> parameters = Wrapped(
            64,
            [$"{type}", .. counts.Select(count => $"{count}"), .. reals.Select(Real)]
        );
        (char Letter, List<string> Lines)[] sections =
        [
            ('S', ["A fitted NURBS"]),
            ('G', global),
            (
                'D',
                [
                    $"{type, 8}{1, 8}{0, 8}{0, 8}{0, 8}{0, 8}{0, 8}{0, 8}00000000",
                    $"{type, 8}{0, 8}{0, 8}{parameters.Count, 8}{0, 8}{"", 24}{0, 8}",
                ]
            ),
            ('P', parameters.ConvertAll(line => $"{line, -64}{1, 8}")),
        ];
        foreach (
            var (letter, lines) in sections.Append(
                ('T', [string.Concat(sections.Select(section => $"{section.Letter}{section.Lines.Count, 7}"))])
            )
        )
        {
            foreach (var (index, line) in lines.Index())
                writer.WriteLine($"{line, -72}{letter}{index + 1, 7}");
        }
    }

    /// <summary>The values with commas between and a semicolon after, on lines that split none of them.</summary>
    private static List<string> Wrapped(int width, string[] values)
    {
        List<string> lines = [""];
        foreach (string value in values.Select((value, i) => value + (i < values.Length - 1 ? "," : ";")))
        {
            if (lines[^1].Length + value.Length > width)
                lines.Add("");
            lines[^1] += value;
        }

        return lines;
    }
}
