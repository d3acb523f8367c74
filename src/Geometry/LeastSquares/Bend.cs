namespace Metaheur.Geometry;

/// <summary>One measure of a control net's bending: a weighted sum of a few control points.</summary>
internal readonly record struct Bend(int[] Controls, double[] Factors)
{
    public Double4 Of(Double4[] cartesian)
    {
        Double4 sum = Double4.Zero;
        for (int k = 0; k < Controls.Length; k++)
            sum = Lanes.Fma(cartesian[Controls[k]], Factors[k], sum);
        return sum;
    }
}
