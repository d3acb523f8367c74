using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace Metaheur.Runner;

/// <summary>
/// A surface as facets that are lit from the upper left and painted from back to front, with its parameter lines
/// and some of its points. A flat shape's heights are stretched.
/// The view and the colours were chosen by eye.
/// </summary>
internal sealed class ShadedSurface
{
    private const int MostDots = 400;
    private const int Height = 360;

    /// <summary>A parameter line is drawn along every so-manyth edge of the facets.</summary>
    private const int FacetsPerLine = 4;

    /// <summary>Heights are stretched by a whole factor, until they span up to this share of the width.</summary>
    private const double Relief = 0.3;
    private const double MostStretch = 1000;

    // The directions of the view, in the data's axes.
    private static readonly Double4 Right = Vector256.Create(0.82, 0.57, 0, 0).Direction();
    private static readonly Double4 ToEye = Vector256.Create(0.57, -0.82, 0.75, 0).Direction();
    private static readonly Double4 Up = ToEye.Cross(Right);
    private static readonly Double4 ToLight = (ToEye + Up - (Right * 0.8)).Direction();

    private readonly Double4 origin;
    private readonly double diagonal;
    private readonly double stretch;

    private ShadedSurface(PointSet points)
    {
        var (low, high) = UnitFrame.Box([.. points.Select(point => point.Lanes)]);
        var size = Point.From(high - low);
        double fullStretch = Relief * Math.Max(size.X, size.Y) / Math.Max(size.Z, Plotting.SmallestRange);
        origin = low;
        diagonal = (high - low).Length();
        stretch = Math.Clamp(Math.Floor(fullStretch), 1, MostStretch);
    }

    private static OxyColor Unlit => OxyColor.FromRgb(10, 50, 85);

    private static OxyColor Lit => OxyColor.FromRgb(205, 232, 250);

    public static Drawing Draw(NurbsSurface surface, PointSet points, int facetsPerSide)
    {
        var view = new ShadedSurface(points);
        Facet[] facets = [.. view.Facets(surface, facetsPerSide).OrderBy(Nearness)];

        PlotModel plot = Plotting.Plot(
            new LinearAxis { IsAxisVisible = false },
            new LinearAxis { IsAxisVisible = false }
        );
        plot.PlotType = PlotType.Cartesian;
        plot.PlotAreaBorderThickness = new OxyThickness(0);
        foreach (Facet facet in facets)
        {
            plot.Annotations.Add(Painted(facet.Corners));
            foreach (Double4[] line in facet.Lines)
                plot.Annotations.Add(Drawn(line));
        }

        // Annotations do not size the axes, so an invisible line spans the facets.
        plot.Series.Add(Plotting.Line(DiagonalOf(facets), OxyColors.Transparent, thickness: 0));
        IEnumerable<DataPoint> dots = Scatter.Indices(points.Count, MostDots).Select(i => Seen(view.Placed(points[i])));
        plot.Series.Add(Plotting.Dots(dots, Palette.Vermilion, size: 1.1));

        string caption = "The surface, with evenly spaced parameter lines and some of the points.";
        if (view.stretch > 1)
            caption += $" Heights are stretched {NumberText.Of(view.stretch)} times.";
        return Drawing.Of("surface", plot, caption, height: Height);
    }

    private static DataPoint Seen(Double4 point) => new(point.Dot(Right), point.Dot(Up));

    private static double Nearness(Facet facet) => (facet.Corners[0] + facet.Corners[2]).Dot(ToEye);

    private static PolylineAnnotation Drawn(Double4[] line)
    {
        var polyline = new PolylineAnnotation
        {
            Color = Unlit,
            LineStyle = LineStyle.Solid,
            StrokeThickness = 0.7,
            MinimumSegmentLength = 0,
            Layer = AnnotationLayer.BelowSeries,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        polyline.Points.AddRange(line.Select(Seen));
        return polyline;
    }

    /// <summary>Both sides of a facet are lit alike. Its edge has its colour, so that no seams show.</summary>
    private static PolygonAnnotation Painted(Double4[] facet)
    {
        Double4 normal = (facet[2] - facet[0]).Cross(facet[3] - facet[1]).Direction();
        OxyColor shade = OxyColor.Interpolate(Unlit, Lit, Portable.Pow(normal.Dot(ToLight), 2));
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
        return polygon;
    }

    /// <summary>The lower left and upper right of the facets as they are seen.</summary>
    private static DataPoint[] DiagonalOf(Facet[] facets)
    {
        DataPoint[] corners = [.. facets.SelectMany(facet => facet.Corners).Select(Seen)];
        var lowerLeft = new DataPoint(corners.Min(at => at.X), corners.Min(at => at.Y));
        var upperRight = new DataPoint(corners.Max(at => at.X), corners.Max(at => at.Y));
        return [lowerLeft, upperRight];
    }

    private Double4 Placed(Point point) => (point.Lanes - origin) * Vector256.Create(1, 1, stretch, 0) / diagonal;

    /// <summary>The cells of an even grid of parameters.</summary>
    private IEnumerable<Facet> Facets(NurbsSurface surface, int side)
    {
        Double4 Corner(int i, int j) => Placed(surface.PointAt((double)i / side, (double)j / side));

        for (int i = 0; i < side; i++)
        {
            for (int j = 0; j < side; j++)
            {
                Double4[] corners = [Corner(i, j), Corner(i + 1, j), Corner(i + 1, j + 1), Corner(i, j + 1)];
                int[] lineOfEdge = [j, i + 1, j + 1, i];
                IEnumerable<int> edges = Enumerable.Range(0, 4).Where(edge => lineOfEdge[edge] % FacetsPerLine == 0);
                yield return new Facet(
                    corners,
                    [.. edges.Select(edge => new[] { corners[edge], corners[(edge + 1) % 4] })]
                );
            }
        }
    }

    /// <summary>
    /// Four corners in turn, and the edges that are on parameter lines. Both facets at such an edge draw it, so the
    /// nearer does not paint it over, and lines behind the surface stay hidden.
    /// </summary>
    private sealed record Facet(Double4[] Corners, Double4[][] Lines);
}
