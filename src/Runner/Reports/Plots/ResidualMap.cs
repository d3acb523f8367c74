using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Metaheur.Runner;

/// <summary>
/// A surface's mean residual in each cell of a square grid. A cloud or a function is mapped over its base plane, and a
/// grid of points over its own rows and columns.
/// </summary>
internal static class ResidualMap
{
    private const double PointsPerCell = 3;
    private const int FewestCellsPerSide = 2;
    private const int MostCellsPerSide = 70;

    /// <summary>Each is drawn a little wider than a cell, so that no seams show.</summary>
    private const double DrawnCellWidth = 1.02;

    /// <summary>The colours span this quantile of the cells' sizes, so that a few cannot wash out the rest.</summary>
    private const double ColouredShare = 0.99;

    /// <summary>Odd, so that zero is white.</summary>
    private const int Shades = 41;

    private const int Height = 360;

    private static OxyColor EmptyColour => OxyColor.FromRgb(190, 190, 190);

    public static Drawing Draw(SurfaceFit fit)
    {
        Uv[] places = fit.Task.Data.Parameters;
        int side = Math.Clamp((int)Math.Sqrt(places.Length / PointsPerCell), FewestCellsPerSide, MostCellsPerSide);
        Cell[] cells = [.. Cells(places, fit.Residuals, side)];
        double[] sizes = [.. cells.Select(cell => Math.Abs(cell.Mean)).Order()];
        double limit = Math.Max(Quantiles.Of(sizes, ColouredShare), Plotting.SmallestRange);

        var map = new RectangleSeries();
        foreach (var (u, v, mean) in cells)
        {
            var from = new DataPoint((double)u / side, (double)v / side);
            var to = new DataPoint((u + DrawnCellWidth) / side, (v + DrawnCellWidth) / side);
            map.Items.Add(new RectangleItem(from, to, Math.Clamp(mean, -limit, limit)));
        }

        PlotModel plot = Plotting.Plot(Plotting.ParameterAxis("along u"), Plotting.ParameterAxis("along v"));
        plot.PlotAreaBackground = EmptyColour;
        plot.Axes.Add(ColourAxis(limit));
        plot.Series.Add(map);
        const string Caption =
            "The mean residual across the data. Grey has no points. A pattern is form that the surface has missed.";
        return Drawing.Of("residuals", plot, Caption, height: Height);
    }

    /// <summary>The cells that have points.</summary>
    private static IEnumerable<Cell> Cells(Uv[] places, IReadOnlyList<double> residuals, int side)
    {
        int IndexOf(double parameter) => Math.Min((int)(parameter * side), side - 1);

        return Enumerable
            .Range(0, places.Length)
            .GroupBy(i => (U: IndexOf(places[i].U), V: IndexOf(places[i].V)), i => residuals[i])
            .Select(cell => new Cell(cell.Key.U, cell.Key.V, cell.Average()));
    }

    private static LinearColorAxis ColourAxis(double limit) =>
        new()
        {
            Position = AxisPosition.Right,
            Palette = OxyPalette.Interpolate(Shades, Palette.Blue, OxyColors.White, Palette.Vermilion),
            Minimum = -limit,
            Maximum = limit,
            Title = "signed distance",
            AxisTitleDistance = Plotting.AxisTitleDistance,
            MinorTickSize = 0,
            LabelFormatter = Plotting.Tick,
            RenderAsImage = false,
        };

    private readonly record struct Cell(int U, int V, double Mean);
}
