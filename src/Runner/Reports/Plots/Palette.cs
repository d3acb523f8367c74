using OxyPlot;
using OxyPlot.Series;

namespace Metaheur.Runner;

/// <summary>
/// Okabe and Ito's colours, which people with any colour blindness can tell apart, and then the same with dashes. An
/// optimiser keeps its look in every figure.
/// </summary>
internal sealed class Palette(ExperimentPlan experiment)
{
    private const double LineThickness = 1.8;

    private readonly Dictionary<string, int> places = experiment
        .Optimizers.Index()
        .ToDictionary(item => item.Item.Label, item => item.Index);

    public static OxyColor Blue => Colour(0);

    public static OxyColor Vermilion => Colour(1);

    private static ReadOnlySpan<uint> Colours =>
        [0xFF0072B2, 0xFFD55E00, 0xFF009E73, 0xFFE69F00, 0xFFCC79A7, 0xFF56B4E9, 0xFF000000];

    private static ReadOnlySpan<LineStyle> LineStyles =>
        [LineStyle.Solid, LineStyle.Dash, LineStyle.Dot, LineStyle.DashDot];

    public OxyColor ColourOf(string optimizer) => Colour(places[optimizer]);

    public LineSeries Line(string optimizer, IEnumerable<DataPoint> points)
    {
        LineSeries line = Plotting.Line(points, ColourOf(optimizer), LineThickness, optimizer);
        int round = places[optimizer] / Colours.Length;
        line.LineStyle = LineStyles[round % LineStyles.Length];
        return line;
    }

    private static OxyColor Colour(int place) => OxyColor.FromUInt32(Colours[place % Colours.Length]);
}
