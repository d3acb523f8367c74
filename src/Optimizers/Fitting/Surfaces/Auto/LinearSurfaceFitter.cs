namespace Metaheur.Optimizers;

/// <summary>
/// The linear least-squares fits that descents start from. Each costs an evaluation if one can be spared, and is made
/// even if not, so that there is always a surface to submit.
/// </summary>
internal sealed class LinearSurfaceFitter(SurfaceSearch search, SurfaceSampleChooser samples)
{
    /// <summary>The standard deviation of a random warp's coefficients. Empirical.</summary>
    private const double WarpDeviation = 0.12;

    /// <summary>Where the fits take the points to be: one pair of parameters for each of the data's points.</summary>
    public Uv[] Parameters { get; set; } = search.Data.Parameters;

    /// <summary>The fit on these knots at <see cref="Parameters"/>, with its distances at those parameters.</summary>
    public SampledSurface Fit(AxisBasis u, AxisBasis v)
    {
        search.TryPayForSolve();
        bool isGrid = search.Data.Lines is not null && ReferenceEquals(Parameters, search.Data.Parameters);
        return isGrid ? FitGrid(u, v) : FitCloud(u, v);
    }

    /// <summary>A fresh start: a fit on the same knots and samples, at parameters that a random map has bent.</summary>
    public SampledSurface FitAtWarpedParameters(SampledSurface fit)
    {
        search.TryPayForSolve();
        Uv[] warped = Warped(fit.Parameters, search.Random);
        var solver = new SurfaceLeastSquares(fit.Points, fit.Weights);
        TensorSpline spline = solver.Solve(fit.Surface.U, fit.Surface.V, warped, weights: null, search.Threads);
        return new SampledSurface(new PiecewiseSurface(spline), fit.Points, fit.Weights, warped);
    }

    /// <summary>The parameters under a random quadratic map, stretched to fill the unit square again.</summary>
    private static Uv[] Warped(Uv[] parameters, Rng random)
    {
        Double4 Coefficient() => Vector256.Create(random.Normal(), random.Normal(), 0, 0) * WarpDeviation;
        Double4 ofU = Coefficient();
        Double4 ofV = Coefficient();
        Double4 ofUU = Coefficient();
        Double4 ofUV = Coefficient();
        Double4 ofVV = Coefficient();

        var bent = new Double4[parameters.Length];
        for (int i = 0; i < bent.Length; i++)
        {
            // About the centre u and v reach only a half, so the quadratic terms are doubled to match the others.
            double u = parameters[i].U - 0.5;
            double v = parameters[i].V - 0.5;
            Double4 affine = Vector256.Create(u, v, 0, 0) + (ofU * u) + (ofV * v);
            Double4 quadratic = (ofUU * u * u) + (ofUV * u * v) + (ofVV * v * v);
            bent[i] = affine + (quadratic * 2);
        }

        (Double4 low, Double4 high) = UnitFrame.Box(bent);
        return Array.ConvertAll(bent, point =>
        {
            Double4 share = (point - low) / (high - low);
            return new Uv(share[0], share[1]);
        });
    }

    private static SampledSurface Measured(SampledSurface fit)
    {
        var distances = new double[fit.Points.Length];
        for (int i = 0; i < distances.Length; i++)
            distances[i] = (fit.Points[i] - fit.Surface.JetAt(fit.Parameters[i]).Point).Length();
        return fit with { Distances = distances };
    }

    /// <summary>A grid has no holes, and at its own parameters the task can solve it on all its points.</summary>
    private SampledSurface FitGrid(AxisBasis u, AxisBasis v)
    {
        TensorSpline spline = search.Task.LeastSquares(search.Task.NewSolver(), u, v, weights: null, search.Threads);
        return Measured(samples.Some(spline, Parameters));
    }

    /// <summary>A cloud is solved twice: the first error says how much fairing its holes need.</summary>
    private SampledSurface FitCloud(AxisBasis u, AxisBasis v)
    {
        // The choice of samples depends on the size of the net alone, so any control points will do for it.
        Double4[] anyControl = [.. Enumerable.Repeat(Double4.One, u.Count * v.Count)];
        var placeholder = new TensorSpline(u.Order - 1, v.Order - 1, u.Knots, v.Knots, anyControl);
        SampledSurface chosen = samples.Some(placeholder, Parameters);
        var solver = new SurfaceLeastSquares(chosen.Points, chosen.Weights);

        SampledSurface Solved(double fairing) =>
            Measured(chosen.With(solver.Solve(u, v, chosen.Parameters, weights: null, search.Threads, fairing)));

        double error = Solved(fairing: 0).RmsError;
        search.TryPayForSolve();
        return Solved(SurfaceCost.FairingOf(chosen) * error * error);
    }
}
