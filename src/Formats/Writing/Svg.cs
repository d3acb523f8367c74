using System.Xml;
using static System.FormattableString;

namespace Metaheur.Formats;

/// <summary>A curve as one path of cubic Béziers, seen from above with y up.</summary>
internal static class Svg
{
    /// <summary>How far the path may be from a curve that is not piecewise cubic, as a share of the curve's extent.</summary>
    public const double Tolerance = 1e-6;

    /// <summary>Text that stays text in XML and HTML.</summary>
    public static string Escaped(string text) =>
        System.Net.WebUtility.HtmlEncode(
            string.Concat(
                text.Select(letter => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter) ? letter : '?')
            )
        );

    public static void Write(TextWriter writer, NurbsCurve curve, string name, LengthUnit unit)
    {
        var (low, high) = UnitFrame.Box([.. Samples.Parameters(curve).Select(curve.Spline.PointAt)]);
        double extent = Math.Max(Math.Max((high - low)[0], (high - low)[1]), 1e-300),
            margin = 0.02 * extent,
            width = (high - low)[0] + (2 * margin),
            height = (high - low)[1] + (2 * margin);

        // Viewers draw in single precision, which map coordinates would exhaust.
        Double4 origin = low.Length() > 100 * extent ? low : Double4.Zero;
        var (perUnit, suffix) = unit switch
        {
            LengthUnit.Inch => (1, "in"),
            LengthUnit.Metre => (1000, "mm"),
            _ => (1, "mm"),
        };
        string At(Double4 point) => Invariant($"{point[0] - origin[0]},{point[1] - origin[1]}");
        string accuracy = curve is { Degree: <= 3, IsRational: false }
            ? "The path is exact."
            : Invariant($"The path is within {Tolerance * extent:G2} of the curve.");
        writer.WriteLine(
            Invariant(
                $"""<svg xmlns="http://www.w3.org/2000/svg" width="{width * perUnit:G9}{suffix}" height="{height * perUnit:G9}{suffix}" viewBox="{(low - origin)[0] - margin} {-(high - origin)[1] - margin} {width} {height}">"""
            )
        );
        writer.WriteLine($"<title>{Escaped(name)}</title>");
        writer.WriteLine(
            $"<desc>{accuracy}{(curve.Dimension == 3 ? " It is the view along z." : "")}{(origin == Double4.Zero ? "" : Invariant($" Its origin is at {origin[0]}, {origin[1]}."))}</desc>"
        );
        writer.Write(
            Invariant(
                $"""<path transform="scale(1,-1)" fill="none" stroke="black" stroke-width="{extent / 500:G3}" stroke-linejoin="round" d="M{At(curve.Spline.PointAt(curve.Domain.Start))}"""
            )
        );
        var pieces = PiecewiseCurve.Of(curve.Spline);
        foreach (
            int span in Enumerable
                .Range(curve.Degree, curve.ControlPoints.Count - curve.Degree)
                .Where(span => pieces.Width(span) > 0)
        )
        {
            foreach (
                Double4[] cubic in Cubics(
                    pieces,
                    span,
                    curve.Knots[span],
                    curve.Knots[span + 1],
                    Tolerance * extent,
                    depth: 12
                )
            )
                writer.Write($"\nC{At(cubic[1])} {At(cubic[2])} {At(cubic[3])}");
        }

        writer.WriteLine($"{(curve.ControlPoints[0] == curve.ControlPoints[^1] ? "Z" : "")}\"/>\n</svg>");
    }

    /// <summary>Hermite's cubic over an interval, halved until it is near enough. A cubic is its own at once.</summary>
    private static IEnumerable<Double4[]> Cubics(
        PiecewiseCurve curve,
        int span,
        double from,
        double to,
        double tolerance,
        int depth
    )
    {
        CurveJet start = curve.JetAt(span, from),
            end = curve.JetAt(span, to);
        Double4[] c =
        [
            start.Point,
            start.Point + (start.Velocity * ((to - from) / 3)),
            end.Point - (end.Velocity * ((to - from) / 3)),
            end.Point,
        ];
        double Miss(double t) =>
            (
                (
                    (c[0] * Math.Pow(1 - t, 3))
                    + (((c[1] * (1 - t)) + (c[2] * t)) * (3 * t * (1 - t)))
                    + (c[3] * t * t * t)
                ) - curve.PointAt(span, double.Lerp(from, to, t))
            ).Length();
        return depth == 0 || Enumerable.Range(1, 7).All(k => Miss(k / 8.0) < 0.8 * tolerance)
            ? [c]
            : Cubics(curve, span, from, (from + to) / 2, tolerance, depth - 1)
                .Concat(Cubics(curve, span, (from + to) / 2, to, tolerance, depth - 1));
    }
}
