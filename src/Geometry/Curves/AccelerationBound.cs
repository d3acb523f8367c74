namespace Metaheur.Geometry;

/// <summary>
/// A proven upper bound on the second derivative of one span, in its own variable s from −1 to 1, where a polynomial
/// is at most the sum of its coefficients' sizes.
/// </summary>
internal static class AccelerationBound
{
    public static double OfPolynomial(ReadOnlySpan<Double4> coefficients)
    {
        double bound = 0;
        for (int k = 2; k < coefficients.Length; k++)
            bound += k * (k - 1) * coefficients[k].WithoutWeight().Length();
        return bound;
    }

    /// <summary>
    /// From A = w·C follow C′ = (A′ − w′·C) / w and C″ = (A″ − 2·w′·C′ − w″·C) / w. The origin is put at the span's
    /// middle, which keeps C small.
    /// </summary>
    /// <param name="coefficients">Homogeneous.</param>
    /// <param name="control">The span's homogeneous control points, whose convex hull holds both C and w.</param>
    public static double OfRational(ReadOnlySpan<Double4> coefficients, ReadOnlySpan<Double4> control)
    {
        Double4 middle = coefficients[0].Cartesian();
        double leastWeight = double.PositiveInfinity;
        double reach = 0;
        foreach (Double4 point in control)
        {
            leastWeight = Math.Min(leastWeight, point.Weight());
            reach = Math.Max(reach, (point.Cartesian() - middle).Length());
        }

        double first = 0;
        double second = 0;
        double weightFirst = 0;
        double weightSecond = 0;
        for (int k = 1; k < coefficients.Length; k++)
        {
            double weight = coefficients[k].Weight();
            double size = (coefficients[k].WithoutWeight() - (middle * weight)).Length();
            first += k * size;
            second += k * (k - 1) * size;
            weightFirst += k * Math.Abs(weight);
            weightSecond += k * (k - 1) * Math.Abs(weight);
        }
        double speed = (first + (weightFirst * reach)) / leastWeight;
        return (second + (2 * weightFirst * speed) + (weightSecond * reach)) / leastWeight;
    }
}
