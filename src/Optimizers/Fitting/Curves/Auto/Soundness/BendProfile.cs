namespace Metaheur.Optimizers;

/// <summary>
/// The <see cref="BendLimits"/> as a function of one segment's parameter. The polygon's vertices are among its samples,
/// and carry their limits to wherever they lie on the curve. Reloading reuses the memory.
/// </summary>
internal sealed class BendProfile
{
    private double[] places = [];
    private BendLimit[] limits = [];
    private double[] tight = [];
    private int count;
    private bool periodic;

    public void Load(Segment segment, ReadOnlySpan<double> parameters, BendLimits all)
    {
        Sample[] samples = segment.Samples;
        periodic = segment.Spline.Periodic;
        count = 0;
        Vectors.Reserve(ref places, Math.Min(samples.Length, all.Vertices.Length) + 4);
        Vectors.Reserve(ref limits, places.Length);
        Vectors.Reserve(ref tight, places.Length);

        // On a closed curve the parameters are unwrapped, from the first sample's to one period later.
        double unwrapped = parameters[0];
        for (int i = 0; i < samples.Length; i++)
        {
            double step = parameters[i] - unwrapped;
            unwrapped += periodic ? step - Seam.PeriodsIn(step) : step;
            int index = samples[i].OutlineIndex;
            if (i == 0 || i == samples.Length - 1 || all.IsVertex(index))
                Add(unwrapped, all.At(index));
        }
        if (periodic)
            Add(places[0] + 1, limits[0]);
        if (segment.CutAtStart)
            places[0] = segment.BeyondCuts.Before;
        if (segment.CutAtEnd)
            places[count - 1] = segment.BeyondCuts.After;
    }

    /// <summary>
    /// <paramref name="near"/> is where the last call's answer was found, which makes the next quick.
    /// </summary>
    public BendLimit At(double u, ref int near)
    {
        if (periodic)
            u -= Math.Floor(u - places[0]);
        while (near > 0 && u < places[near])
            near--;
        while (near < count - 2 && u >= places[near + 1])
            near++;
        double width = places[near + 1] - places[near];
        double share = width > 0 ? Math.Clamp((u - places[near]) / width, 0, 1) : 0;
        return BendLimit.Between(limits[near], limits[near + 1], share);
    }

    /// <summary>
    /// The places between two parameters of the vertices that allow less than a curvature to some side.
    /// </summary>
    public ReadOnlySpan<double> TightVertices(double from, double to, double curvature, ref int near)
    {
        At(from, ref near);
        double shift = periodic ? Math.Floor(from - places[0]) : 0;
        int found = 0;
        for (int k = near + 1; k < count && places[k] + shift < to; k++)
        {
            if (places[k] + shift > from && limits[k].Curvature < curvature)
                tight[found++] = places[k] + shift;
        }
        return tight.AsSpan(0, found);
    }

    /// <summary>Noise can put samples out of order, so a place is never before the last.</summary>
    private void Add(double u, BendLimit limit)
    {
        places[count] = count > 0 ? Math.Max(u, places[count - 1]) : u;
        limits[count] = limit;
        count++;
    }
}
