using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Metaheur.Runner;

/// <summary>Figures of curves. One in space is seen along z.</summary>
internal static class CurvePlots
{
    // Points are thinned to these many, to keep a page small. An experiment's report has a figure for each problem.
    private const int MostDots = 1500;
    private const int MostDotsUnderRivals = MostDots / 4;

    // In pixels. A shape's figure is as high as its proportions ask, plus room for the axis and legend, within limits.
    private const int FunctionHeight = 480;
    private const int FrameHeight = 110;
    private const int LeastHeight = 260;
    private const int MostHeight = 700;
    private const double CurveThickness = 1.6;

    // As shares of the largest error.
    private const double ErrorAxisTop = 1.08;
    private const double KnotMarkHeight = 0.04;

    private static OxyColor PointColour => OxyColor.FromRgb(160, 160, 160);

    private static OxyColor CombColour => OxyColor.FromAColor(150, Palette.Vermilion);

    /// <summary>Several optimisers' curves, given best first, over the same points.</summary>
    public static Drawing Rivals(
        PointSet points,
        (string Optimizer, NurbsCurve Curve)[] fits,
        Palette palette,
        bool isFunction
    )
    {
        PlotModel plot = Plane(isFunction);
        plot.Series.Add(SomePoints(points, MostDotsUnderRivals));
        foreach (var (optimizer, curve) in Enumerable.Reverse(fits))
            plot.Series.Add(palette.Line(optimizer, Path(curve)));
        string caption = $"Each optimiser's best curve over the points, the first-ranked on top.{View(points)}";
        return Drawing.Of("best-fits", plot, caption);
    }

    /// <summary>A curve with its points, control polygon and knots.</summary>
    public static Drawing Construction(CurveFit fit)
    {
        NurbsCurve curve = fit.Curve;
        IEnumerable<DataPoint> knots = curve.Knots.Distinct().Select(knot => Seen(curve.PointAt(knot)));
        PlotModel plot = Plane(fit.IsFunction);
        plot.Series.Add(SomePoints(fit.Points, MostDots));
        plot.Series.Add(ControlPolygon(curve));
        plot.Series.Add(Plotting.Line(Path(curve), Palette.Blue, CurveThickness, "curve"));
        plot.Series.Add(Plotting.Dots(knots, OxyColors.Black, size: 3, "knots"));
        string caption = $"The curve over the points.{View(fit.Points)}";
        return Drawing.Of("curve", plot, caption, Drawing.FullWidth, HeightFor(fit, Drawing.FullWidth));
    }

    /// <summary>Each point's distance, by its parameter.</summary>
    public static Drawing Errors(CurveFit fit)
    {
        var distances = new LinearAxis
        {
            Title = "distance",
            Minimum = 0,
            Maximum = Math.Max(ErrorAxisTop * fit.MaxError, Plotting.SmallestRange),
            IntervalLength = 45,
        };
        PlotModel plot = Plotting.Plot(Plotting.ParameterAxis("parameter"), distances);
        foreach (double knot in fit.Curve.Knots.Distinct())
        {
            DataPoint[] mark = [new(knot, 0), new(knot, KnotMarkHeight * fit.MaxError)];
            plot.Series.Add(Plotting.Line(mark, OxyColors.Black, thickness: 1.2));
        }
        plot.Series.Add(Plotting.Dots(ThinnedErrors(fit), Palette.Blue, size: 1.6));
        return Drawing.Of("errors", plot, "Each point's distance from the curve. The marks on the axis are the knots.");
    }

    public static Drawing Comb(CurveFit fit)
    {
        List<DataPoint> strokes = [];
        foreach (var (root, tip) in CurvatureComb.Teeth(fit))
            strokes.AddRange([Seen(root), Seen(tip), DataPoint.Undefined]);

        PlotModel plot = Plane(fit.IsFunction);
        plot.Series.Add(Plotting.Line(strokes, CombColour, thickness: 0.6));
        plot.Series.Add(Plotting.Line(Path(fit.Curve), Palette.Blue, CurveThickness));
        const string Caption = "The curvature comb, with its longest teeth cut. Where it ripples, so does the curve.";
        return Drawing.Of("comb", plot, Caption);
    }

    /// <summary>Dense points are thinned to the worst of each stretch, so that no peak is lost.</summary>
    private static IEnumerable<DataPoint> ThinnedErrors(CurveFit fit)
    {
        IEnumerable<int> fitted = Enumerable.Range(0, fit.Distances.Count).Except(fit.Outliers);
        int pointsPerDot = 1 + (fit.Distances.Count / MostDots);
        foreach (int[] stretch in fitted.OrderBy(i => fit.Parameters[i]).Chunk(pointsPerDot))
        {
            int worst = stretch.MaxBy(i => fit.Distances[i]);
            yield return new DataPoint(fit.Parameters[worst], fit.Distances[worst]);
        }
    }

    private static int HeightFor(CurveFit fit, int width)
    {
        if (fit.IsFunction)
            return FunctionHeight;
        var (low, high) = UnitFrame.Box([.. fit.Curve.ControlPoints.Select(point => point.Lanes)]);
        var size = Point.From(high - low);
        double proportional = width * size.Y / Math.Max(size.X, Plotting.SmallestRange);
        return (int)Math.Clamp(FrameHeight + proportional, LeastHeight, MostHeight);
    }

    private static string View(PointSet points) => points.Dimension == 3 ? " It is seen along z." : "";

    private static DataPoint Seen(Point point) => new(point.X, point.Y);

    private static IEnumerable<DataPoint> Path(NurbsCurve curve) =>
        Samples.Parameters(curve).Select(u => Seen(curve.PointAt(u)));

    private static ScatterSeries SomePoints(PointSet points, int most)
    {
        IEnumerable<DataPoint> chosen = Scatter.Indices(points.Count, most).Select(i => Seen(points[i]));
        return Plotting.Dots(chosen, PointColour, size: 2.2, "points");
    }

    private static LineSeries ControlPolygon(NurbsCurve curve)
    {
        IEnumerable<DataPoint> corners = curve.ControlPoints.Select(Seen);
        LineSeries polygon = Plotting.Line(corners, Palette.Vermilion, thickness: 0.8, "control polygon");
        polygon.LineStyle = LineStyle.Dash;
        polygon.MarkerType = MarkerType.Square;
        polygon.MarkerSize = 3;
        polygon.MarkerFill = Palette.Vermilion;
        return polygon;
    }

    /// <summary>Shapes keep their proportions; a function's axes have units of their own.</summary>
    private static PlotModel Plane(bool isFunction)
    {
        var x = new LinearAxis
        {
            Title = "x",
            MinimumPadding = 0.03,
            MaximumPadding = 0.03,
            IntervalLength = 90,
        };
        var y = new LinearAxis
        {
            Title = "y",
            MinimumPadding = 0.04,
            MaximumPadding = 0.04,
        };
        PlotModel plot = Plotting.Plot(x, y);
        plot.PlotType = isFunction ? PlotType.XY : PlotType.Cartesian;
        return plot;
    }
}
