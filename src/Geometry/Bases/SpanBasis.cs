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
    private readonly double[] localKnots = new double[2 * degree];
    private readonly double[] scratch = new double[degree + 1];
    private readonly double[] blossomFactors =
    [
        .. Enumerable.Range(0, degree + 1).Select(power => 1 / Binomial(degree, power)),
    ];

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
            LoadCubic();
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
        Span<double> symmetric = scratch;
        for (int j = Math.Max(0, knot - degree + 1); j <= Math.Min(degree, knot); j++)
        {
            // Elementary symmetric polynomials of the control point's other knots.
            symmetric[0] = 1;
            for (int i = j, count = 0; i < j + degree; i++)
            {
                if (i == knot)
                    continue;
                symmetric[++count] = 0;
                for (int k = count; k > 0; k--)
                    symmetric[k] += localKnots[i] * symmetric[k - 1];
            }
            Double4 slope = Double4.Zero;
            for (int power = 1; power < order; power++)
                slope = Lanes.Fma(polynomial[power], symmetric[power - 1] * blossomFactors[power], slope);
            slope *= -Stretch;
            for (int power = 0; power < order; power++)
                derivative[power] = Lanes.Fma(slope, coefficients[(j * order) + power], derivative[power]);
        }
    }

    public static double Binomial(int n, int k)
    {
        double value = 1;
        for (int i = 1; i <= k; i++)
            value = value * (n - k + i) / i;
        return value;
    }

    /// <summary>Cox–de Boor on polynomials.</summary>
    private void LoadAnyDegree()
    {
        Array.Clear(coefficients);
        coefficients[0] = 1;
        Span<double> carried = scratch;
        for (int level = 1; level <= degree; level++)
        {
            carried.Clear();
            for (int j = 0; j < level; j++)
            {
                double left = localKnots[degree + j - level],
                    right = localKnots[degree + j];
                double inverseWidth = 1 / (right - left),
                    shareBelow = 0;
                Span<double> function = coefficients.AsSpan(j * order, level + 1);
                for (int power = 0; power <= level; power++)
                {
                    double share = function[power] * inverseWidth;
                    function[power] = carried[power] + ((right * share) - shareBelow);
                    carried[power] = shareBelow - (left * share);
                    shareBelow = share;
                }
            }
            carried.CopyTo(coefficients.AsSpan(level * order));
        }
    }

    /// <summary>The same recurrence unrolled, with a polynomial's four coefficients in the lanes.</summary>
    private void LoadCubic()
    {
        double[] k = localKnots;
        Double4 falling = Vector256.Create(0.5, -0.5, 0, 0),
            rising = Vector256.Create(0.5, 0.5, 0, 0);
        var (a0, a1) = Split(falling, k[1], k[3]);
        var (b1, b2) = Split(rising, k[2], k[4]);
        var (c0, c1) = Split(a0, k[0], k[3]);
        var (d1, d2) = Split(a1 + b1, k[1], k[4]);
        var (e2, e3) = Split(b2, k[2], k[5]);
        c0.CopyTo(coefficients, 0);
        (c1 + d1).CopyTo(coefficients, 4);
        (d2 + e2).CopyTo(coefficients, 8);
        e3.CopyTo(coefficients, 12);
    }

    /// <summary>The polynomial times (right − s) and times (s − left), each over right − left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Double4 Falling, Double4 Rising) Split(Double4 polynomial, double left, double right)
    {
        Double4 share = polynomial * (1 / (right - left));
        Double4 timesS = Vector256.Shuffle(share, Vector256.Create(3, 0, 1, 2L));
        return ((share * right) - timesS, timesS - (share * left));
    }
}
