namespace Metaheur.Optimizers;

/// <summary>Chooses the points that stand for all during a descent, and makes the linear fits that descents start from.</summary>
internal sealed class SheetSites(SurfaceSearch search)
{
    private const int FewestSites = 6000,
        SitesPerControl = 40,
        RimBins = 128;

    private readonly SurfaceData data = search.Data;

    /// <summary>Without the outermost points, the surface would shrink away from them.</summary>
    private readonly int[] rim =
    [
        .. Rim(search.Data.Parameters, at => at.U, at => at.V),
        .. Rim(search.Data.Parameters, at => at.V, at => at.U),
    ];

    /// <summary>Where linear fits take the points to be.</summary>
    public Uv[] Parameters { get; set; } = search.Data.Parameters;

    /// <summary>An even scatter of the points, the rim, and those that a measurement found farthest off.</summary>
    public Sheet Under(TensorSpline spline, Uv[] feet, double[]? distances = null)
    {
        int wanted = Math.Max(FewestSites, SitesPerControl * spline.Control.Length);
        if (wanted > 0.7 * data.Count)
            return All(spline, feet);
        IEnumerable<int> worst = distances is null
            ? []
            : Enumerable.Range(0, distances.Length).OrderByDescending(i => distances[i]).Take(wanted / 4);
        int[] chosen = [.. Scatter.Indices(data.Count, wanted).Union(rim).Union(worst).Order()];
        return new Sheet(
            new PiecewiseSurface(spline),
            Array.ConvertAll(chosen, i => data.Points[i]),
            Array.ConvertAll(chosen, i => data.Weights[i]),
            Array.ConvertAll(chosen, i => feet[i])
        );
    }

    public Sheet All(TensorSpline spline, Uv[] feet) =>
        new(new PiecewiseSurface(spline), data.Points, data.Weights, feet);

    /// <summary>Least squares at <see cref="Parameters"/>. A cloud is solved twice: the first error says how much fairing its holes need.</summary>
    public Sheet LinearFit(AxisBasis u, AxisBasis v)
    {
        search.Search.TrySpend(Math.Min(1, search.Search.Remaining - 1));
        if (data.Lines is not null && Parameters == data.Parameters)
            return Measured(Under(search.LeastSquares(u, v), data.Parameters));
        Sheet sheet = Under(
            new TensorSpline(
                u.Order - 1,
                v.Order - 1,
                u.Knots,
                v.Knots,
                [.. Enumerable.Repeat(Double4.One, u.Count * v.Count)]
            ),
            Parameters
        );
        var solver = new SurfaceLeastSquares(sheet.Points, sheet.Weights);
        sheet = Measured(sheet.With(solver.Solve(u, v, sheet.Feet, null, search.Search.Threads)));
        return Measured(
            sheet.With(
                solver.Solve(
                    u,
                    v,
                    sheet.Feet,
                    null,
                    search.Search.Threads,
                    SheetCost.FairingOf(sheet) * sheet.Rms * sheet.Rms
                )
            )
        );
    }

    /// <summary>A linear fit on parameters that a random quadratic map has bent.</summary>
    public Sheet Warped(Sheet sheet)
    {
        Double4[] terms =
        [
            .. Enumerable
                .Range(0, 5)
                .Select(_ =>
                    Vector256.Create(search.Search.Random.Normal(), search.Search.Random.Normal(), 0, 0) * 0.12
                ),
        ];
        Double4[] bent =
        [
            .. sheet
                .Feet.Select(at => (U: at.U - 0.5, V: at.V - 0.5))
                .Select(at =>
                    Vector256.Create(at.U, at.V, 0, 0)
                    + (terms[0] * at.U)
                    + (terms[1] * at.V)
                    + (((terms[2] * at.U * at.U) + (terms[3] * at.U * at.V) + (terms[4] * at.V * at.V)) * 2)
                ),
        ];
        var (low, high) = UnitFrame.Box(bent);
        Uv[] warped =
        [
            .. bent.Select(point => (point - low) / (high - low)).Select(share => new Uv(share[0], share[1])),
        ];
        search.Search.TrySpend(1);
        return sheet.With(
            new SurfaceLeastSquares(sheet.Points, sheet.Weights).Solve(
                sheet.Surface.U,
                sheet.Surface.V,
                warped,
                null,
                search.Search.Threads
            )
        ) with
        {
            Feet = warped,
        };
    }

    private static Sheet Measured(Sheet sheet) =>
        sheet with
        {
            Distances =
            [
                .. sheet.Points.Zip(sheet.Feet, (point, at) => (point - sheet.Surface.JetAt(at).Point).Length()),
            ],
        };

    /// <summary>In each strip, the first and the last point.</summary>
    private static IEnumerable<int> Rim(Uv[] parameters, Func<Uv, double> strip, Func<Uv, double> along)
    {
        var ends = new (int First, int Last)?[RimBins + 1];
        for (int i = 0; i < parameters.Length; i++)
        {
            ref (int First, int Last)? end = ref ends[(int)Math.Round(strip(parameters[i]) * RimBins)];
            var (first, last) = end ?? (i, i);
            end = (
                along(parameters[i]) < along(parameters[first]) ? i : first,
                along(parameters[i]) > along(parameters[last]) ? i : last
            );
        }

        return ends.OfType<(int First, int Last)>().SelectMany(end => new[] { end.First, end.Last });
    }
}
