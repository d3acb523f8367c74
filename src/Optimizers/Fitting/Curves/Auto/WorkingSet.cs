namespace Metaheur.Optimizers;

/// <summary>
/// The few sites that stand for all the points during a search, so that its cost follows the curve's complexity and not the
/// data's density. For a largest distance they are the worst point of each small run, and every point that has ever been found too far.
/// For a mean they are each run's mean offset, applied to the curve so that its bend adds no bias.
/// </summary>
internal sealed class WorkingSet(Outline outline, CurveTask task)
{
    private const int FewestSites = 300,
        SitesPerSpan = 20;

    private readonly PatchGauge gauge = new(task.Degree);
    private readonly HashSet<int> culprits = [];
    private readonly bool[] standsAlone = Landmarks(
        outline.Sites,
        Math.Max(3e-4, Math.Max(2 * task.Objective.Tolerance, 8 * task.Data.NoiseEstimate()))
    );

    /// <summary>The part of the mean square that the last <see cref="Thin"/> averaged away.</summary>
    public double HiddenSquare { get; private set; }

    /// <summary>Of the distances that the last <see cref="Widen"/> measured, without the cost of straying.</summary>
    public double MeanSquare => Enumerable.Range(0, outline.Sites.Length).Average(Squared);

    private bool KeepsExtremes => !task.Objective.IsPlainRms;

    /// <summary>The working curve over all the points, measured. Points between sites start from their neighbours' parameters.</summary>
    public Patch Widen(Patch working, PatchRules rules, bool slide = true)
    {
        double[] initial = outline.InitialParameters,
            parameters = rules.SitesSlide && slide ? new double[initial.Length] : initial;
        if (parameters != initial)
        {
            int[] order = [.. Enumerable.Range(0, working.Sites.Length).OrderBy(i => working.Sites[i].Source)];
            for (int k = 0; k < order.Length; k++)
            {
                int from = working.Sites[order[k]].Source,
                    to = k + 1 < order.Length ? working.Sites[order[k + 1]].Source : initial.Length;
                double start = working.Parameters[order[k]],
                    step = working.Parameters[order[(k + 1) % order.Length]] - start,
                    width = (to < initial.Length ? initial[to] : 1) - initial[from];
                step -= working.Spline.Periodic ? Math.Floor(step + 0.25) : 0;
                for (int i = from; i < to; i++)
                    parameters[i] = start + (width > 0 ? step * (initial[i] - initial[from]) / width : 0);
            }
        }
        return gauge.Inspected(
            gauge.Measure(
                new Patch(working.Spline, outline.Sites, parameters),
                rules with
                {
                    Thorough = slide,
                },
                2,
                rules.SitesSlide && slide
            ),
            rules
        );
    }

