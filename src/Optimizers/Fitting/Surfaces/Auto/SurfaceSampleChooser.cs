namespace Metaheur.Optimizers;

/// <summary>Chooses the samples: the points that stand for all of a large set during a fit or a descent.</summary>
internal sealed class SurfaceSampleChooser(SurfaceData data, SurfaceLayout layout)
{
    // These numbers are empirical.
    private const int FewestSamples = 6000;
    private const int SamplesPerControlPoint = 40;

    /// <summary>If the samples would be more than this share of the points, all are taken.</summary>
    private const double MostShare = 0.7;

    /// <summary>For so many scattered samples, one of the farthest points is added.</summary>
    private const int ScatteredPerFarthest = 4;

    /// <summary>The border is found in strips this many to the unit of a parameter.</summary>
    private const int BorderStrips = 128;

    /// <summary>Without the outermost points, the surface would shrink away from them.</summary>
    private readonly int[] border =
    [
        .. EndsOfStrips(data.Parameters, across: at => at.U, along: at => at.V),
        .. EndsOfStrips(data.Parameters, across: at => at.V, along: at => at.U),
    ];

    public SampledSurface All(TensorSpline spline, Uv[] parameters) =>
        new(new PiecewiseSurface(spline), data.Points, data.Weights, parameters) { Held = layout.Held };

    /// <summary>An even scatter of the points, the border, and those that a measurement found farthest off.</summary>
    /// <param name="spline">The surface, whose size says how many samples it needs.</param>
    /// <param name="parameters">Those of all the points.</param>
    /// <param name="distances">Those of all the points, if the farthest are wanted.</param>
    public SampledSurface Some(TensorSpline spline, Uv[] parameters, IReadOnlyList<double>? distances = null)
    {
        int wanted = Math.Max(FewestSamples, SamplesPerControlPoint * spline.Control.Length);
        if (wanted > MostShare * data.Count)
            return All(spline, parameters);

        IEnumerable<int> scattered = Scatter.Indices(data.Count, wanted);
        IEnumerable<int> farthest = distances is null ? [] : Farthest(distances, wanted / ScatteredPerFarthest);
        int[] chosen = [.. scattered.Union(border).Union(farthest).Order()];
        return new SampledSurface(
            new PiecewiseSurface(spline),
            Array.ConvertAll(chosen, i => data.Points[i]),
            Array.ConvertAll(chosen, i => data.Weights[i]),
            Array.ConvertAll(chosen, i => parameters[i])
        )
        {
            Held = layout.Held is { } held ? Array.ConvertAll(chosen, i => held[i]) : null,
        };
    }

    private static IEnumerable<int> Farthest(IReadOnlyList<double> distances, int count) =>
        Enumerable.Range(0, distances.Count).OrderByDescending(i => distances[i]).Take(count);

    /// <summary>The indices of the first and the last point along each strip that has any.</summary>
    private static List<int> EndsOfStrips(Uv[] parameters, Func<Uv, double> across, Func<Uv, double> along)
    {
        var strips = new (int First, int Last)?[BorderStrips + 1];
        for (int i = 0; i < parameters.Length; i++)
        {
            int strip = (int)Math.Round(across(parameters[i]) * BorderStrips);
            (int first, int last) = strips[strip] ?? (i, i);
            double place = along(parameters[i]);
            if (place < along(parameters[first]))
                first = i;
            if (place > along(parameters[last]))
                last = i;
            strips[strip] = (first, last);
        }

        List<int> ends = [];
        foreach ((int First, int Last)? strip in strips)
        {
            if (strip is (int first, int last))
                ends.AddRange(first, last);
        }
        return ends;
    }
}
