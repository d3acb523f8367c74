using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Metaheur.Runner;

/// <summary>Figures of curves. One in space is seen along z.</summary>
internal static class CurvePlots
{
    private const int MostDots = 1500,
        Wide = 1150;

    public static Drawing Rivals(
        PointSet points,
        (string Optimizer, NurbsCurve Curve)[] fits,
        Palette palette,
        bool isFunction
    )
    {
        PlotModel plot = Plane(points, isFunction, MostDots / 4);
        foreach (var (optimizer, curve) in Enumerable.Reverse(fits))
            plot.Series.Add(palette.Line(optimizer, Path(curve)));
        return Drawing.Of(
            "best-fits",
            plot,
            $"Each optimiser's best curve over the points, the first-ranked on top.{View(points)}"
        );
    }

    public static Drawing Construction(CurveFit fit)
    {
        (NurbsCurve curve, PlotModel plot) = (fit.Curve, Plane(fit.Points, fit.IsFunction, MostDots));
        LineSeries polygon = Drawing.Line(curve.ControlPoints.Select(Seen), Palette.Vermilion, 0.8, "control polygon");
        (polygon.MarkerType, polygon.MarkerSize, polygon.MarkerFill, polygon.LineStyle) = (
            MarkerType.Square,
            3,
            Palette.Vermilion,
            LineStyle.Dash
        );
        plot.Series.Add(polygon);
        plot.Series.Add(Drawing.Line(Path(curve), Palette.Blue, 1.6, "curve"));
        plot.Series.Add(
            Dots(curve.Knots.Distinct().Select(knot => Seen(curve.PointAt(knot))), OxyColors.Black, 3, "knots")
        );
        return Drawing.Of("curve", plot, $"The curve over the points.{View(fit.Points)}", Wide, HeightFor(fit, Wide));
    }

    /// <summary>Dense points are thinned to the worst of each run, so that no peak is lost.</summary>
    public static Drawing Errors(CurveFit fit)
    {
        PlotModel plot = Drawing.Plot(
            new LinearAxis
            {
                Title = "parameter",
                Minimum = 0,
                Maximum = 1,
            },
            new LinearAxis
            {
                Title = "distance",
                Minimum = 0,
                Maximum = Math.Max(1.08 * fit.MaxError, 1e-300),
                IntervalLength = 45,
            }
        );
        foreach (double knot in fit.Curve.Knots.Distinct())
            plot.Series.Add(Drawing.Line([new(knot, 0), new(knot, 0.04 * fit.MaxError)], OxyColors.Black, 1.2));
        IEnumerable<int[]> runs = Enumerable
            .Range(0, fit.Distances.Count)
            .Except(fit.Outliers)
            .OrderBy(i => fit.Parameters[i])
            .Chunk(1 + (fit.Distances.Count / MostDots));
        plot.Series.Add(
            Dots(
                runs.Select(run => run.MaxBy(i => fit.Distances[i]))
                    .Select(i => new DataPoint(fit.Parameters[i], fit.Distances[i])),
                Palette.Blue,
                1.6
            )
        );
        return Drawing.Of("errors", plot, "Each point's distance from the curve. The marks on the axis are the knots.");
    }

    /// <summary>The longest teeth are cut, or one tight turn would flatten all the rest.</summary>
    public static Drawing Comb(CurveFit fit)
    {
        NurbsCurve curve = fit.Curve;
        var (low, high) = UnitFrame.Box([.. fit.Points.Select(point => point.Lanes)]);
        Point size =
            fit.IsFunction && Point.From(high - low) is { Y: > 0 } box ? box : (high - low).Length() * new Point(1, 1);
        Point Unit(Point vector) => new(vector.X / size.X, vector.Y / size.Y);
        (Point At, Point Bend)[] teeth =
        [
            .. CurveSampler
                .Parameters(curve, Sampling.Chordal, 400)
                .Select(u =>
                {
                    (Point velocity, Point acceleration) = (
                        Unit(curve.DerivativeAt(u)),
                        Unit(curve.DerivativeAt(u, 2))
                    );
                    return (
                        curve.PointAt(u),
                        velocity.Length > 0
                            ? Math.Pow(velocity.Length, -4) * velocity.Cross(acceleration).Cross(velocity)
                            : default
                    );
                }),
        ];
        double longest = Math.Max(Quantiles.Of([.. teeth.Select(tooth => tooth.Bend.Length).Order()], 0.93), 0.1);
        Point Tip((Point At, Point Bend) tooth) =>
            tooth.At
            - (0.07 / Math.Max(longest, tooth.Bend.Length) * new Point(tooth.Bend.X * size.X, tooth.Bend.Y * size.Y));
        PlotModel plot = Plane(fit.Points, fit.IsFunction, 0);
        plot.Series.Add(
            Drawing.Line(
                teeth.SelectMany(tooth => new[] { Seen(tooth.At), Seen(Tip(tooth)), DataPoint.Undefined }),
                OxyColor.FromAColor(150, Palette.Vermilion),
                0.6
            )
        );
        plot.Series.Add(Drawing.Line(Path(curve), Palette.Blue, 1.6));
        return Drawing.Of(
            "comb",
            plot,
            "The curvature comb, with its longest teeth cut. Where it ripples, so does the curve."
        );
    }

    private static int HeightFor(CurveFit fit, int width)
    {
        var (low, high) = UnitFrame.Box([.. fit.Curve.ControlPoints.Select(point => point.Lanes)]);
        return fit.IsFunction
            ? 480
            : (int)Math.Clamp(110 + (width * (high - low)[1] / Math.Max((high - low)[0], 1e-300)), 260, 700);
    }

    private static string View(PointSet points) => points.Dimension == 3 ? " It is seen along z." : "";

    private static DataPoint Seen(Point point) => new(point.X, point.Y);

    private static IEnumerable<DataPoint> Path(NurbsCurve curve) =>
        Samples.Parameters(curve).Select(u => Seen(curve.PointAt(u)));

    private static ScatterSeries Dots(IEnumerable<DataPoint> points, OxyColor colour, double size, string? title = null)
    {
        var dots = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = size,
            MarkerFill = colour,
            Title = title,
        };
        dots.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        return dots;
    }

    /// <summary>Shapes keep their proportions; a function's axes have units of their own.</summary>
    private static PlotModel Plane(PointSet points, bool isFunction, int dots)
    {
        PlotModel plot = Drawing.Plot(
            new LinearAxis
            {
                Title = "x",
                MinimumPadding = 0.03,
                MaximumPadding = 0.03,
                IntervalLength = 90,
            },
            new LinearAxis
            {
                Title = "y",
                MinimumPadding = 0.04,
                MaximumPadding = 0.04,
            }
        );
        plot.PlotType = isFunction ? PlotType.XY : PlotType.Cartesian;
        if (dots > 0)
            plot.Series.Add(
                Dots(
                    Scatter.Indices(points.Count, dots).Select(i => Seen(points[i])),
                    OxyColor.FromRgb(160, 160, 160),
                    2.2,
                    "points"
                )
            );
        return plot;
    }
}
