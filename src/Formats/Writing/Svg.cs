using System.Net;
using System.Xml;
using static System.FormattableString;

namespace Metaheur.Formats;

/// <summary>A curve as one path of cubic Béziers, seen from above with y up.</summary>
internal static class Svg
{
    /// <summary>How far the path may be from a curve that is not piecewise cubic, as a share of its extent.</summary>
    private const double Tolerance = 1e-6;

    // For looks alone: the border as a share of the extent, and how many widths of the line make up the extent.
    private const double Margin = 0.02;
    private const double StrokesPerExtent = 500;

    /// <summary>Keeps the picture of a single point from having no size.</summary>
    private const double SmallestExtent = 1e-300;

    /// <summary>
    /// Viewers draw in single precision, which map coordinates would exhaust. A curve that is more than so many extents
    /// from the origin, and so would lose two of its seven digits, is drawn from its own corner.
    /// </summary>
    private const double FarFromOrigin = 100;

    /// <summary>Text that stays text in XML and HTML.</summary>
    public static string Escaped(string text)
    {
        static bool IsAllowed(char letter) => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter);

        string allowed = string.Concat(text.Select(letter => IsAllowed(letter) ? letter : '?'));
        return WebUtility.HtmlEncode(allowed);
    }

    public static void Write(TextWriter writer, NurbsCurve curve, string name, LengthUnit unit)
    {
        var (low, high) = UnitFrame.Box([.. Samples.Parameters(curve).Select(curve.Spline.PointAt)]);
        Double4 size = high - low;
        double extent = Math.Max(Math.Max(size[0], size[1]), SmallestExtent);
        Double4 origin = low.Length() > FarFromOrigin * extent ? low : Double4.Zero;

        // The picture's y runs down, so the path is mirrored, and the top of the view is at minus the highest y.
        double margin = Margin * extent;
        double left = (low - origin)[0] - margin;
        double top = -(high - origin)[1] - margin;
        double width = size[0] + (2 * margin);
        double height = size[1] + (2 * margin);
        string page = $"width=\"{PageLength(width, unit)}\" height=\"{PageLength(height, unit)}\"";
        string viewBox = Invariant($"viewBox=\"{left} {top} {width} {height}\"");

        writer.WriteLine($"<svg xmlns=\"http://www.w3.org/2000/svg\" {page} {viewBox}>");
        writer.WriteLine($"<title>{Escaped(name)}</title>");
        writer.WriteLine($"<desc>{Description(curve, extent, origin)}</desc>");
        WritePath(writer, curve, extent, origin);
        writer.WriteLine("</svg>");
    }

    /// <summary>SVG has no unit for metres.</summary>
    private static string PageLength(double length, LengthUnit unit) =>
        unit switch
        {
            LengthUnit.Inch => Invariant($"{length:G9}in"),
            LengthUnit.Metre => Invariant($"{length * 1000:G9}mm"),
            _ => Invariant($"{length:G9}mm"),
        };

    private static string Description(NurbsCurve curve, double extent, Double4 origin)
    {
        bool isPiecewiseCubic = curve is { Degree: <= 3, IsRational: false };
        string description = isPiecewiseCubic
            ? "The path is exact."
            : Invariant($"The path is within {Tolerance * extent:G2} of the curve.");
        if (curve.Dimension == 3)
            description += " It is the view along z.";
        if (origin != Double4.Zero)
            description += Invariant($" Its origin is at {origin[0]}, {origin[1]}.");
        return description;
    }

    private static void WritePath(TextWriter writer, NurbsCurve curve, double extent, Double4 origin)
    {
        string At(Double4 point) => Invariant($"{point[0] - origin[0]},{point[1] - origin[1]}");

        string strokeWidth = Invariant($"{extent / StrokesPerExtent:G3}");
        string style = $"fill=\"none\" stroke=\"black\" stroke-width=\"{strokeWidth}\" stroke-linejoin=\"round\"";
        writer.Write($"<path transform=\"scale(1,-1)\" {style} d=\"");

        writer.Write($"M{At(curve.Spline.PointAt(curve.Domain.Start))}");
        foreach (CubicBezier segment in CubicBezier.Approximate(curve, Tolerance * extent))
            writer.Write($"\nC{At(segment.StartHandle)} {At(segment.EndHandle)} {At(segment.End)}");
        bool isClosed = curve.ControlPoints[0] == curve.ControlPoints[^1];
        if (isClosed)
            writer.Write('Z');
        writer.WriteLine("\"/>");
    }
}
