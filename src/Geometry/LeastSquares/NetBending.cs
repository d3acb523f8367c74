namespace Metaheur.Geometry;

/// <summary>The bending of a surface's control net, which fairing penalises.</summary>
internal static class NetBending
{
    /// <summary>In mean cell widths. It keeps crowded knots from making the net very stiff. Empirical.</summary>
    private const double LeastSpacing = 0.1;

    /// <summary>
    /// A discrete thin plate: the second differences along rows and columns, and each face's twist. All vanish on an
    /// evenly covered plane.
    /// </summary>
    public static Bend[] Of(AxisBasis u, AxisBasis v)
    {
        double[] inU = InverseSpacings(u);
        double[] inV = InverseSpacings(v);
        int rowLength = v.Count;
        List<Bend> bends = [];
        for (int i = 0; i < u.Count; i++)
        {
            for (int j = 0; j < v.Count; j++)
            {
                int control = (i * rowLength) + j;
                if (i > 0 && i < u.Count - 1)
                    bends.Add(SecondDifference(control, rowLength, inU[i - 1], inU[i]));
                if (j > 0 && j < v.Count - 1)
                    bends.Add(SecondDifference(control, 1, inV[j - 1], inV[j]));
                if (i > 0 && j > 0)
                    bends.Add(Twist(control, rowLength, inU[i - 1], inV[j - 1]));
            }
        }
        return [.. bends];
    }

    /// <summary>The largest difference of the indices of two control points that a cell or a bend couples.</summary>
    public static int HalfWidth(AxisBasis u, AxisBasis v)
    {
        int ofCell = ((u.Order - 1) * v.Count) + v.Order - 1;
        int ofBend = 2 * v.Count;
        return Math.Max(ofCell, ofBend);
    }

    /// <summary>The slope after a control point less the slope before, from the inverse spacings there.</summary>
    private static Bend SecondDifference(int control, int stride, double before, double after) =>
        new([control - stride, control, control + stride], [before, -before - after, after]);

    /// <summary>Of the face that ends at a control point. A thin plate counts the squared twist twice.</summary>
    private static Bend Twist(int control, int rowLength, double inU, double inV)
    {
        double factor = Math.Sqrt(2 * inU * inV);
        int above = control - rowLength;
        return new Bend([above - 1, above, control - 1, control], [factor, -factor, -factor, factor]);
    }

    /// <summary>One over the gap from each control point's Greville abscissa to the next, in mean cells.</summary>
    private static double[] InverseSpacings(AxisBasis axis)
    {
        int degree = axis.Order - 1;
        var inverses = new double[axis.Count - 1];
        for (int i = 0; i < inverses.Length; i++)
        {
            double gap = KnotVector.Abscissa(axis.Knots, degree, i + 1) - KnotVector.Abscissa(axis.Knots, degree, i);
            inverses[i] = 1 / Math.Max(LeastSpacing, axis.Cells * gap);
        }
        return inverses;
    }
}
