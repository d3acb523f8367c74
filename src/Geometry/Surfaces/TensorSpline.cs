namespace Metaheur.Geometry;

/// <summary>The two parameters of a point on a surface.</summary>
public readonly record struct Uv(double U, double V);

/// <summary>The unchecked working form of a surface. Control points are homogeneous, and (i, j) is at i · <see cref="CountV"/> + j.</summary>
internal sealed record TensorSpline(int DegreeU, int DegreeV, double[] KnotsU, double[] KnotsV, Double4[] Control)
{
    public int CountU => KnotsU.Length - DegreeU - 1;

    public int CountV => KnotsV.Length - DegreeV - 1;

    public bool IsRational => Array.Exists(Control, point => point.Weight() != Control[0].Weight());

    public double[] Weights() => Array.ConvertAll(Control, point => point.Weight());

    /// <summary>The control points of one i, as a curve in v.</summary>
    public Spline Row(int i) => new(DegreeV, KnotsV, Control[(i * CountV)..((i + 1) * CountV)]);

    public TensorSpline Transposed() =>
        new(
            DegreeV,
            DegreeU,
            KnotsV,
            KnotsU,
            [.. Control.Select((_, k) => Control[(k % CountU * CountV) + (k / CountU)])]
        );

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

    public TensorSpline AlongU(Func<Spline, Spline> change) => Transposed().AlongV(change).Transposed();

    public TensorSpline WithKnots(double[] inU, double[] inV) =>
        AlongU(curve => curve.WithKnots(inU)).AlongV(curve => curve.WithKnots(inV));

    public Double4 HomogeneousAt(Uv at, int orderU = 0, int orderV = 0)
    {
        Span<double> inU = stackalloc double[DegreeU + 1],
            inV = stackalloc double[DegreeV + 1];
        int spanU = KnotVector.SpanOf(KnotsU, DegreeU, at.U),
            spanV = KnotVector.SpanOf(KnotsV, DegreeV, at.V);
        Basis.Evaluate(KnotsU, DegreeU, spanU, at.U, inU, orderU);
        Basis.Evaluate(KnotsV, DegreeV, spanV, at.V, inV, orderV);
        Double4 sum = Double4.Zero;
        for (int i = 0; i <= DegreeU; i++)
        {
            for (int j = 0; j <= DegreeV; j++)
                sum = Lanes.Fma(Control[((spanU - DegreeU + i) * CountV) + spanV - DegreeV + j], inU[i] * inV[j], sum);
        }

        return sum;
    }

    /// <summary>A partial derivative, from Leibniz's rule on A = w·S.</summary>
    public Double4 DerivativeAt(Uv at, int orderU, int orderV)
    {
        var (homogeneous, derivatives) = (new Double4[orderU + 1, orderV + 1], new Double4[orderU + 1, orderV + 1]);
        for (int k = 0; k <= orderU; k++)
        {
            for (int l = 0; l <= orderV; l++)
            {
                Double4 rest = homogeneous[k, l] = HomogeneousAt(at, k, l);
                for (int term = 1; term < (k + 1) * (l + 1); term++)
                {
                    var (i, j) = int.DivRem(term, l + 1);
                    rest -=
                        derivatives[k - i, l - j]
                        * (SpanBasis.Binomial(k, i) * SpanBasis.Binomial(l, j) * homogeneous[i, j].Weight());
                }

                derivatives[k, l] = rest.WithoutWeight() / homogeneous[0, 0].Weight();
            }
        }

        return derivatives[orderU, orderV];
    }
}
