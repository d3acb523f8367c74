namespace Metaheur.Geometry;

/// <summary>
/// Turns a function, held in the first coordinate of a clamped spline, into its graph: (u, f) or (u, v, f).
/// </summary>
internal static class FunctionGraph
{
    private const int X = 0;
    private const int Y = 1;
    private const int Z = 2;

    public static Spline Of(Spline function)
    {
        Spline values = function with { Control = ValuesMovedTo(Y, function.Control) };
        return WithParameter(values, X, function.IsRational);
    }

    public static TensorSpline Of(TensorSpline function)
    {
        bool rational = function.IsRational;
        TensorSpline values = function with { Control = ValuesMovedTo(Z, function.Control) };
        TensorSpline withU = values.AlongU(curve => WithParameter(curve, X, rational));
        return withU.AlongV(curve => WithParameter(curve, Y, rational));
    }

    private static Double4[] ValuesMovedTo(int axis, Double4[] control) => Array.ConvertAll(control, point =>
        {
            Double4 weightOnly = point - point.WithoutWeight();
            return weightOnly.WithElement(axis, point[X]);
        });

    /// <summary>Makes one coordinate equal the parameter.</summary>
    private static Spline WithParameter(Spline function, int axis, bool rational) =>
        rational ? RationalWithParameter(function, axis) : PolynomialWithParameter(function, axis);

    /// <summary>The control values of the parameter itself are the Greville abscissae.</summary>
    private static Spline PolynomialWithParameter(Spline function, int axis)
    {
        var control = new Double4[function.Count];
        for (int i = 0; i < control.Length; i++)
        {
            Double4 point = function.Control[i];
            double abscissa = KnotVector.Abscissa(function.Knots, function.Degree, i);
            control[i] = point.WithElement(axis, abscissa * point.Weight());
        }
        return function with { Control = control };
    }

    /// <summary>
    /// The homogeneous coordinate u·w(u) is one degree higher than w, so every distinct knot is repeated once more.
    /// The blossom of that product averages over which argument the linear factor takes.
    /// </summary>
    private static Spline RationalWithParameter(Spline function, int axis)
    {
        int degree = function.Degree + 1;
        double[] knots = [.. function.Knots.Concat(function.Knots.Distinct()).Order()];
        var control = new Double4[knots.Length - degree - 1];
        for (int i = 0; i < control.Length; i++)
        {
            int span = function.WidestSpan(knots[i], knots[i + degree + 1]);
            double[] arguments = knots[(i + 1)..(i + 1 + degree)];
            for (int taken = 0; taken < degree; taken++)
            {
                double[] others = [.. arguments[..taken], .. arguments[(taken + 1)..]];
                Double4 blossom = function.Blossom(others, span);
                control[i] += blossom.WithElement(axis, arguments[taken] * blossom.Weight()) / degree;
            }
        }
        return new Spline(degree, knots, control);
    }
}
