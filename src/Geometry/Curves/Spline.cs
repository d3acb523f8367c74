namespace Metaheur.Geometry;

/// <summary>
/// The unchecked working form of a curve: a B-spline with homogeneous control points (w·x, w·y, w·z, w).
/// A periodic one is unclamped, and its last <see cref="Degree"/> control points repeat its first.
/// </summary>
internal sealed record Spline(int Degree, double[] Knots, Double4[] Control, bool Periodic = false)
{
    public int Count => Control.Length;

    /// <summary>The count without a periodic spline's repeats.</summary>
    public int DistinctCount => Count - (Periodic ? Degree : 0);

    public double Start => Knots[Degree];

    public double End => Knots[Count];

    public bool IsRational => Array.Exists(Control, point => point.Weight() != Control[0].Weight());

    public ReadOnlySpan<double> InteriorKnots => KnotVector.Interior(Knots, Degree);

    public double[] Weights() => Array.ConvertAll(Control, point => point.Weight());

    public int SpanOf(double u) => KnotVector.SpanOf(Knots, Degree, u);

    public Double4 PointAt(double u) => HomogeneousAt(u).Cartesian();

    public Spline WithWeights(double[] weights) =>
        this with
        {
            Control = [.. Control.Select((point, i) => point.Cartesian().Homogeneous(weights[i]))],
        };

    /// <summary>Writes the basis functions that are not zero at u, and returns the index of the first.</summary>
    public int BasisAt(double u, Span<double> basis, int order = 0)
    {
        int span = SpanOf(u);
        Basis.Evaluate(Knots, Degree, span, u, basis, order);
        return span - Degree;
    }

    /// <summary>The homogeneous point, or its derivative of some order.</summary>
    public Double4 HomogeneousAt(double u, int order = 0)
    {
        Span<double> basis = stackalloc double[Degree + 1];
        int first = BasisAt(u, basis, order);
        Double4 sum = Double4.Zero;
        for (int j = 0; j <= Degree; j++)
            sum = Lanes.Fma(Control[first + j], basis[j], sum);
        return sum;
    }

    /// <summary>The point and its derivatives, as many as fit, from Leibniz's rule on A = w·C.</summary>
    public void Derivatives(double u, Span<Double4> derivatives)
    {
        Span<double> weight = stackalloc double[derivatives.Length];
        for (int order = 0; order < derivatives.Length; order++)
        {
            Double4 rest = HomogeneousAt(u, order);
            weight[order] = rest.Weight();
            for (int i = 1; i <= order; i++)
                rest -= derivatives[order - i] * (SpanBasis.Binomial(order, i) * weight[i]);
            derivatives[order] = rest.WithoutWeight() / weight[0];
        }
    }

    /// <summary>The same shape with one more knot (Boehm's rule).</summary>
    public Spline WithKnot(double u)
    {
        if (Periodic)
            return WithKnots([u]);
        int span = SpanOf(u);
        Double4[] control = [.. Control.AsSpan(0, span), Double4.Zero, .. Control.AsSpan(span)];
        for (int i = span - Degree + 1; i <= span; i++)
        {
            double share = (u - Knots[i]) / (Knots[i + Degree] - Knots[i]);
            control[i] = Mix(Control[i - 1], Control[i], share);
        }
        return new Spline(Degree, [.. Knots.AsSpan(0, span + 1), u, .. Knots.AsSpan(span + 1)], control);
    }

    /// <summary>The same shape with more interior knots.</summary>
    public Spline WithKnots(IEnumerable<double> added)
    {
        double[] knots = [.. Knots.Concat(added).Order()];
        if (Periodic)
            KnotVector.FillEnds(knots, Degree, periodic: true);
        Double4[] control = ControlOn(knots);
        if (Periodic)
        {
            int distinct = control.Length - Degree;
            for (int i = 0; i < Degree; i++)
                control[distinct + i] = control[i];
        }
        return this with { Knots = knots, Control = control };
    }

    /// <summary>The same shape with its end knots repeated, as files store it.</summary>
    public Spline Clamped()
    {
        if (Knots[0] == Start && Knots[^1] == End)
            return this with { Periodic = false };
        double[] knots =
        [
            .. Enumerable.Repeat(Start, Degree + 1),
            .. Knots.Where(knot => knot > Start && knot < End),
            .. Enumerable.Repeat(End, Degree + 1),
        ];
        Double4[] control = ControlOn(knots);

        // Rounding must not open the seam.
        if (Periodic)
            control[^1] = control[0];
        return new Spline(Degree, knots, control);
    }

    /// <summary>De Boor's algorithm with a different parameter at each level.</summary>
    public Double4 Blossom(ReadOnlySpan<double> arguments, int span)
    {
        Span<Double4> points = stackalloc Double4[Degree + 1];
        Control.AsSpan(span - Degree, Degree + 1).CopyTo(points);
        for (int level = 1; level <= Degree; level++)
        {
            for (int j = 0; j <= Degree - level; j++)
            {
                double left = Knots[span - Degree + level + j];
                double right = Knots[span + 1 + j];
                double share = (arguments[level - 1] - left) / (right - left);
                points[j] = Mix(points[j], points[j + 1], share);
            }
        }
        return points[0];
    }

    /// <summary>Of the spans that overlap an interval, the one from which a blossom extrapolates least.</summary>
    public int WidestSpan(double from, double to)
    {
        int first = SpanOf(from);
        int widest = first;
        for (int span = first + 1; span < Count && Knots[span] < to; span++)
        {
            if (Width(span) > Width(widest))
                widest = span;
        }
        return widest;
    }

    private double Width(int span) => Knots[span + 1] - Knots[span];

    /// <summary>
    /// The control points of this shape on a finer knot vector: each is the blossom at its degree knots. Those whose
    /// knots are unchanged are carried over exactly.
    /// </summary>
    private Double4[] ControlOn(double[] knots)
    {
        var control = new Double4[knots.Length - Degree - 1];
        for (int i = 0; i < control.Length; i++)
        {
            ReadOnlySpan<double> window = knots.AsSpan(i + 1, Degree);
            control[i] = ControlWithKnots(window) ?? Blossom(window, WidestSpan(knots[i], knots[i + Degree + 1]));
        }
        return control;
    }

    /// <summary>The control point whose degree knots are these, if there is one.</summary>
    private Double4? ControlWithKnots(ReadOnlySpan<double> window)
    {
        // Control point i has the knots from i + 1 on. The repeats of the window's last knot say where it must end.
        ReadOnlySpan<double> knots = Knots.AsSpan(1);
        double last = window[^1];
        int end = Monotone.FirstAtOrAbove(knots, last) + window.Count(last);
        int index = end - Degree;
        if (index < 0 || index >= Count)
            return null;
        return window.SequenceEqual(knots.Slice(index, Degree)) ? Control[index] : null;
    }

    /// <summary>Exact where a and b agree, so equal weights stay equal.</summary>
    private static Double4 Mix(Double4 a, Double4 b, double share) =>
        Vector256.FusedMultiplyAdd(b - a, Lanes.All(share), a);
}
