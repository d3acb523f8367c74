namespace Metaheur.Optimizers;

/// <summary>What can be wrong with a surface between and beyond its points.</summary>
internal enum SurfaceFault
{
    None,
    Strays,
    FliesOff,
    Folds,
}

/// <summary>
/// The test of what a surface does between and beyond its points. <c>auto</c> submits only what passes it, and the
/// result of any other method gets a warning if it fails. It has three parts.
/// <list type="bullet">
/// <item>The surface stays near the facets between the points. This is sampled.</item>
/// <item>It stays in the data's box, with a margin. This is proved by the convex hulls of its Bézier patches.</item>
/// <item>
/// It does not fold. This is proved by the Bézier coefficients of its normal. Over a plane they must all point up. On
/// any other grid they must lie in a half-space, part by part, and the middle of each part must face as the grid does.
/// </item>
/// </list>
/// What cannot be proved within a few subdivisions fails. The constants are empirical.
/// </summary>
internal sealed class SurfaceSoundness(SurfaceTask task)
{
    /// <summary>A descent pays from one error on. Two leave room for what it does not sample.</summary>
    private const double MostErrors = 2;

    /// <summary>Likewise in doubts, of which the interpolant of a noisy grid needs three near its border.</summary>
    private const double MostDoubts = 4;

    /// <summary>The box's margin, as a share of the data's extent. It too is about twice a descent's.</summary>
    private const double BoxMargin = 0.45;

    private const int SamplesPerSpan = 4;
    private const int FewestSamplesPerSide = 60;

    /// <summary>The deviation is only measured once, so it can afford more samples.</summary>
    private const int DeviationSamplesPerSide = 120;

    private const int MostSubdivisions = 6;

    /// <summary>At a pole the normal vanishes, and rounding leaves up to this share of its cell's largest.</summary>
    private const double NormalRounding = 1e-8;

    private readonly Facets facets = task.Layout.Facets;

    /// <summary>The data's own, without a margin.</summary>
    public SurfaceBox Box { get; } = SurfaceBox.Around(task.Data.Points, task.Layout.Plane);

    /// <summary>What a gap from the facets is excused by: the largest error, or a tolerance that is larger.</summary>
    public static double ExcusedError(SurfaceTask task, double error) => Math.Max(error, task.Objective.Tolerance);

    /// <summary>The first fault that is found in a surface whose largest distance from a point is this error.</summary>
    public SurfaceFault FaultOf(TensorSpline spline, double error)
    {
        if (!double.IsFinite(error) || !Array.TrueForAll(spline.Control, point => double.IsFinite(point.Total())))
            return SurfaceFault.FliesOff;

        var surface = new PiecewiseSurface(spline);
        SurfaceBox box = Box.Widened(BoxMargin, surface, error);
        bool isRational = spline.IsRational;
        foreach (BezierPatch cell in BezierPatch.CellsOf(spline))
        {
            if (!StaysIn(box, cell))
                return SurfaceFault.FliesOff;

            // The graph of a function cannot fold.
            if (!task.Options.ZOfXy && !KeepsItsSide(cell.Normals(isRational), surface))
                return SurfaceFault.Folds;
        }

        double excused = ExcusedError(task, error) * MostErrors / MostDoubts;
        foreach (Uv at in surface.SampleGrid(SamplesPerSpan, FewestSamplesPerSide))
        {
            if (!(facets.GapAt(surface.JetAt(at), at, excused).Stray <= MostDoubts))
                return SurfaceFault.Strays;
        }
        return SurfaceFault.None;
    }

    /// <summary>The largest distance from a grid of the surface's points to the facets, in the unit frame.</summary>
    public double DeviationOf(TensorSpline spline)
    {
        var surface = new PiecewiseSurface(spline);
        double largest = 0;

        // The coarse grid finds most of the distance, which spares the fine one many careful searches.
        foreach (int samplesPerSide in (ReadOnlySpan<int>)[1, DeviationSamplesPerSide])
        {
            foreach (Uv at in surface.SampleGrid(SamplesPerSpan, samplesPerSide))
            {
                // The quick search can only overstate a distance.
                Double4 point = surface.JetAt(at).Point;
                if (facets.DistanceAt(point, at) > largest)
                    largest = Math.Max(largest, facets.CarefulDistanceAt(point, at));
            }
        }
        return largest;
    }

    private static bool StaysIn(SurfaceBox box, BezierPatch cell)
    {
        bool IsInside(Double4 control) => box.WayBack(control.Cartesian()) == Double4.Zero;
        return cell.FindFailing((part, _) => Array.TrueForAll(part.Coefficients, IsInside), MostSubdivisions) is null;
    }

    private bool KeepsItsSide(BezierPatch normals, PiecewiseSurface surface)
    {
        double rounding = NormalRounding * normals.Coefficients.Max(Lanes.Length);
        return normals.FindFailing(FacesOneWay, MostSubdivisions) is null;

        bool FacesOneWay(BezierPatch part, int subdivisionsLeft)
        {
            if (subdivisionsLeft == 0 && facets.IsDegenerateAt(part.Middle))
                return true;
            Double4 normal = surface.JetAt(part.Middle).Area;
            Double4 side = facets.SideAt(part.Middle, normal);
            return normal.Dot(side) > 0 && Array.TrueForAll(part.Coefficients, term => term.Dot(side) >= -rounding);
        }
    }
}
