namespace Metaheur.Geometry;

/// <summary>Values of the B-spline basis functions at one parameter, by the Cox–de Boor recurrence.</summary>
internal static class Basis
{
    /// <summary>
    /// Writes the derivative of the given order of the degree + 1 functions that live on the span,
    /// those of control points span − degree to span.
    /// </summary>
    public static void Evaluate(
        ReadOnlySpan<double> knots,
        int degree,
        int span,
        double u,
        Span<double> values,
        int order = 0
    )
    {
        values[0] = order > degree ? 0 : 1;
        for (int level = 1; level <= degree; level++)
        {
            // The derivative's recurrence differs from the value's only in its two factors.
            bool differentiate = level > degree - order;
            double carried = 0;
            for (int j = 0; j < level; j++)
            {
                double left = knots[span + 1 + j - level],
                    right = knots[span + 1 + j];
                double share = values[j] / (right - left);
                values[j] = carried + (share * (differentiate ? -level : right - u));
                carried = share * (differentiate ? level : u - left);
            }
            values[level] = carried;
        }
    }
}
