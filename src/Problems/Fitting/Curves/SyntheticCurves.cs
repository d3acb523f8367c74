namespace Metaheur.Problems;

/// <summary>
/// Our own likenesses of the shapes in the papers, whose data is mostly unpublished. The usual counts are the papers'.
/// </summary>
internal static class SyntheticCurves
{
    public static SyntheticCurve[] All() =>
        [Face(), Parabolas(), LineSemicircle(), Blade(), Rocker(), Letter(), SexticBezier(), W(), Looping(), Wave()];

    private static SyntheticCurve Face() =>
        new(
            "face",
            UsualCount: 375,
            BSpline(
                degree: 3,
                [
                    (0.30, 1.00),
                    (0.44, 0.93),
                    (0.50, 0.78),
                    (0.50, 0.68),
                    (0.46, 0.62),
                    (0.52, 0.53),
                    (0.61, 0.43),
                    (0.58, 0.385),
                    (0.49, 0.38),
                    (0.51, 0.33),
                    (0.54, 0.30),
                    (0.47, 0.27),
                    (0.53, 0.235),
                    (0.47, 0.20),
                    (0.48, 0.14),
                    (0.49, 0.07),
                    (0.36, 0.05),
                    (0.24, 0.08),
                    (0.20, 0.00),
                ]
            )
        );

    private static SyntheticCurve Parabolas() =>
        new(
            "parabolas",
            UsualCount: 80,
            Line((-1, -2), (0, 0)),
            Bezier((0, 0), (1, 2), (2, 0)),
            Bezier((2, 0), (2.6, -1.2), (3.6, 0)),
            Bezier((3.6, 0), (5.1, 1.8), (6, 0)),
            Line((6, 0), (7, -2))
        )
        {
            EvenParameters = true,
        };

    private static SyntheticCurve LineSemicircle() =>
        new(
            "line-semicircle",
            UsualCount: 50,
            Line((-2, 0), (0, 0)),
            Arc(centre: (0, 1), radius: 1, fromDegrees: -90, toDegrees: 90)
        );

    private static SyntheticCurve Blade() =>
        new(
            "blade",
            UsualCount: 250,
            BSpline(
                degree: 4,
                [
                    (1.00, 0.00),
                    (0.88, 0.22),
                    (0.66, 0.56),
                    (0.36, 0.72),
                    (0.08, 0.58),
                    (-0.01, 0.40),
                    (0.00, 0.33),
                    (0.07, 0.31),
                    (0.22, 0.42),
                    (0.48, 0.44),
                    (0.76, 0.24),
                    (0.98, -0.01),
                ]
            )
        );

    private static SyntheticCurve Rocker() =>
        new(
            "rocker",
            UsualCount: 800,
            Arc(centre: (0, 0), radius: 1, fromDegrees: 90, toDegrees: 270),
            Line((0, -1), (2, -1)),
            Arc(centre: (2, -2), radius: 1, fromDegrees: 90, toDegrees: 0),
            Line((3, -2), (3, -3)),
            Arc(centre: (3.6, -3), radius: 0.6, fromDegrees: 180, toDegrees: 360),
            Line((4.2, -3), (4.2, -1.2)),
            Arc(centre: (2, -1.2), radius: 2.2, fromDegrees: 0, toDegrees: 90),
            Line((2, 1), (0, 1))
        )
        {
            Closed = true,
        };

    private static SyntheticCurve Letter() =>
        new(
            "letter",
            UsualCount: 2870,
            Line((0, 0), (2.6, 0)),
            Bezier((2.6, 0), (1.8, 0), (1.8, 0.9)),
            Line((1.8, 0.9), (1.8, 3.2)),
            Bezier((1.8, 3.2), (3.2, 2.6), (4.3, 0)),
            Line((4.3, 0), (6.2, 0)),
            Bezier((6.2, 0), (5, 0.4), (4.4, 3), (2.7, 3.9)),
            Bezier((2.7, 3.9), (4.2, 5), (4.8, 6.7), (6, 7)),
            Line((6, 7), (4.2, 7)),
            Bezier((4.2, 7), (3.6, 5.2), (1.8, 4.1)),
            Line((1.8, 4.1), (1.8, 6.1)),
            Bezier((1.8, 6.1), (1.8, 7), (2.6, 7)),
            Line((2.6, 7), (0, 7)),
            Bezier((0, 7), (0.8, 7), (0.8, 6.1)),
            Line((0.8, 6.1), (0.8, 0.9)),
            Bezier((0.8, 0.9), (0.8, 0), (0, 0))
        )
        {
            Closed = true,
        };

    private static SyntheticCurve SexticBezier() =>
        new("bezier", UsualCount: 201, Bezier((0, 0), (0.5, 5), (3.5, 6), (2.5, -4), (6, -3), (6.5, 6), (9, 2)))
        {
            EvenParameters = true,
        };

    private static SyntheticCurve W() =>
        new(
            "w",
            UsualCount: 101,
            BSpline(
                degree: 3,
                [(0, 1), (0.12, 0.2), (0.28, -0.35), (0.5, 0.95), (0.72, -0.35), (0.88, 0.2), (1, 1)],
                interiorKnots: [1 / 3.0, 0.5, 2 / 3.0]
            )
        )
        {
            EvenParameters = true,
        };

    private static SyntheticCurve Looping()
    {
        static Point At(double t) =>
            3 * Math.PI * t * new Point(Portable.Cos(6 * Math.PI * t) + 0.5, Portable.Sin(3 * Math.PI * t));
        return new SyntheticCurve("looping", UsualCount: 401, At);
    }

    private static SyntheticCurve Wave() =>
        new(
            "wave",
            UsualCount: 200,
            BSpline(
                degree: 3,
                [
                    (0, 2),
                    (0.4, 5),
                    (1.6, 6.5),
                    (2.4, 3),
                    (2.8, 0),
                    (4, 0.4),
                    (4.2, 4),
                    (5, 7),
                    (6.4, 6),
                    (6.2, 3),
                    (7, 1),
                    (8.2, 1.6),
                    (8.4, 4.4),
                    (9.2, 5.6),
                    (10, 4),
                ],
                weights: [0.9, 0.4, 1, 0.3, 0.8, 1, 0.25, 0.9, 0.6, 0.3, 1, 0.7, 0.35, 1, 0.8]
            )
        );

    private static Func<double, Point> Line((double X, double Y) from, (double X, double Y) to) => Bezier(from, to);

    private static Func<double, Point> Bezier(params (double X, double Y)[] control) =>
        BSpline(control.Length - 1, control);

    private static Func<double, Point> Arc(
        (double X, double Y) centre,
        double radius,
        double fromDegrees,
        double toDegrees
    ) =>
        t =>
        {
            var (sin, cos) = Portable.SinCosPi(Interpolation.Lerp(fromDegrees, toDegrees, t) / 180);
            return new Point(centre.X + (radius * cos), centre.Y + (radius * sin));
        };

    /// <summary>The knots are uniform unless they are given.</summary>
    private static Func<double, Point> BSpline(
        int degree,
        (double X, double Y)[] control,
        double[]? interiorKnots = null,
        double[]? weights = null
    )
    {
        interiorKnots ??= KnotPlacement.Interior(KnotRule.Uniform, [], degree, control.Length);
        IEnumerable<Point> points = control.Select(point => new Point(point.X, point.Y));
        var curve = new NurbsCurve(degree, KnotVector.Around(interiorKnots, degree), points, weights);
        return curve.PointAt;
    }
}
