namespace Metaheur.Problems;

/// <summary>Point sets that need no file.</summary>
internal static class CurveShapes
{
    // csharpier-ignore
    private static ReadOnlySpan<double> TitaniumValues =>
        [
            0.644, 0.622, 0.638, 0.649, 0.652, 0.639, 0.646, 0.657, 0.652, 0.655,
            0.644, 0.663, 0.663, 0.668, 0.676, 0.676, 0.686, 0.679, 0.678, 0.683,
            0.694, 0.699, 0.710, 0.730, 0.763, 0.812, 0.907, 1.044, 1.336, 1.881,
            2.169, 2.075, 1.598, 1.211, 0.916, 0.746, 0.672, 0.627, 0.615, 0.607,
            0.606, 0.609, 0.603, 0.601, 0.603, 0.601, 0.611, 0.601, 0.608,
        ];

    public static PointSet Generate(string name, int? count)
    {
        if (name == "titanium")
            return Titanium(count);
        SyntheticCurve[] all = SyntheticCurves.All();
        SyntheticCurve shape = Array.Find(all, candidate => candidate.Name == name)
            ?? throw Spelling.Unknown("shape", name, ["titanium", .. all.Select(candidate => candidate.Name)]);
        return shape.Sample(count ?? shape.UsualCount);
    }

    /// <summary>De Boor and Rice's titanium heat data (1968), at 595 to 1075 in steps of 10.</summary>
    private static PointSet Titanium(int? count)
    {
        double[] values = [.. TitaniumValues];
        if (count is not null && count != values.Length)
            throw new InputException($"titanium is measured data of {values.Length} points, so it takes no count");
        return new PointSet(values.Select((y, i) => new Point(595 + (10 * i), y)));
    }
}
