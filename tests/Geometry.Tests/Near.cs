namespace Metaheur.Geometry.Tests;

/// <summary>Assertions that positions agree to within a distance.</summary>
internal static class Near
{
    public static void Equal(Point expected, Point found, double tolerance) =>
        Assert.InRange(expected.DistanceTo(found), 0, tolerance);

    public static void Equal(Double4 expected, Double4 found, double tolerance) =>
        Assert.InRange((expected - found).Length(), 0, tolerance);

    /// <summary>Compares Cartesian points with homogeneous ones.</summary>
    public static void SameControl(Double4[] expected, Double4[] homogeneous, double tolerance)
    {
        Assert.Equal(expected.Length, homogeneous.Length);
        for (int i = 0; i < expected.Length; i++)
            Equal(expected[i], homogeneous[i].Cartesian(), tolerance);
    }
}
