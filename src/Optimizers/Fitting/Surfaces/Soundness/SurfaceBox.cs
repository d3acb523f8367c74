using System.Runtime.CompilerServices;

namespace Metaheur.Optimizers;

/// <summary>
/// The box that a surface should stay in: the data's own, with a margin. It lies along the base plane's sides and
/// normal, or else along x, y and z. The constants are empirical.
/// </summary>
internal sealed record SurfaceBox(Double4[] Axes, Double4 Low, Double4 High)
{
    /// <summary>This is added to a margin, in a frame of extent 1, so that flat data leaves some room too.</summary>
    private const double LeastMargin = 0.01;

    /// <summary>
    /// A single patch whose error is below this share of the box's least side has found the form of the data, such as
    /// a lens. It may continue that form into empty corners.
    /// </summary>
    private const double TrueFormError = 0.02;

    /// <summary>The further margin for such a patch. A paraboloid over a disc needs 1.</summary>
    private const double TrueFormMargin = 1.2;

    /// <summary>The box without a margin.</summary>
    public static SurfaceBox Around(Double4[] points, BasePlane? plane)
    {
        var box = new SurfaceBox(AxesOf(plane), Double4.Zero, Double4.Zero);
        var (low, high) = UnitFrame.Box(Array.ConvertAll(points, box.AlongAxes));
        return box with { Low = low, High = high };
    }

    public static Double4[] AxesOf(BasePlane? plane) =>
        plane is null
            ? [Vector256.Create(1.0, 0, 0, 0), Vector256.Create(0.0, 1, 0, 0), Vector256.Create(0.0, 0, 1, 0)]
            : [plane.SideU.Direction(), plane.SideV.Direction(), plane.Normal];

    /// <summary>The box for a surface with this error, with a margin that is a share of the extent each way.</summary>
    public SurfaceBox Widened(double share, PiecewiseSurface surface, double error)
    {
        Double4 extent = High - Low;
        double leastSide = double.PositiveInfinity;
        for (int axis = 0; axis < 3; axis++)
            leastSide = extent[axis] > 0 ? Math.Min(leastSide, extent[axis]) : leastSide;
        if (surface.U.Cells * surface.V.Cells == 1 && error < TrueFormError * leastSide)
            share += TrueFormMargin;
        Double4 margin = (extent * share) + Lanes.All(LeastMargin);
        return this with { Low = Low - margin, High = High + margin };
    }

    /// <summary>The way back into the box; zero from inside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Double4 WayBack(Double4 point)
    {
        Double4 place = AlongAxes(point);
        Double4 back = Vector256.Clamp(place, Low, High) - place;
        return (Axes[0] * back[0]) + (Axes[1] * back[1]) + (Axes[2] * back[2]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Double4 AlongAxes(Double4 point) =>
        Vector256.Create(point.Dot(Axes[0]), point.Dot(Axes[1]), point.Dot(Axes[2]), 0);
}
