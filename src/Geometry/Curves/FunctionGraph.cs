namespace Metaheur.Geometry;

/// <summary>Turns a function, held in the first coordinate of a clamped spline, into its graph: (u, f) or (u, v, f).</summary>
internal static class FunctionGraph
{
    public static Spline Of(Spline function) =>
        WithParameter(function with { Control = ValuesMovedTo(1, function.Control) }, 0, function.IsRational);

    public static TensorSpline Of(TensorSpline function) =>
        (function with { Control = ValuesMovedTo(2, function.Control) })
            .AlongU(curve => WithParameter(curve, 0, function.IsRational))
            .AlongV(curve => WithParameter(curve, 1, function.IsRational));

    private static Double4[] ValuesMovedTo(int axis, Double4[] control) =>
        Array.ConvertAll(control, point => (point - point.WithoutWeight()).WithElement(axis, point[0]));

    /// <summary>
    /// Makes one coordinate equal the parameter. If the spline is rational, u·w(u) is one degree higher than w;
    /// the blossom of that product averages over which argument the linear factor takes.
    /// </summary>
    private static Spline WithParameter(Spline function, int axis, bool rational)
    {
        if (!rational)
            return function with
            {
                Control =
                [
                    .. function.Control.Select(
                        (point, i) =>
                            point.WithElement(
                                axis,
                                KnotVector.Abscissa(function.Knots, function.Degree, i) * point.Weight()
                            )
                    ),
                ],
            };
        int degree = function.Degree + 1;
        double[] knots = [.. function.Knots.Concat(function.Knots.Distinct()).Order()];
        var control = new Double4[knots.Length - degree - 1];
        for (int i = 0; i < control.Length; i++)
        {
            int span = function.WidestSpan(knots[i], knots[i + degree + 1]);
            double[] window = knots[(i + 1)..(i + 1 + degree)];
            for (int taken = 0; taken < degree; taken++)
            {
                Double4 rest = function.Blossom([.. window[..taken], .. window[(taken + 1)..]], span);
                control[i] += rest.WithElement(axis, window[taken] * rest.Weight()) / degree;
            }
        }

        return new Spline(degree, knots, control);
    }
}
