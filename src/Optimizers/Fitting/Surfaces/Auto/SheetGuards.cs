namespace Metaheur.Optimizers;

/// <summary>
/// What keeps a surface sound where the points alone would let it fold or fly off: at each of a grid of probes it must
/// keep facing the way that the data's outline does, advance in u and in v as it does, and stay near the data's box.
/// Facing alone lets a sheet curl round onto itself. Over a plane, the three together make it one-to-one
/// (Gale and Nikaido, "The Jacobian matrix and global univalence of mappings").
/// </summary>
internal sealed class SheetGuards
{
    /// <summary>Folding starts to cost when a probe covers less than this share of the area that it does on the outline.</summary>
    private const double LeastArea = 0.15;

    /// <summary>Likewise for the share of the outline's advance in u or in v.</summary>
    private const double LeastAdvance = 0.1;

    /// <summary>Reaching starts to cost this far past the data, as a share of its extent that way.</summary>
    private const double Margin = 0.2;

    private readonly Double4[] axes = [];
    private readonly Bearing[] bearings = [];
    private readonly Double4 low,
        high;

    public SheetGuards(SurfaceData data, (Double4 Low, Double4 High) box, PiecewiseSurface surface)
    {
        if (data.Outline is null)
            return;
        double[] columns = surface.V.Samples(3, 24);
        var outline = new PiecewiseSurface(data.Outline);
        Probes = [.. surface.U.Samples(3, 24).SelectMany(_ => columns, (u, v) => new Uv(u, v))];
        SurfaceJet[] jets = Array.ConvertAll(Probes, probe => outline.JetAt(probe));
        double typical = jets.Average(jet => jet.Area.Length());
        static Double4 Gauge(Double4 usual, double least) => usual / (least * usual.SquaredLength());

        // At a pole the outline has no side to face.
        bearings = Array.ConvertAll(jets, jet =>
            jet.Area.Length() > 0.05 * typical
                ? new Bearing(
                    Gauge(jet.Area, LeastArea),
                    Gauge(jet.AlongU, LeastAdvance),
                    Gauge(jet.AlongV, LeastAdvance)
                )
                : default
        );
        Double4 margin = ((box.High - box.Low) * Margin) + Lanes.All(0.01);
        (axes, low, high) = (AxesOf(data), box.Low - margin, box.High + margin);
    }

    public Uv[] Probes { get; } = [];

    /// <summary>The data's box along the base plane's sides and normal, or for a grid along x, y and z.</summary>
    public static (Double4 Low, Double4 High) BoxOf(SurfaceData data)
    {
        Double4[] axes = AxesOf(data);
        return UnitFrame.Box(Array.ConvertAll(data.Points, point => Seen(axes, point)));
    }

    public Bearing BearingAt(int probe) => bearings[probe];

    /// <summary>The way back into the box; zero from inside.</summary>
    public Double4 WayBack(Double4 point)
    {
        Double4 seen = Seen(axes, point),
            back = Vector256.Clamp(seen, low, high) - seen;
        return (axes[0] * back[0]) + (axes[1] * back[1]) + (axes[2] * back[2]);
    }

    private static Double4[] AxesOf(SurfaceData data) =>
        data.Plane is { } plane
            ? [plane.SideU.Direction(), plane.SideV.Direction(), plane.Normal]
            : [.. Enumerable.Range(0, 3).Select(axis => Double4.Zero.WithElement(axis, 1))];

    private static Double4 Seen(Double4[] axes, Double4 point) =>
        Vector256.Create(point.Dot(axes[0]), point.Dot(axes[1]), point.Dot(axes[2]), 0);
}

/// <summary>What a probe's area and tangents must each reach a dot product of 1 with; zero where nothing is asked.</summary>
internal readonly record struct Bearing(Double4 Facing, Double4 AlongU, Double4 AlongV)
{
    /// <summary>For the area and the two tangents, 0 while it is well, and 1 where it is about to turn over.</summary>
    public Double4 Folds(in SurfaceJet jet) =>
        Facing == Double4.Zero
            ? Double4.Zero
            : Vector256.Max(
                Double4.Zero,
                Vector256.Create(1 - jet.Area.Dot(Facing), 1 - jet.AlongU.Dot(AlongU), 1 - jet.AlongV.Dot(AlongV), 0)
            );
}
