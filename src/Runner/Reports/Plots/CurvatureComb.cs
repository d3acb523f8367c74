namespace Metaheur.Runner;

/// <summary>
/// Teeth that stand on the outside of a curve's bends, as long as its curvature in x and y. The longest are cut, or one
/// tight turn would flatten all the rest. Lengths are relative to the data's size, and were chosen by eye.
/// </summary>
internal static class CurvatureComb
{
    private const int ToothCount = 400;
    private const double LongestTooth = 0.07;

    /// <summary>Teeth above this quantile of the curvatures are cut.</summary>
    private const double UncutShare = 0.93;

    /// <summary>A tooth of full length stands for at least this, so that a straight curve has no comb.</summary>
    private const double LeastFullCurvature = 0.1;

    public static IEnumerable<(Point Root, Point Tip)> Teeth(CurveFit fit)
    {
        NurbsCurve curve = fit.Curve;
        Point size = SizeOf(fit);
        double[] parameters = [.. CurveSampler.Parameters(curve, Sampling.Chordal, ToothCount)];
        Point[] curvatures = Array.ConvertAll(parameters, u => CurvatureVector(curve, u, size));
        double[] ascending = [.. curvatures.Select(curvature => curvature.Length).Order()];
        double fullCurvature = Math.Max(Quantiles.Of(ascending, UncutShare), LeastFullCurvature);
        foreach (var (u, curvature) in parameters.Zip(curvatures))
        {
            Point root = curve.PointAt(u);
            double scale = LongestTooth / Math.Max(fullCurvature, curvature.Length);
            yield return (root, root - (scale * new Point(curvature.X * size.X, curvature.Y * size.Y)));
        }
    }

    /// <summary>
    /// The units of x and y: the data's diagonal, or for a function, which is drawn stretched, its sides.
    /// </summary>
    private static Point SizeOf(CurveFit fit)
    {
        var (low, high) = UnitFrame.Box([.. fit.Points.Select(point => point.Lanes)]);
        var sides = Point.From(high - low);
        double diagonal = (high - low).Length();
        return fit.IsFunction && sides.Y > 0 ? sides : new Point(diagonal, diagonal);
    }

    /// <summary>
    /// (v × a) × v / |v|⁴, which points to the centre of curvature; zero where the curve stands still.
    /// </summary>
    private static Point CurvatureVector(NurbsCurve curve, double u, Point size)
    {
        Point Relative(Point vector) => new(vector.X / size.X, vector.Y / size.Y);

        Point velocity = Relative(curve.DerivativeAt(u));
        Point acceleration = Relative(curve.DerivativeAt(u, 2));
        return velocity.Length > 0
            ? Portable.Pow(velocity.Length, -4) * velocity.Cross(acceleration).Cross(velocity)
            : default;
    }
}
