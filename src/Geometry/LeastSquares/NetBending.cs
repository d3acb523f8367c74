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

internal static class NetBending
{
    /// <summary>A discrete thin plate: the second differences along rows and columns, and each face's twist. All vanish on an evenly covered plane.</summary>
    public static Bend[] Of(AxisBasis u, AxisBasis v)
    {
        static double[] Slopes(AxisBasis axis) =>
            [
                .. Enumerable
                    .Range(0, axis.Count - 1)
                    .Select(i =>
                        1
                        / Math.Max(
                            0.1,
                            axis.Cells
                                * (
                                    KnotVector.Abscissa(axis.Knots, axis.Order - 1, i + 1)
                                    - KnotVector.Abscissa(axis.Knots, axis.Order - 1, i)
                                )
                        )
                    ),
            ];
        double[] inU = Slopes(u),
            inV = Slopes(v);
        List<Bend> bends = [];
        for (int k = 0, n = v.Count; k < u.Count * n; k++)
        {
            var (i, j) = int.DivRem(k, n);
            if (i > 0 && i < u.Count - 1)
                bends.Add(new Bend([k - n, k, k + n], [inU[i - 1], -inU[i - 1] - inU[i], inU[i]]));
            if (j > 0 && j < n - 1)
                bends.Add(new Bend([k - 1, k, k + 1], [inV[j - 1], -inV[j - 1] - inV[j], inV[j]]));
            if (i > 0 && j > 0 && Math.Sqrt(2 * inU[i - 1] * inV[j - 1]) is var twist)
                bends.Add(new Bend([k - n - 1, k - n, k - 1, k], [twist, -twist, -twist, twist]));
        }

        return [.. bends];
    }

    /// <summary>The largest difference of the indices of two control points that a cell or a bend couples.</summary>
    public static int HalfWidth(AxisBasis u, AxisBasis v) =>
        Math.Max(((u.Order - 1) * v.Count) + v.Order - 1, 2 * v.Count);
}