    /// <summary>Chooses sites from what <see cref="Widen"/> has just returned. If <paramref name="unitIsLimit"/>, points beyond the unit are remembered.</summary>
    public Patch Thin(Patch all, bool unitIsLimit)
    {
        ReadOnlySpan<Pull> pulls = gauge.Pulls[..all.Sites.Length];
        var perSpan = new int[all.Count];
        for (int i = 0; i < pulls.Length; i++)
        {
            perSpan[pulls[i].Span]++;
            if (!KeepsExtremes && gauge.Strays[i] > 1)
                standsAlone[i] = standsAlone[(i + 1) % pulls.Length] = true;
        }

        int wanted = Math.Max(
            SitesPerSpan * (KeepsExtremes ? 1 : 2),
            FewestSites * (KeepsExtremes ? 1 : 3) / all.Spans
        );
        List<Site> sites = [];
        List<double> parameters = [];
        HiddenSquare = 0;
        for (int first = 0, end; first < pulls.Length; first = end)
        {
            int length = standsAlone[first] ? 1 : Math.Max(1, perSpan[pulls[first].Span] / wanted);
            for (
                end = first + 1;
                end < Math.Min(first + length, pulls.Length)
                    && !standsAlone[end]
                    && pulls[end].Span == pulls[first].Span;

            )
                end++;
            if (!KeepsExtremes && end - first > 1)
            {
                AddMean(all, first, end, sites, parameters);
                continue;
            }
            int worst = Enumerable
                .Range(first, end - first)
                .MaxBy(i => Math.Max(Squared(i), gauge.Strays[i] > 1 ? double.MaxValue : 0));
            if (unitIsLimit && (Squared(worst) > 1 || gauge.Strays[worst] > 1) && all.Score.Worst < 1.5)
                culprits.UnionWith(gauge.Strays[worst] > 1 ? [worst, (worst + 1) % pulls.Length] : [worst]);
            for (int i = first; i < end; i++)
            {
                if (i != worst && !culprits.Contains(i))
                    continue;
                sites.Add(all.Sites[i]);
                parameters.Add(all.Parameters[i]);
            }
        }
        var thinned = new Patch(all.Spline, [.. sites], [.. parameters]);
        outline.AssignSlack(thinned.Sites);

        // Neighbours keep the slack that the check of all the points will hold them to.
        for (int i = 0; i < sites.Count; i++)
        {
            if (sites[(i + 1) % sites.Count].Source == (sites[i].Source + 1) % pulls.Length)
                thinned.Sites[i] = thinned.Sites[i] with { Slack = all.Sites[sites[i].Source].Slack };
        }

        return thinned;
    }

    /// <summary>The ends, the corners, and the vertices of Douglas and Peucker's simplification, without which noise could hide the tip of a spur.</summary>
    private static bool[] Landmarks(Site[] sites, double detail)
    {
        bool[] marked = Array.ConvertAll(sites, site => site.Anchored);
        var stretches = new Stack<(int First, int Last)>([(0, sites.Length - 1)]);
        for (marked[0] = true; stretches.TryPop(out var stretch); )
        {
            Double4 start = sites[stretch.First].Point,
                chord = sites[stretch.Last].Point - start;
            var (inverse, farthest, at) = (1 / Math.Max(chord.SquaredLength(), 1e-300), detail * detail, -1);
            for (int i = stretch.First + 1; i < stretch.Last; i++)
            {
                Double4 offset = sites[i].Point - start;
                if (
                    (offset - (chord * Math.Clamp(offset.Dot(chord) * inverse, 0, 1))).SquaredLength() is var squared
                    && squared > farthest
                )
                    (farthest, at) = (squared, i);
            }

            if (at < 0)
                continue;
            marked[at] = true;
            stretches.Push((stretch.First, at));
            stretches.Push((at, stretch.Last));
        }

        return marked;
    }

    private double Squared(int site) => gauge.Pulls[site].Strength * gauge.Pulls[site].Offset.SquaredLength();

    private void AddMean(Patch all, int first, int end, List<Site> sites, List<double> parameters)
    {
        double weight = 0,
            u = 0,
            squares = 0;
        Double4 offset = Double4.Zero;
        for (int i = first; i < end; i++)
        {
            var (share, pull) = (all.Sites[i].Weight, gauge.Pulls[i]);
            (weight, u, offset, squares) = (
                weight + share,
                u + (share * pull.Parameter),
                offset + (pull.Offset * share),
                squares + (share * gauge.Telling(pull, task).SquaredLength())
            );
        }
        (u, offset) = (u / weight, offset / weight);
        HiddenSquare +=
            (
                squares
                - (
                    weight
                    * gauge.Telling(gauge.Pulls[first] with { Parameter = u, Offset = offset }, task).SquaredLength()
                )
            ) / all.Sites.Length;
        sites.Add(
            new Site(
                gauge.Curve.PointAt(gauge.Pulls[first].Span, u) + offset,
                weight,
                0,
                (first + end) / 2,
                Anchored: false
            )
        );
        parameters.Add(u);
    }
}
