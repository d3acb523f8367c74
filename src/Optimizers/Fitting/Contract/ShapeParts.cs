using static System.FormattableString;

namespace Metaheur.Optimizers;

/// <summary>
/// Checks the parts of a shape that a fitting method hands in, so that none competes with a shape that the fit does
/// not allow. Each check returns a copy that the method cannot change.
/// </summary>
internal static class ShapeParts
{
    /// <summary>The knots in ascending order.</summary>
    public static double[] Knots(IEnumerable<double> knots, int degree)
    {
        double[] sorted = [.. knots.Order()];
        for (int i = 0; i < sorted.Length; i++)
        {
            if (sorted[i] is not (> 0 and < 1))
                throw Refusal(Invariant($"give only the interior knots, which lie between 0 and 1, not {sorted[i]}"));
            if (i >= degree && sorted[i - degree] == sorted[i])
                throw Refusal(Invariant($"the knot {sorted[i]} is repeated more than the degree, {degree} times"));
        }
        return sorted;
    }

    public static void RequireInitialKnots(ReadOnlySpan<double> knots, ReadOnlySpan<double> initial)
    {
        if (!knots.SequenceEqual(initial))
            throw Refusal($"this fit holds its knots; use InitialKnots, or {Declare(Vary.Knots)}");
    }

    /// <summary>Null if there are none.</summary>
    public static double[]? Weights(IEnumerable<double>? weights, int count, FitTask task)
    {
        if (weights is null)
            return null;
        double[] copy = Counted(weights, count, "weights, one for each control point");
        if (!copy.All(weight => weight > 0 && double.IsFinite(weight)))
            throw Refusal("weights must be positive and finite");
        if (!task.WeightsAreFree && copy.Any(weight => weight != copy[0]))
            throw Refusal($"this fit allows no weights; leave them out, or {Declare(Vary.Weights)}");
        return copy;
    }

    /// <summary>The control points in homogeneous form.</summary>
    public static Double4[] Control(IEnumerable<Point> controlPoints, double[]? weights, int count, int dimension)
    {
        Point[] points = Counted(controlPoints, count, "distinct control points for these knots");
        if (!points.All(point => point.IsFinite))
            throw Refusal("control points must be finite");
        if (points.Any(point => (dimension < 3 && point.Z != 0) || (dimension < 2 && point.Y != 0)))
            throw Refusal($"the points have {dimension} coordinates, so a control point's others must be 0");
        return [.. points.Select((point, i) => point.Lanes.Homogeneous(weights?[i] ?? 1))];
    }

    public static T[] Parameters<T>(IEnumerable<T> parameters, int count, Func<T, bool> isInDomain)
    {
        T[] copy = Counted(parameters, count, "parameters, one for each point");
        return copy.All(isInDomain) ? copy : throw Refusal("parameters must be from 0 to 1");
    }

    public static InputException Refusal(string cause) => new($"the fitting method gave an unusable shape: {cause}");

    private static string Declare(Vary vary) => $"override Varies with Vary.{vary}";

    private static T[] Counted<T>(IEnumerable<T> items, int count, string what)
    {
        T[] copy = [.. items];
        return copy.Length == count ? copy : throw Refusal($"there must be {count} {what}, not {copy.Length}");
    }
}
