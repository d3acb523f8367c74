namespace Metaheur.Formats;

/// <summary>What a length of 1 is. It labels the file; no coordinate is scaled.</summary>
public enum LengthUnit
{
    Millimetre,
    Metre,
    Inch,
}

/// <summary>
/// Saves shapes in the format that a file's extension names. A file is replaced whole or not at all, and the same shape
/// always gives the same bytes.
/// </summary>
public static class ShapeFile
{
    private static string[] CurveExtensions =>
        [".json", ".step", ".stp", ".igs", ".iges", ".dxf", ".svg", ".obj", ".csv"];

    private static string[] SurfaceExtensions => [".json", ".step", ".stp", ".igs", ".iges", ".obj", ".stl", ".csv"];

    /// <summary>
    /// As .json, .step, .stp, .igs, .iges, .dxf, .svg, .obj (a polyline) or .csv (samples). The name is the file's by
    /// default.
    /// </summary>
    /// <exception cref="InputException">The extension is none of those, or the file cannot be written.</exception>
    public static void WriteCurve(
        string path,
        NurbsCurve curve,
        LengthUnit unit = LengthUnit.Millimetre,
        string? name = null
    )
    {
        name ??= Path.GetFileNameWithoutExtension(path);
        curve = Clamped(curve);
        Action<TextWriter> write = ExtensionOf(path, forSurface: false) switch
        {
            ".json" => writer => writer.Write(ShapeJson.Write(curve)),
            ".step" or ".stp" => writer => Step.Write(writer, curve, name, unit),
            ".igs" or ".iges" => writer => Iges.Write(writer, curve, name, unit),
            ".dxf" => writer => Dxf.Write(writer, curve, unit),
            ".svg" => writer => Svg.Write(writer, curve, name, unit),
            ".obj" => writer => Samples.WriteObj(writer, curve, name),
            _ => writer => Samples.WriteCsv(writer, curve),
        };
        AtomicFile.WriteText(path, write);
    }

    /// <summary>
    /// As .json, .step, .stp, .igs, .iges, .obj or .stl (meshes), or .csv (samples). The name is the file's by default.
    /// </summary>
    /// <exception cref="InputException">The extension is none of those, or the file cannot be written.</exception>
    public static void WriteSurface(
        string path,
        NurbsSurface surface,
        LengthUnit unit = LengthUnit.Millimetre,
        string? name = null
    )
    {
        name ??= Path.GetFileNameWithoutExtension(path);
        surface = Clamped(surface);
        string extension = ExtensionOf(path, forSurface: true);
        if (extension == ".stl")
        {
            AtomicFile.Write(path, stream => Samples.WriteStl(stream, surface, name));
            return;
        }

        Action<TextWriter> write = extension switch
        {
            ".json" => writer => writer.Write(ShapeJson.Write(surface)),
            ".step" or ".stp" => writer => Step.Write(writer, surface, name, unit),
            ".igs" or ".iges" => writer => Iges.Write(writer, surface, name, unit),
            ".obj" => writer => Samples.WriteObj(writer, surface, name),
            _ => writer => Samples.WriteCsv(writer, surface),
        };
        AtomicFile.WriteText(path, write);
    }

    /// <summary>
    /// The extension in lower case, if such a shape can be written with it or it is among <paramref name="others"/>.
    /// </summary>
    internal static string ExtensionOf(string path, bool forSurface, params string[] others)
    {
        string[] own = forSurface ? SurfaceExtensions : CurveExtensions;
        string[] known = [.. own, .. others];
        string? found = Array.Find(known, extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase));
        if (found is not null)
            return found;
        string shape = forSurface ? "surface" : "curve";
        throw new InputException(
            $"{path}: a {shape} is saved by its file's extension, which must be one of {string.Join(' ', known)}"
        );
    }

    /// <summary>The same curve with no knots outside its domain, so that its ends are control points.</summary>
    private static NurbsCurve Clamped(NurbsCurve curve)
    {
        bool hasOuterKnots = curve.Knots[0] < curve.Domain.Start || curve.Knots[^1] > curve.Domain.End;
        return hasOuterKnots ? NurbsCurve.From(curve.Spline.Clamped(), curve.Dimension) : curve;
    }

    /// <summary>The same surface with no knots outside its domain, so that the net's borders give its edges.</summary>
    private static NurbsSurface Clamped(NurbsSurface surface)
    {
        var firstKnots = new Uv(surface.KnotsU[0], surface.KnotsV[0]);
        var lastKnots = new Uv(surface.KnotsU[^1], surface.KnotsV[^1]);
        if (surface.Domain == (firstKnots, lastKnots))
            return surface;
        return NurbsSurface.From(surface.Spline.AlongU(curve => curve.Clamped()).AlongV(curve => curve.Clamped()));
    }
}
