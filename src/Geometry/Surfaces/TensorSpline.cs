namespace Metaheur.Geometry;

/// <summary>
/// The unchecked working form of a surface. Control points are homogeneous, and (i, j) is at
/// i · <see cref="CountV"/> + j.
/// </summary>
internal sealed record TensorSpline(int DegreeU, int DegreeV, double[] KnotsU, double[] KnotsV, Double4[] Control)
{
    public int CountU => KnotsU.Length - DegreeU - 1;

    public int CountV => KnotsV.Length - DegreeV - 1;

    public bool IsRational => Array.Exists(Control, point => point.Weight() != Control[0].Weight());

    public double[] Weights() => Array.ConvertAll(Control, point => point.Weight());

    /// <summary>The control points of one i, as a curve in v.</summary>
    public Spline Row(int i) => new(DegreeV, KnotsV, Control[(i * CountV)..((i + 1) * CountV)]);

    /// <summary>The same shape with u and v exchanged.</summary>
    public TensorSpline Transposed()
    {
        var control = new Double4[Control.Length];
        for (int i = 0; i < CountU; i++)
        {
            for (int j = 0; j < CountV; j++)
                control[(j * CountU) + i] = Control[(i * CountV) + j];
        }
        return new TensorSpline(DegreeV, DegreeU, KnotsV, KnotsU, control);
    }

    /// <summary>Applies a linear operation on curves to every row.</summary>
    public TensorSpline AlongV(Func<Spline, Spline> change)
    {
        Spline[] rows = [.. Enumerable.Range(0, CountU).Select(i => change(Row(i)))];
        return this with
        {
            DegreeV = rows[0].Degree,
            KnotsV = rows[0].Knots,
            Control = [.. rows.SelectMany(row => row.Control)],
        };
    }

    /// <summary>Applies a linear operation on curves to every column.</summary>
    public TensorSpline AlongU(Func<Spline, Spline> change) => Transposed().AlongV(change).Transposed();

    public TensorSpline WithKnots(double[] inU, double[] inV) =>
        AlongU(curve => curve.WithKnots(inU)).AlongV(curve => curve.WithKnots(inV));

    /// <summary>The homogeneous point, or a partial derivative of it.</summary>
    public Double4 HomogeneousAt(Uv at, int orderU = 0, int orderV = 0)
    {
        Span<double> inU = stackalloc double[DegreeU + 1];
        Span<double> inV = stackalloc double[DegreeV + 1];
        int spanU = KnotVector.SpanOf(KnotsU, DegreeU, at.U);
        int spanV = KnotVector.SpanOf(KnotsV, DegreeV, at.V);
        Basis.Evaluate(KnotsU, DegreeU, spanU, at.U, inU, orderU);
        Basis.Evaluate(KnotsV, DegreeV, spanV, at.V, inV, orderV);
        Double4 sum = Double4.Zero;
        for (int i = 0; i <= DegreeU; i++)
        {
            int firstInRow = ((spanU - DegreeU + i) * CountV) + spanV - DegreeV;
            for (int j = 0; j <= DegreeV; j++)
                sum = Lanes.Fma(Control[firstInRow + j], inU[i] * inV[j], sum);
        }

        return sum;
    }

    /// <summary>A partial derivative, from Leibniz's rule on A = w·S.</summary>
    public Double4 DerivativeAt(Uv at, int orderU, int orderV)
    {
        // Entry (k, l) of each is differentiated k times by u and l times by v.
        var weight = new double[orderU + 1, orderV + 1];
        var surface = new Double4[orderU + 1, orderV + 1];
        for (int k = 0; k <= orderU; k++)
        {
            for (int l = 0; l <= orderV; l++)
            {
                Double4 homogeneous = HomogeneousAt(at, k, l);
                weight[k, l] = homogeneous.Weight();
                surface[k, l] = LessLowerOrders(homogeneous, k, l).WithoutWeight() / weight[0, 0];
            }
        }
        return surface[orderU, orderV];

        // Takes away every term of Leibniz's sum in which the weight is differentiated.
        Double4 LessLowerOrders(Double4 rest, int k, int l)
        {
            for (int i = 0; i <= k; i++)
            {
                for (int j = 0; j <= l; j++)
                {
                    if (i == 0 && j == 0)
                        continue;
                    double factor = SpanBasis.Binomial(k, i) * SpanBasis.Binomial(l, j) * weight[i, j];
                    rest -= surface[k - i, l - j] * factor;
                }
            }
            return rest;
        }
    }
}
