namespace Metaheur.Formats;

/// <summary>What a length of 1 is. It labels the file; no coordinate is scaled.</summary>
public enum LengthUnit
{
    Millimetre,
    Metre,
    Inch,
}

/// <summary>Saves shapes in the format that a file's extension names. A file is replaced whole or not at all, and the same shape always gives the same bytes.</summary>
public static class ShapeFile
{
    private static string[] CurveExtensions =>
        [".json", ".step", ".stp", ".igs", ".iges", ".dxf", ".svg", ".obj", ".csv"];

    private static string[] SurfaceExtensions => [".json", ".step", ".stp", ".igs", ".iges", ".obj", ".stl", ".csv"];

    /// <summary>As .json, .step, .stp, .igs, .iges, .dxf, .svg, .obj (a polyline) or .csv (samples). The name is the file's by default.</summary>
    /// <exception cref="InputException">The extension is none of those, or the file cannot be written.</exception>
    public static void WriteCurve(
        string path,
        NurbsCurve curve,
        LengthUnit unit = LengthUnit.Millimetre,
        string? name = null
    )
    {
        (name, curve) = (
            name ?? Path.GetFileNameWithoutExtension(path),
            curve.Spline.Knots[0] < curve.Domain.Start || curve.Spline.Knots[^1] > curve.Domain.End
                ? NurbsCurve.From(curve.Spline.Clamped(), curve.Dimension)
                : curve
        );
        Action<TextWriter> write = ExtensionOf(path, forSurface: false) switch
        {
            ".json" => writer => writer.Write(ShapeJson.Write(curve)),
            ".step" or ".stp" => writer => new Step(writer, name, unit).Write(curve),
            ".igs" or ".iges" => writer => Iges.Write(writer, curve, name, unit),
            ".dxf" => writer => new Dxf(writer).Write(curve, unit),
            ".svg" => writer => Svg.Write(writer, curve, name, unit),
            ".obj" => writer => Samples.WriteObj(writer, curve, name),
            _ => writer => Samples.WriteCsv(writer, curve),
        };
        AtomicFile.WriteText(path, write);
    }

    /// <summary>As .json, .step, .stp, .igs, .iges, .obj or .stl (meshes), or .csv (samples). The name is the file's by default.</summary>
    /// <exception cref="InputException">The extension is none of those, or the file cannot be written.</exception>
    public static void WriteSurface(
        string path,
        NurbsSurface surface,
        LengthUnit unit = LengthUnit.Millimetre,
        string? name = null
    )
    {
        name ??= Path.GetFileNameWithoutExtension(path);
        if (
            surface.Domain
            != (new Uv(surface.KnotsU[0], surface.KnotsV[0]), new Uv(surface.KnotsU[^1], surface.KnotsV[^1]))
        )
            surface = NurbsSurface.From(
                surface.Spline.AlongU(curve => curve.Clamped()).AlongV(curve => curve.Clamped())
            );
        string extension = ExtensionOf(path, forSurface: true);
        if (extension == ".stl")
        {
            AtomicFile.Write(path, stream => Samples.WriteStl(stream, surface, name));
            return;
        }

        AtomicFile.WriteText(
            path,
            extension switch
            {
                ".json" => writer => writer.Write(ShapeJson.Write(surface)),
                ".step" or ".stp" => writer => new Step(writer, name, unit).Write(surface),
                ".igs" or ".iges" => writer => Iges.Write(writer, surface, name, unit),
                ".obj" => writer => Samples.WriteObj(writer, surface, name),
                _ => writer => Samples.WriteCsv(writer, surface),
            }
        );
    }

    /// <summary>The extension in lower case, if such a shape can be written with it or it is among <paramref name="others"/>.</summary>
    internal static string ExtensionOf(string path, bool forSurface, params string[] others)
    {
        string[] known = [.. forSurface ? SurfaceExtensions : CurveExtensions, .. others];
        return Array.Find(known, extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"{path}: a {(forSurface ? "surface" : "curve")} is saved by its file's extension, which must be one of {string.Join(' ', known)}"
            );
    }
}
