namespace Metaheur.Optimizers;

/// <summary>
/// The box that a surface should stay in: the data's own, with a margin. It lies along the base plane's sides and
/// normal, or for a grid along x, y and z.
/// </summary>
internal sealed class SurfaceBox
{
    /// <summary>The margin each way, as a share of the data's extent that way. Empirical.</summary>
    private const double Margin = 0.2;

    /// <summary>This is added, in a frame of extent 1, so that flat data leaves some room too. Empirical.</summary>
    private const double LeastMargin = 0.01;

    private readonly Double4[] axes;
    private readonly Double4 low;
    private readonly Double4 high;

    public SurfaceBox(SurfaceData data)
    {
        axes = data.Plane is { } plane
            ? [plane.SideU.Direction(), plane.SideV.Direction(), plane.Normal]
            : [.. Enumerable.Range(0, 3).Select(axis => Double4.Zero.WithElement(axis, 1))];
        (Double4 dataLow, Double4 dataHigh) = UnitFrame.Box(Array.ConvertAll(data.Points, AlongAxes));
        Double4 margin = ((dataHigh - dataLow) * Margin) + Lanes.All(LeastMargin);
        low = dataLow - margin;
        high = dataHigh + margin;
    }

    /// <summary>The way back into the box; zero from inside.</summary>
    public Double4 WayBack(Double4 point)
    {
        Double4 place = AlongAxes(point);
        Double4 back = Vector256.Clamp(place, low, high) - place;
        return (axes[0] * back[0]) + (axes[1] * back[1]) + (axes[2] * back[2]);
    }

    private Double4 AlongAxes(Double4 point) =>
        Vector256.Create(point.Dot(axes[0]), point.Dot(axes[1]), point.Dot(axes[2]), 0);
}
