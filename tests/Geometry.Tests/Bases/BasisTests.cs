using CsCheck;

namespace Metaheur.Geometry.Tests;

/// <summary>The reference recurrence against the definition, and every tuned basis against the reference.</summary>
public class BasisTests
{
    [Fact]
    public void The_reference_agrees_with_the_recursive_definition() =>
        Places(Gen.Int[1, 6])
            .Holds(place =>
            {
                var (knots, degree, span, u) = place;
                var values = new double[degree + 1];
                for (int order = 0; order <= degree + 1; order++)
                {
                    Basis.Evaluate(knots, degree, span, u, values, order);
                    double tolerance = 1e-13 * (1 + values.Max(Math.Abs));
                    for (int j = 0; j <= degree; j++)
                        Assert.Equal(Definition(knots, span - degree + j, degree, u, order), values[j], tolerance);
                }
            });

    [Fact]
    public void The_basis_is_a_partition_of_unity() =>
        Places(Gen.Int[1, 6])
            .Holds(place =>
            {
                double[] values = place.ReferenceValues();
                Assert.Equal(1, values.Sum(), 1e-14);
                Assert.All(values, value => Assert.True(value >= 0));
            });

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(9)]
    public void Span_polynomials_agree_with_the_reference(int degree) =>
        Places(Gen.Const(degree))
            .Holds(place =>
            {
                var basis = new SpanBasis(degree);
                basis.Load(place.Knots, place.Span);
                double s = (place.U - basis.Middle) * basis.Stretch;
                foreach (var (j, expected) in place.ReferenceValues().Index())
                {
                    double[] coefficients = basis[j].ToArray();
                    Assert.Equal(expected, coefficients.Select((c, power) => c * Math.Pow(s, power)).Sum(), 1e-13);
                }
            });

    [Fact]
    public void The_centred_cubic_basis_agrees_with_the_reference() =>
        Gen.Select(Places(Gen.Const(3)), Cases.Between(0, 1))
            .Holds(sample =>
            {
                var (place, share) = sample;
                double centre = double.Lerp(place.Knots[place.Span], place.Knots[place.Span + 1], share);
                double t = place.U - centre;
                Double4 values = CentredCubicBasis.Of(place.Knots, place.Span, centre).Mix(1, t, t * t, t * t * t);
                Near.Equal(Vector256.Create(place.ReferenceValues()), values, 1e-13);
            });

    [Fact]
    public void An_axis_of_a_surface_agrees_with_the_reference() =>
        Places(Gen.Int[1, 6])
            .Holds(place =>
            {
                var axis = new AxisBasis(place.Degree, place.Knots);
                int cell = axis.CellOf(place.U);
                var values = new double[axis.Order];
                axis.Values(cell, place.U, values);
                Assert.Equal(place.Span - place.Degree, cell);
                Assert.Equal(place.ReferenceValues(), values, (a, b) => Math.Abs(a - b) < 1e-13);
            });

    [Fact]
    public void A_piecewise_curve_and_its_derivatives_agree_with_the_reference() =>
        Cases.CurvesWithParameter.Holds(sample =>
        {
            var (curve, u) = sample;
            var pieces = PiecewiseCurve.Of(curve.Spline);
            CurveJet jet = pieces.JetAt(pieces.SpanOf(u, 0), u);
            Near.Equal(curve.PointAt(u).Lanes, jet.Point, 1e-13);
            Near.Equal(curve.DerivativeAt(u).Lanes, jet.Velocity, 1e-10);
            Near.Equal(curve.DerivativeAt(u, 2).Lanes, jet.Acceleration, 1e-8);
        });

    /// <summary>Clamped or periodic knots, of which the first interior one may be doubled, and a parameter.</summary>
    private static Gen<Place> Places(Gen<int> degrees) =>
        from degree in degrees
        from interior in Gen.Int[0, 6].SelectMany(Cases.Interior)
        from repeats in Gen.Int[0, degree > 1 ? 1 : 0]
        from periodic in Gen.Bool
        from u in Cases.Between(0.001, 0.999)
        let knots = KnotVector.Around([.. interior.Take(repeats), .. interior], degree, periodic)
        select new Place(knots, degree, KnotVector.SpanOf(knots, degree, u), u);

    /// <summary>A derivative of function i, by recursion on its degree. A term over no width counts as zero.</summary>
    private static double Definition(double[] knots, int i, int degree, double u, int order)
    {
        if (degree == 0)
            return order == 0 && knots[i] <= u && u < knots[i + 1] ? 1 : 0;

        double ShareOf(int k)
        {
            double width = knots[k + degree] - knots[k];
            return width == 0 ? 0 : Definition(knots, k, degree - 1, u, Math.Max(order - 1, 0)) / width;
        }

        if (order > 0)
            return degree * (ShareOf(i) - ShareOf(i + 1));
        return ((u - knots[i]) * ShareOf(i)) + ((knots[i + degree + 1] - u) * ShareOf(i + 1));
    }

    private sealed record Place(double[] Knots, int Degree, int Span, double U)
    {
        public double[] ReferenceValues() => Reference.SpanFunctions(Knots, Degree, Span, U);
    }
}
