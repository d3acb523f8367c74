namespace Metaheur.Optimizers;

/// <summary>
/// A curve cut into patches that can be changed independently, and so in parallel, and stitched together again.
/// Each patch finds its own local minima, and the work of a round is linear in the length of the curve.
/// </summary>
internal sealed class Quilt
{
    private readonly Patch whole;

    /// <summary>The first site of each patch, and the count of sites.</summary>
    private readonly int[] firstSites = [];

    /// <param name="curve">The whole curve.</param>
    /// <param name="spansPerPatch">About how long a patch is.</param>
    /// <param name="seamMayMove">Whether a closed curve's parameters may be shifted.</param>
    /// <param name="random">Places the cuts, so that they fall elsewhere in each round.</param>
    public Quilt(Patch curve, int spansPerPatch, bool seamMayMove, Rng random)
    {
        whole = curve.Spline.Periodic && seamMayMove ? Rotated(curve, random.Next(curve.Spans)) : curve;
        if (whole.Spans < 1.5 * spansPerPatch)
        {
            Patches = [whole];
            return;
        }
        if (whole.Spline.Periodic)
            whole = Unrolled(whole);
        int count = Math.Max(2, (int)Math.Round((double)whole.Spans / spansPerPatch));
        double shift = random.Uniform(-0.45, 0.45),
            length = (double)whole.Spans / count;
        int[] cuts =
        [
            whole.Degree,
            .. Enumerable
                .Range(1, count - 1)
                .Select(i => CutNear(whole.Degree + (int)((i + shift) * length)))
                .OfType<int>()
                .Append(whole.Count)
                .Distinct(),
        ];

        // Noise can put neighbouring sites out of order, so a patch begins at the first site to reach it.
        double reached = double.NegativeInfinity;
        double[] furthest = Array.ConvertAll(whole.Parameters, u => reached = Math.Max(reached, u));
        firstSites =
        [
            0,
            .. cuts[1..^1].Select(cut => Monotone.FirstAtOrAbove(furthest, whole.Spline.Knots[cut])),
            furthest.Length,
        ];
        Patches =
        [
            .. Enumerable
                .Range(0, cuts.Length - 1)
                .Select(i => Slice(cuts[i], cuts[i + 1], firstSites[i], firstSites[i + 1])),
        ];
    }

    public Patch[] Patches { get; }

    /// <summary>The whole curve from a version of each patch. The sites are the original ones.</summary>
    public Patch Stitch(Patch[] patches)
    {
        if (firstSites.Length == 0)
            return patches[0] with { Sites = whole.Sites };
        int degree = whole.Degree;
        double[] knots =
        [
            .. whole.Spline.Knots[..degree],
            .. patches.SelectMany(patch => patch.Spline.Knots[degree..patch.Count]),
            .. whole.Spline.Knots[whole.Count..],
        ];
        Double4[] control =
        [
            .. patches[0].Spline.Control[..degree],
            .. patches.SelectMany(patch => patch.Spline.Control[degree..]),
        ];
        double[] parameters = [.. whole.Parameters];
        foreach (var (index, patch) in patches.Index())
        {
            for (
                int site = firstSites[index], own = patch.CutAtStart ? 1 : 0;
                site < firstSites[index + 1];
                site++, own++
            )
                parameters[site] = patch.Sites[own].Weight > 0 ? patch.Parameters[own] : parameters[site];
        }
        return new Patch(whole.Spline with { Knots = knots, Control = control }, whole.Sites, parameters);
    }

    /// <summary>The same closed curve with its seam some spans further on.</summary>
    private static Patch Rotated(Patch patch, int spans)
    {
        Spline spline = patch.Spline;
        int period = patch.Spans;
        double origin = spline.Knots[spline.Degree + spans];
        double Shifted(double u) => u - origin - Math.Floor(u - origin);

        double[] interior =
        [
            .. Enumerable
                .Range(1, period - 1)
                .Select(i => Shifted(spline.Knots[spline.Degree + ((spans + i) % period)])),
        ];
        Double4[] control = [.. Enumerable.Range(spans, spline.Count).Select(i => spline.Control[i % period])];
        return patch with
        {
            Spline = spline with
            {
                Knots = KnotVector.Around(interior, spline.Degree, periodic: true),
                Control = control,
            },
            Parameters = Array.ConvertAll(patch.Parameters, Shifted),
        };
    }

    /// <summary>A closed curve's sites starting from its seam, with parameters that run on past it in place of wrapping.</summary>
    private static Patch Unrolled(Patch patch)
    {
        int first = Array.IndexOf(patch.Parameters, patch.Parameters.Min());
        double[] parameters = [.. patch.Parameters[first..], .. patch.Parameters[..first]];
        for (int i = 1; i < parameters.Length; i++)
            parameters[i] -= Math.Floor(parameters[i] - parameters[i - 1] + 0.25);
        return patch with { Sites = [.. patch.Sites[first..], .. patch.Sites[..first]], Parameters = parameters };
    }

    /// <summary>Null among corners. Going on to the next free knot would cut there in every round, and what lies beside a cut cannot change.</summary>
    private int? CutNear(int knot) =>
        Enumerable.Range(knot, whole.Degree + 1).Where(whole.IsKnotFree).Cast<int?>().FirstOrDefault();

    /// <summary>The spans from one knot to another, with their sites and one more beyond each cut. Sites that lie outside carry no weight.</summary>
    private Patch Slice(int from, int to, int firstSite, int endSite)
    {
        Spline spline = whole.Spline;
        int degree = spline.Degree,
            count = whole.Sites.Length;
        bool cutAtStart = spline.Periodic || from > degree,
            cutAtEnd = spline.Periodic || to < spline.Count;
        double start = spline.Knots[from],
            end = spline.Knots[to];
        (Site Site, double Parameter) At(int index)
        {
            Site site = whole.Sites[(index + count) % count];
            double u =
                index < firstSite ? double.NegativeInfinity
                : index >= endSite ? double.PositiveInfinity
                : whole.Parameters[index];
            return u >= start && u <= end
                ? (site, u)
                : (site with { Weight = 0, Anchored = true }, Math.Clamp(u, start, end));
        }

        int first = firstSite - (cutAtStart ? 1 : 0);
        var sites = Enumerable.Range(first, endSite + (cutAtEnd ? 1 : 0) - first).Select(At).ToArray();
        return new Patch(
            new Spline(degree, spline.Knots[(from - degree)..(to + degree + 1)], spline.Control[(from - degree)..to]),
            Array.ConvertAll(sites, item => item.Site),
            Array.ConvertAll(sites, item => item.Parameter),
            cutAtStart,
            cutAtEnd
        );
    }
}
