namespace Metaheur.Geometry;

/// <summary>
/// Rules of knot vectors. With n control points of degree p there are n + p + 1 knots, and the domain is knots[p] to
/// knots[n].
/// </summary>
internal static class KnotVector
{
    /// <summary>The highest degree that Open CASCADE reads.</summary>
    public const int MaxDegree = 25;

    public static void Validate(ReadOnlySpan<double> knots, int degree, int controlCount)
    {
        if (degree is < 1 or > MaxDegree)
            throw new InputException($"the degree must be from 1 to {MaxDegree}, not {degree}");
        if (controlCount <= degree)
            throw new InputException($"degree {degree} needs at least {degree + 1} control points, not {controlCount}");
        int needed = controlCount + degree + 1;
        if (knots.Length != needed)
        {
            throw new InputException(
                $"{controlCount} control points of degree {degree} need {needed} knots, not {knots.Length}"
            );
        }
        for (int i = 0; i < knots.Length; i++)
        {
            bool descends = i > 0 && knots[i] < knots[i - 1];
            if (descends || !double.IsFinite(knots[i]))
                throw new InputException($"knot {i + 1} is not finite or is below the one before; knots must ascend");
        }
        if (knots[degree] == knots[controlCount])
            throw new InputException("the knots leave the curve no domain");
        ValidateMultiplicities(knots, degree, controlCount);
    }

    /// <summary>The non-empty span [knots[s], knots[s + 1]) that holds u, or the nearest one.</summary>
    public static int SpanOf(ReadOnlySpan<double> knots, int degree, double u)
    {
        // The first and the last span of the domain that are not empty, and then bisection between them.
        int low = degree;
        int high = knots.Length - degree - 2;
        while (knots[low] == knots[low + 1])
            low++;
        while (knots[high] == knots[high + 1])
            high--;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            if (knots[middle] <= u)
                low = middle;
            else
                high = middle - 1;
        }
        return low;
    }

    public static ReadOnlySpan<double> Interior(ReadOnlySpan<double> knots, int degree) =>
        knots[(degree + 1)..^(degree + 1)];

    /// <summary>The whole knot vector on [0, 1] around these interior knots.</summary>
    public static double[] Around(ReadOnlySpan<double> interior, int degree, bool periodic = false)
    {
        var knots = new double[interior.Length + (2 * degree) + 2];
        interior.CopyTo(knots.AsSpan(degree + 1));
        FillEnds(knots, degree, periodic);
        return knots;
    }

    /// <summary>
    /// Writes the knots outside the interior: repeats of 0 and 1, or the interior's copies a period away.
    /// </summary>
    public static void FillEnds(Span<double> knots, int degree, bool periodic)
    {
        int end = knots.Length - degree - 1;
        int period = end - degree;
        knots[degree] = 0;
        knots[end] = 1;
        for (int i = 1; i <= degree; i++)
        {
            knots[degree - i] = periodic ? knots[degree - i + period] - 1 : 0;
            knots[end + i] = periodic ? knots[end + i - period] + 1 : 1;
        }
    }

    /// <summary>The parameter that a control point stands over (its Greville abscissa).</summary>
    public static double Abscissa(ReadOnlySpan<double> knots, int degree, int control)
    {
        double sum = 0;
        foreach (double knot in knots.Slice(control + 1, degree))
            sum += knot;
        return sum / degree;
    }

    /// <summary>One more repeat would break the curve in two, or leave a control point without effect.</summary>
    private static void ValidateMultiplicities(ReadOnlySpan<double> knots, int degree, int controlCount)
    {
        for (int i = 0; i < knots.Length; i++)
        {
            bool interior = knots[i] > knots[degree] && knots[i] < knots[controlCount];
            int most = interior ? degree : degree + 1;
            if (i + most < knots.Length && knots[i + most] == knots[i])
            {
                string kind = interior ? "interior" : "end";
                throw new InputException(
                    $"knot {i + 1} is repeated more than {most} times, the most for an {kind} knot of degree {degree}"
                );
            }
        }
    }
}
