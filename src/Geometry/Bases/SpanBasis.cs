using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>
/// The basis functions of one knot span as polynomials in s, which runs from −1 to 1 across it.
/// All divisions happen here, once a span, and the centred variable keeps the powers well conditioned.
/// </summary>
internal sealed class SpanBasis(int degree)
{
    private readonly int order = degree + 1;
    private readonly double[] coefficients = new double[(degree + 1) * (degree + 1)];
    private readonly double[] scratch = new double[degree + 1];

    /// <summary>The degree knots on each side that shape the span, in s.</summary>
    private readonly double[] localKnots = new double[2 * degree];

    /// <summary>The blossom of sᵏ is the k-th elementary symmetric polynomial times this, 1 / C(degree, k).</summary>
    private readonly double[] blossomFactors =
    [
        .. Enumerable.Range(0, degree + 1).Select(power => 1 / Binomial(degree, power)),
    ];

    /// <summary>The u at which s is 0.</summary>
    public double Middle { get; private set; }

    /// <summary>ds/du.</summary>
    public double Stretch { get; private set; }

    /// <summary>Coefficients of 1, s, s², … in the function of the span's j-th control point.</summary>
    public ReadOnlySpan<double> this[int j] => coefficients.AsSpan(j * order, order);

    public void Load(ReadOnlySpan<double> knots, int span)
    {
        Middle = 0.5 * (knots[span] + knots[span + 1]);
        Stretch = 2 / (knots[span + 1] - knots[span]);
        ReadOnlySpan<double> near = knots.Slice(span + 1 - degree, 2 * degree);
        for (int i = 0; i < near.Length; i++)
            localKnots[i] = (near[i] - Middle) * Stretch;
        if (degree == 3)
            CubicSpanBasis.Write(localKnots, coefficients);
        else
            LoadAnyDegree();
    }

    /// <summary>The polynomial that the span's control points make.</summary>
    public void Combine(ReadOnlySpan<Double4> control, Span<Double4> polynomial)
    {
        for (int power = 0; power < order; power++)
        {
            Double4 sum = Double4.Zero;
            for (int j = 0; j < order; j++)
                sum = Lanes.Fma(control[j], coefficients[(j * order) + power], sum);
            polynomial[power] = sum;
        }
    }

    /// <summary>
    /// How the span's polynomial changes with knot span + 1 − degree + <paramref name="knot"/>, control points held.
    /// A control point is the blossom at its degree knots, so moving one of those knots acts on this span
    /// as moving the point by minus the blossom's slope would.
    /// </summary>
    public void KnotDerivative(ReadOnlySpan<Double4> polynomial, int knot, Span<Double4> derivative)
    {
        derivative[..order].Clear();

        // Control point j has the local knots from j to j + degree − 1.
        int firstControl = Math.Max(0, knot - degree + 1);
        int lastControl = Math.Min(degree, knot);
        Span<double> symmetric = scratch;
        for (int j = firstControl; j <= lastControl; j++)
        {
            WriteSymmetricPolynomials(j, knot, symmetric);
            Double4 slope = Double4.Zero;
            for (int power = 1; power < order; power++)
                slope = Lanes.Fma(polynomial[power], symmetric[power - 1] * blossomFactors[power], slope);
            Double4 move = slope * -Stretch;
            for (int power = 0; power < order; power++)
                derivative[power] = Lanes.Fma(move, coefficients[(j * order) + power], derivative[power]);
        }
    }

    public static double Binomial(int n, int k)
    {
        double value = 1;
        for (int i = 1; i <= k; i++)
            value = value * (n - k + i) / i;
        return value;
    }

    /// <summary>The elementary symmetric polynomials of a control point's local knots, with one left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteSymmetricPolynomials(int control, int leftOut, Span<double> symmetric)
    {
        symmetric[0] = 1;
        int taken = 0;
        for (int i = control; i < control + degree; i++)
        {
            if (i == leftOut)
                continue;
            taken++;
            symmetric[taken] = 0;
            for (int k = taken; k > 0; k--)
                symmetric[k] += localKnots[i] * symmetric[k - 1];
        }
    }

    /// <summary>
    /// The recurrence of <see cref="Basis"/> on polynomials. Each function, over its width, keeps its product with
    /// (end − s) and saves its product with (s − start) for the next.
    /// </summary>
    private void LoadAnyDegree()
    {
        Array.Clear(coefficients);
        coefficients[0] = 1;
        Span<double> saved = scratch;
        for (int level = 1; level <= degree; level++)
        {
            saved.Clear();
            for (int j = 0; j < level; j++)
            {
                double start = localKnots[degree + j - level];
                double end = localKnots[degree + j];
                double inverseWidth = 1 / (end - start);
                Span<double> function = coefficients.AsSpan(j * order, level + 1);

                // Multiplying by s brings up the coefficient of the power below.
                double shareBelow = 0;
                for (int power = 0; power <= level; power++)
                {
                    double share = function[power] * inverseWidth;
                    function[power] = saved[power] + ((end * share) - shareBelow);
                    saved[power] = shareBelow - (start * share);
                    shareBelow = share;
                }
            }
            saved.CopyTo(coefficients.AsSpan(level * order));
        }
    }
}
