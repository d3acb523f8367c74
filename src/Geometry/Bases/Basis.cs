using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>
/// The B-spline basis functions at one parameter, by the Cox–de Boor recurrence as in Algorithm A2.2 of Piegl and
/// Tiller, "The NURBS Book". This is the reference: every tuned basis and solver is tested against it.
/// <code>
/// N[i, j](u) = (u − U[i]) / (U[i + j] − U[i]) · N[i, j − 1](u)
///            + (U[i + j + 1] − u) / (U[i + j + 1] − U[i + 1]) · N[i + 1, j − 1](u)
/// </code>
/// On a span, one function of degree 0 is not zero. Each function of degree j − 1 gives a part to two of degree j, so
/// the values are raised in place, a degree at a time.
/// </summary>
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
        for (int j = 1; j <= degree; j++)
        {
            if (j <= degree - order)
                Raise(knots, span, j, u, values);
            else
                RaiseAndDifferentiate(knots, span, j, values);
        }
    }

    /// <summary>
    /// From degree j − 1 to degree j. The book divides by right + left; the difference of the knots is the same width
    /// with less rounding.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Raise(ReadOnlySpan<double> knots, int span, int j, double u, Span<double> values)
    {
        double saved = 0;
        for (int r = 0; r < j; r++)
        {
            double start = knots[span + 1 + r - j];
            double end = knots[span + 1 + r];
            double left = u - start;
            double right = end - u;
            double share = values[r] / (end - start);
            values[r] = saved + (right * share);
            saved = left * share;
        }
        values[j] = saved;
    }

    /// <summary>The derivative's recurrence differs only in its factors: j for left, and −j for right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RaiseAndDifferentiate(ReadOnlySpan<double> knots, int span, int j, Span<double> values)
    {
        double saved = 0;
        for (int r = 0; r < j; r++)
        {
            double share = values[r] / (knots[span + 1 + r] - knots[span + 1 + r - j]);
            values[r] = saved - (j * share);
            saved = j * share;
        }
        values[j] = saved;
    }
}
