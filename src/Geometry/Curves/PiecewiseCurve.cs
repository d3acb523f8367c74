using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>A position on a curve with its first two derivatives.</summary>
internal readonly record struct CurveJet(Double4 Point, Double4 Velocity, Double4 Acceleration);

/// <summary>A spline as one polynomial a span, for evaluating it many times. Reloading reuses the memory.</summary>
internal sealed class PiecewiseCurve(int degree)
{
    private readonly SpanBasis basis = new(degree);
    private double[] knots = [];

    // For each span, its homogeneous polynomial in s, and how u maps to s. Those of empty spans are never written.
    private Double4[] polynomials = [];
    private double[] middles = [];
    private double[] stretches = [];
    private double[] mostAccelerations = [];

    // The first and the last span that are not empty.
    private int firstSpan;
    private int lastSpan;
    private bool rational;

    public bool Periodic { get; private set; }

    public double Start => knots[firstSpan];

    public double End => knots[lastSpan + 1];

    public static PiecewiseCurve Of(Spline spline) => new PiecewiseCurve(spline.Degree).Load(spline);

    public PiecewiseCurve Load(Spline spline) => Load(spline.Knots, spline.Control, spline.Periodic);

    public PiecewiseCurve Load(ReadOnlySpan<double> allKnots, ReadOnlySpan<Double4> control, bool periodic)
    {
        allKnots.CopyTo(Vectors.Reserve(ref knots, allKnots.Length));
        Vectors.Reserve(ref middles, control.Length);
        Vectors.Reserve(ref stretches, control.Length);
        Vectors.Reserve(ref mostAccelerations, control.Length);
        Vectors.Reserve(ref polynomials, control.Length * (degree + 1));
        Periodic = periodic;
        rational = false;
        foreach (Double4 point in control)
            rational |= point.Weight() != 1;

        firstSpan = -1;
        for (int span = degree; span < control.Length; span++)
        {
            if (knots[span] == knots[span + 1])
                continue;
            if (firstSpan < 0)
                firstSpan = span;
            lastSpan = span;
            basis.Load(allKnots, span);
            basis.Combine(control[(span - degree)..], polynomials.AsSpan(span * (degree + 1)));
            middles[span] = basis.Middle;
            stretches[span] = basis.Stretch;
            double boundInS = rational
                ? AccelerationBound.OfRational(Polynomial(span), control.Slice(span - degree, degree + 1))
                : AccelerationBound.OfPolynomial(Polynomial(span));
            mostAccelerations[span] = boundInS * basis.Stretch * basis.Stretch;
        }
        return this;
    }

    /// <summary>A proven bound on the length of the second derivative within a span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MostAcceleration(int span) => mostAccelerations[span];

    public double EndOf(int span) => knots[span + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Width(int span) => knots[span + 1] - knots[span];

    /// <summary>The span's own variable s, from −1 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Local(int span, double u) => (u - middles[span]) * stretches[span];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Double4> Polynomial(int span) => polynomials.AsSpan(span * (degree + 1), degree + 1);

    /// <summary>The span of u, found by walking from a span near it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SpanOf(double u, int near)
    {
        int span = Math.Clamp(near, firstSpan, lastSpan);
        while (span > firstSpan && u < knots[span])
            span--;
        while (span < lastSpan && u >= knots[span + 1])
            span++;
        return span;
    }

    /// <summary>Brings a parameter into the domain: round the seam if periodic, else to the nearer end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Confine(double u)
    {
        double start = Start;
        double end = End;
        if (u >= start && u <= end)
            return u;
        if (!Periodic)
            return u < start ? start : end;
        double period = end - start;
        double turns = Math.Floor((u - start) / period);
        return u - (period * turns);
    }

    public double Confine(double u, int span) => Math.Clamp(u, knots[span], knots[span + 1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Double4 HomogeneousAt(int span, double u) => Horner(Polynomial(span), Local(span, u));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Double4 PointAt(int span, double u) =>
        rational ? HomogeneousAt(span, u).Cartesian() : HomogeneousAt(span, u).WithoutWeight();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CurveJet JetAt(int span, double u)
    {
        ReadOnlySpan<Double4> polynomial = Polynomial(span);
        double stretch = stretches[span];
        Double4 s = Lanes.All(Local(span, u));

        // Horner's rule for the value, the first derivative and half the second, in s and then in u.
        Double4 value = polynomial[^1];
        Double4 first = Double4.Zero;
        Double4 second = Double4.Zero;
        for (int power = polynomial.Length - 2; power >= 0; power--)
        {
            second = Lanes.Fma(second, s, first);
            first = Lanes.Fma(first, s, value);
            value = Lanes.Fma(value, s, polynomial[power]);
        }
        first *= stretch;
        second *= 2 * stretch * stretch;

        if (rational)
        {
            // From A = w·C follow C′ = (A′ − w′·C) / w and C″ = (A″ − 2·w′·C′ − w″·C) / w.
            double inverseWeight = 1 / value.Weight();
            double weightFirst = first.Weight();
            double weightSecond = second.Weight();
            value *= inverseWeight;
            first = (first - (value * weightFirst)) * inverseWeight;
            second = (second - (first * (2 * weightFirst)) - (value * weightSecond)) * inverseWeight;
        }
        return new CurveJet(value.WithoutWeight(), first.WithoutWeight(), second.WithoutWeight());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double4 Horner(ReadOnlySpan<Double4> polynomial, double s)
    {
        Double4 value = polynomial[^1];
        for (int power = polynomial.Length - 2; power >= 0; power--)
            value = Lanes.Fma(value, s, polynomial[power]);
        return value;
    }
}
