namespace Metaheur.Optimizers;

/// <summary>
/// The jumps between local minima: a run of a patch's knots is replaced, and the control points get a first guess.
/// The result must be refitted before it is of any use.
/// </summary>
internal static class KnotEdits
{
    public static int[] FreeKnots(Patch patch) => [.. Enumerable.Range(0, patch.Count).Where(patch.IsKnotFree)];

    /// <summary>The same shape with a knot near u, or null if that span has no room or belongs partly to a neighbour.</summary>
    public static Patch? Insert(Patch patch, double u)
    {
        double[] knots = patch.Spline.Knots;
        int first = patch.CutAtStart ? (2 * patch.Degree) - 1 : 0,
            last = patch.Count - (patch.CutAtEnd ? patch.Degree : 1);
        int span = Math.Min(Math.Max(patch.Spline.SpanOf(u), first), last);
        double width = knots[span + 1] - knots[span];
        if (span < first || width < 8 * KnotSpacing.SmallestGap)
            return null;
        return patch with
        {
            Spline = patch.Spline.WithKnot(
                Math.Clamp(u, knots[span] + (0.25 * width), knots[span + 1] - (0.25 * width))
            ),
        };
    }

    /// <summary>
    /// Respaces the free knots within <paramref name="reach"/> of one of them as <paramref name="change"/> more or fewer,
    /// keeping their density's shape. With no reach it simply deletes that knot.
    /// </summary>
    public static Patch Respace(Patch patch, int knot, int reach, int change)
    {
        var (first, last) = Run(patch, knot, reach);
        double[] fence = patch.Spline.Knots[(first - 1)..(last + 2)];
        int gaps = fence.Length - 1 + change;
        return Replace(
            patch,
            first,
            last,
            [.. Enumerable.Range(1, gaps - 1).Select(i => Monotone.At(fence, i * (fence.Length - 1.0) / gaps))],
            u => u
        );
    }

    /// <summary>Moves the knots near one of them at random. If sites slide they go along, which changes the curve's speed and not the knots' places on it.</summary>
    public static Patch Shake(Patch patch, int knot, int reach, double size, bool withSites, Rng random)
    {
        var (first, last) = Run(patch, knot, reach);
        double[] fence = patch.Spline.Knots[(first - 1)..(last + 2)],
            shaken = new double[fence.Length];
        double meanGap = (fence[^1] - fence[0]) / (fence.Length - 1);
        for (int i = 1; i < fence.Length; i++)
            shaken[i] =
                shaken[i - 1] + ((fence[i] - fence[i - 1] + (0.05 * meanGap)) * Math.Exp(size * random.Normal()));
        shaken = Array.ConvertAll(shaken, reached => double.Lerp(fence[0], fence[^1], reached / shaken[^1]));
        if (!withSites)
            return Replace(patch, first, last, shaken[1..^1], u => u);

        double Map(double u, double[] from, double[] to) =>
            u > from[0] && u < from[^1] ? Monotone.At(to, Monotone.IndexOf(from, u)) : u;
        return Replace(patch, first, last, shaken[1..^1], u => Map(u, shaken, fence)) with
        {
            Parameters = Array.ConvertAll(patch.Parameters, u => Map(u, fence, shaken)),
        };
    }

    /// <summary>
    /// Starts a stretch afresh: its sites get parameters by chord length, and its knots, <paramref name="added"/> more of them,
    /// hold equally many sites. With enough knots this always leads to a sound fit, however tangled the stretch was.
    /// </summary>
    public static Patch Restart(Patch patch, int knot, int reach, int added)
    {
        var (first, last) = Run(patch, knot, reach);
        double from = patch.Spline.Knots[first - 1],
            to = patch.Spline.Knots[last + 1];
        double[] parameters = [.. patch.Parameters];
        int[] inside =
        [
            .. Enumerable
                .Range(0, parameters.Length)
                .Where(i => parameters[i] > from && parameters[i] < to && !patch.Sites[i].Anchored),
        ];
        int count = parameters.Length;
        if (inside.Length == 0 || inside[^1] - inside[0] > 2 * inside.Length + 4)
            return patch;
        Double4[] path =
        [
            .. Enumerable
                .Range(inside[0] - 1, inside[^1] - inside[0] + 3)
                .Select(i => patch.Sites[(i + count) % count].Point),
        ];
        (path[0], path[^1]) = (patch.Spline.PointAt(from), patch.Spline.PointAt(to));
        double[] fresh = Array.ConvertAll(Parameterization.Chord.Assign(path), share => double.Lerp(from, to, share));
        if (!Vectors.AllFinite(fresh))
            return patch;
        for (int i = inside[0]; i <= inside[^1]; i++)
            parameters[i] = patch.Sites[i].Anchored ? parameters[i] : fresh[i - inside[0] + 1];
        int gaps = last - first + 2 + added;
        double[] run =
        [
            .. Enumerable
                .Range(1, gaps - 1)
                .Select(i =>
                    (0.8 * Monotone.At(fresh, i * (fresh.Length - 1.0) / gaps))
                    + (0.2 * double.Lerp(from, to, (double)i / gaps))
                ),
        ];
        return Replace(patch, first, last, run, u => u) with { Parameters = parameters };
    }

    public static Patch ShakeWeights(Patch patch, double size, Rng random)
    {
        int distinct = patch.Spline.DistinctCount;
        double[] factors =
        [
            .. Enumerable
                .Range(0, distinct)
                .Select(i => patch.IsControlShared(i) ? 1 : Math.Exp(size * random.Normal())),
        ];
        return patch with
        {
            Spline = patch.Spline with
            {
                Control = [.. patch.Spline.Control.Select((point, i) => point * factors[i % distinct])],
            },
        };
    }

    private static (int First, int Last) Run(Patch patch, int knot, int reach)
    {
        int first = knot,
            last = knot;
        while (first > knot - reach && patch.IsKnotFree(first - 1))
            first--;
        while (last < knot + reach && patch.IsKnotFree(last + 1))
            last++;
        return (first, last);
    }

    /// <summary><paramref name="formerly"/> gives the old parameter of a new one.</summary>
    private static Patch Replace(Patch patch, int first, int last, double[] run, Func<double, double> formerly)
    {
        Spline old = patch.Spline;
        int degree = old.Degree,
            change = run.Length - (last - first + 1);
        double[] knots = [.. old.Knots[..first], .. run, .. old.Knots[(last + 1)..]];
        if (Enumerable.Range(first, run.Length + 1).Any(k => knots[k] - knots[k - 1] < KnotSpacing.SmallestGap))
            return patch;
        if (old.Periodic)
            KnotVector.FillEnds(knots, degree, periodic: true);

        // Control points whose knots are all unchanged stay; the others start on the old curve.
        var control = new Double4[old.Count + change];
        int distinct = control.Length - (old.Periodic ? degree : 0);
        bool rational = old.Control.Any(point => point.Weight() != 1);
        for (int i = 0; i < control.Length; i++)
        {
            double abscissa = KnotVector.Abscissa(knots, degree, i);
            control[i] =
                i >= distinct ? control[i % distinct]
                : old.Periodic ? old.HomogeneousAt(formerly(abscissa - Math.Floor(abscissa)))
                : i + degree < first || (i <= 1 && i < control.Length - 1) ? old.Control[i]
                : i + 1 >= first + run.Length || i >= control.Length - 2 ? old.Control[i - change]
                : old.HomogeneousAt(formerly(abscissa));
            if (!rational)
                control[i] = control[i].WithoutWeight().Homogeneous();
        }
        return patch with { Spline = old with { Knots = knots, Control = control } };
    }
}
