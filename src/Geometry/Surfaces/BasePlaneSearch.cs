namespace Metaheur.Geometry;

/// <summary>
/// Chooses a cloud's <see cref="BasePlane"/>. It looks at the cloud along the three coordinate axes and its three
/// principal axes, and takes the view with the least <see cref="CloudThickness"/>. If even that shows layers, the cloud
/// is refused. The rectangle is then turned in its plane to where it is smallest.
/// </summary>
/// <remarks>The constants are all empirical.</remarks>
internal static class BasePlaneSearch
{
    /// <summary>A larger cloud is judged by a sample of this size.</summary>
    private const int MostSamples = 20_000;

    /// <summary>The thickness is measured in cells that hold about this many points.</summary>
    private const int PointsPerCell = 24;

    /// <summary>The largest share of the points that may lie in layers.</summary>
    private const double MostLayeredShare = 0.2;

    /// <summary>Added to every roughness, so that among views that are all smooth the preferences decide.</summary>
    private const double RoughnessFloor = 1e-5;

    /// <summary>A view's score is divided by its cosine with the best plane's normal, or by this if more.</summary>
    private const double LeastCosine = 0.5;

    /// <summary>The share taken off the score of a coordinate axis that is the best plane's normal.</summary>
    private const double LevelDiscount = 0.5;

    /// <summary>The discount fades with this power of the cosine, so that it serves only a nearly level scan.</summary>
    private const double LevelSharpness = 8;

    /// <summary>A rectangle is turned only if that brings its area below this share.</summary>
    private const double WorthTurning = 0.98;

    /// <summary>The best whole degree is refined in steps of one over this.</summary>
    private const int StepsPerDegree = 20;

    /// <summary>A cloud is a needle if its largest deviation is this many times its extent in x and y.</summary>
    private const double NeedleAspect = 4;

    /// <summary>A needle is still a sheet over x and y if its roughness is below this share of the deviation.</summary>
    private const double NeedleRoughness = 0.5;

    private static Double4 AxisX => new Point(1, 0, 0).Lanes;

    private static Double4 AxisY => new Point(0, 1, 0).Lanes;

    private static Double4 AxisZ => new Point(0, 0, 1).Lanes;

    public static BasePlane Find(Double4[] points)
    {
        Double4[] sample = Array.ConvertAll(Scatter.Indices(points.Length, MostSamples), i => points[i]);
        var (principalAxes, spreads) = BasePlane.PrincipalAxes(sample);
        RefuseMixedUnits(sample, spreads[2]);

        View best = BestView(sample, principalAxes, spreads);
        if (best.LayeredShare > MostLayeredShare)
        {
            throw new InputException(
                "the points are not one open sheet: from every side, some lie behind others. "
                    + "Cut the cloud into patches, or give grid if the points are in rows"
            );
        }
        return BasePlane.Across(best.Normal, TightestAngle(best.Normal, sample), points);
    }

    /// <summary>
    /// Heights in other units than x and y make a needle, which seen from the side would pass for a noisy strip.
    /// </summary>
    private static void RefuseMixedUnits(Double4[] points, double largestSpread)
    {
        BasePlane ground = BasePlane.Across(AxisZ, angle: 0, points);
        bool isNeedle = largestSpread > NeedleAspect * Math.Max(ground.SideU.Length(), ground.SideV.Length());
        if (!isNeedle)
            return;

        CloudThickness thickness = CloudThickness.Over(ground, points, CellWidth(ground.Area, points.Length));
        if (thickness.Roughness < NeedleRoughness * largestSpread)
        {
            throw new InputException(
                "z spans far more than x and y do, as if it were in other units; use z-of-xy, or scale z"
            );
        }
    }

    private static View BestView(Double4[] points, Double4[] principalAxes, double[] spreads)
    {
        // An evenly covered rectangle has sides of √12 deviations.
        double area = 12 * spreads[1] * spreads[2];
        double cellWidth = CellWidth(area, points.Length);
        Double4[] coordinateAxes = [AxisZ, AxisY, AxisX];
        List<View> views = [];
        foreach (Double4 axis in coordinateAxes)
            views.Add(Along(axis, isCoordinateAxis: true));
        foreach (Double4 axis in principalAxes)
            views.Add(Along(axis, isCoordinateAxis: false));
        return views.MinBy(view => view.Score)!;

        View Along(Double4 normal, bool isCoordinateAxis)
        {
            BasePlane plane = BasePlane.Across(normal, angle: 0, points);
            CloudThickness thickness = CloudThickness.Over(plane, points, cellWidth);
            double cosine = normal.Dot(principalAxes[0]);
            double score = (thickness.Roughness + RoughnessFloor) / Math.Max(Math.Abs(cosine), LeastCosine);

            // Scans are usually levelled, so a coordinate axis wins unless another direction is clearly better.
            if (isCoordinateAxis)
                score *= 1 - (LevelDiscount * Portable.Pow(cosine, LevelSharpness));
            return new View(normal, thickness.LayeredShare, score);
        }
    }

    /// <summary>Tries each degree of a quarter turn, and then finer steps to half a degree around the best.</summary>
    private static double TightestAngle(Double4 normal, Double4[] points)
    {
        double AreaAt(double angle) => BasePlane.Across(normal, angle, points).Area;

        double coarse = Enumerable.Range(-45, 90).Select(degrees => double.DegreesToRadians(degrees)).MinBy(AreaAt);
        double StepsFromCoarse(int steps) => coarse + double.DegreesToRadians((double)steps / StepsPerDegree);
        double fine = Enumerable.Range(-StepsPerDegree / 2, StepsPerDegree + 1).Select(StepsFromCoarse).MinBy(AreaAt);
        return AreaAt(fine) < WorthTurning * AreaAt(0) ? fine : 0;
    }

    private static double CellWidth(double area, int points) => Math.Sqrt(area * PointsPerCell / points);

    /// <summary>The cloud as seen along a normal. The lowest score wins.</summary>
    private sealed record View(Double4 Normal, double LayeredShare, double Score);
}
