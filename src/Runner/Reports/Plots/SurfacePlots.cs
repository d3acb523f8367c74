using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Metaheur.Runner;

internal static class SurfacePlots
{
    private const int MostDots = 400,
        MapSide = 70;

    /// <summary>Facets lit from the upper left and painted from back to front. A flat shape's heights are stretched.</summary>
    public static Drawing Shaded(NurbsSurface surface, PointSet points, int side)
    {
        var (low, high) = UnitFrame.Box([.. points.Select(point => point.Lanes)]);
        double stretch = Math.Clamp(
            Math.Floor(0.3 * Math.Max((high - low)[0], (high - low)[1]) / Math.Max((high - low)[2], 1e-300)),
            1,
            1000
        );
        Double4 right = Vector256.Create(0.82, 0.57, 0, 0).Direction(),
            toEye = Vector256.Create(0.57, -0.82, 0.75, 0).Direction(),
            up = toEye.Cross(right),
            light = (toEye + up - (right * 0.8)).Direction();
        Double4 Placed(Point point) => (point.Lanes - low) * Vector256.Create(1, 1, stretch, 0) / (high - low).Length();
        DataPoint Seen(Double4 point) => new(point.Dot(right), point.Dot(up));
        Double4[] Facet(int k) =>
            [
                .. new[] { (0, 0), (1, 0), (1, 1), (0, 1) }.Select(corner =>
                    Placed(
                        surface.PointAt(
                            (double)((k / side) + corner.Item1) / side,
                            (double)((k % side) + corner.Item2) / side
                        )
                    )
                ),
            ];
        Double4[][] facets =
        [
            .. Enumerable.Range(0, side * side).Select(Facet).OrderBy(facet => (facet[0] + facet[2]).Dot(toEye)),
        ];

        PlotModel plot = Drawing.Plot(
            new LinearAxis { IsAxisVisible = false },
            new LinearAxis { IsAxisVisible = false }
        );
        (plot.PlotType, plot.PlotAreaBorderThickness) = (PlotType.Cartesian, new OxyThickness(0));
        foreach (Double4[] facet in facets)
        {
            OxyColor shade = OxyColor.Interpolate(
                OxyColor.FromRgb(10, 50, 85),
                OxyColor.FromRgb(205, 232, 250),
                Math.Pow((facet[2] - facet[0]).Cross(facet[3] - facet[1]).Direction().Dot(light), 2)
            );
            var polygon = new PolygonAnnotation
            {
                Fill = shade,
                Stroke = shade,
                StrokeThickness = 0.6,
                MinimumSegmentLength = 0,
                Layer = AnnotationLayer.BelowSeries,
                EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
            };
            polygon.Points.AddRange(facet.Select(Seen));
            plot.Annotations.Add(polygon);
        }

        // Annotations do not size the axes, so an invisible line spans the facets.
        DataPoint[] corners = [.. facets.SelectMany(facet => facet).Select(Seen)];
        plot.Series.Add(
            Drawing.Line(
                [
                    new(corners.Min(at => at.X), corners.Min(at => at.Y)),
                    new(corners.Max(at => at.X), corners.Max(at => at.Y)),
                ],
                OxyColors.Transparent,
                0
            )
        );
        var dots = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = 1.1,
            MarkerFill = Palette.Vermilion,
        };
        dots.Points.AddRange(
            Scatter
                .Indices(points.Count, MostDots)
                .Select(i => Seen(Placed(points[i])))
                .Select(at => new ScatterPoint(at.X, at.Y))
        );
        plot.Series.Add(dots);
        return Drawing.Of(
            "surface",
            plot,
            $"The surface, with some of the points.{(stretch > 1 ? $" Heights are stretched {Figure.Of(stretch)} times." : "")}",
            height: 440
        );
    }

    /// <summary>A cloud or a function is mapped over its base plane, and a grid over its own rows and columns.</summary>
    public static Drawing Residuals(SurfaceFit fit)
    {
        Uv[] places = fit.Task.Data.Parameters;
        int side = Math.Clamp((int)Math.Sqrt(places.Length / 3.0), 2, MapSide);
        int Cell(double share) => Math.Min((int)(share * side), side - 1);
        var cells = places
            .Select((at, i) => (Cell: (U: Cell(at.U), V: Cell(at.V)), Residual: fit.Residuals[i]))
            .GroupBy(item => item.Cell, (cell, items) => (cell, Mean: items.Average(item => item.Residual)))
            .ToArray();
        double limit = Math.Max(Quantiles.Of([.. cells.Select(cell => Math.Abs(cell.Mean)).Order()], 0.99), 1e-300);
        PlotModel plot = Drawing.Plot(
            new LinearAxis
            {
                Title = "along u",
                Minimum = 0,
                Maximum = 1,
            },
            new LinearAxis
            {
                Title = "along v",
                Minimum = 0,
                Maximum = 1,
            }
        );
        plot.PlotAreaBackground = OxyColor.FromRgb(190, 190, 190);
        OxyPalette colours = OxyPalette.Interpolate(41, Palette.Blue, OxyColors.White, Palette.Vermilion);
        plot.Axes.Add(
            new LinearColorAxis
            {
                Position = AxisPosition.Right,
                Palette = colours,
                Minimum = -limit,
                Maximum = limit,
                Title = "signed distance",
                AxisTitleDistance = 10,
                MinorTickSize = 0,
                LabelFormatter = plot.Axes[0].LabelFormatter,
                RenderAsImage = false,
            }
        );
        var map = new RectangleSeries();
        map.Items.AddRange(
            cells.Select(item => new RectangleItem(
                (double)item.cell.U / side,
                (item.cell.U + 1.02) / side,
                (double)item.cell.V / side,
                (item.cell.V + 1.02) / side,
                Math.Clamp(item.Mean, -limit, limit)
            ))
        );
        plot.Series.Add(map);
        return Drawing.Of(
            "residuals",
            plot,
            "The mean residual across the data. Grey has no points. A pattern is form that the surface has missed.",
            height: 440
        );
    }
}
