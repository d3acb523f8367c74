namespace Metaheur.Optimizers;

/// <summary>
/// The linear least-squares fits that descents start from. Each costs an evaluation if one can be spared, and is made
/// even if not, so that there is always a surface to submit. All obey the <see cref="NetRules"/>.
/// </summary>
internal sealed class LinearSurfaceFitter
{
    /// <summary>A fit of heights is drawn to the facets at so many anchors to a span each way. Empirical.</summary>
    private const int AnchorsPerSpan = 2;

    /// <summary>An anchor's allowance is at most this, in a frame of extent 1. Empirical.</summary>
    private const double WidestAllowance = 0.2;

    /// <summary>
    /// With fewer samples to a cell, a fit nearly interpolates, and its error says nothing. Empirical.
    /// </summary>
    private const int FewestSamplesPerCell = 4;

    /// <summary>
    /// Such a fit is faired for an error of at least this share of the tolerance, and one that can interpolate for just
    /// that. Empirical.
    /// </summary>
    private const double LeastErrorShare = 0.03;

    private readonly SurfaceSearch search;
    private readonly SurfaceSampleChooser samples;
    private readonly SurfaceTask task;
    private readonly SurfaceLayout layout;
    private readonly FilledGrid? filled;

    public LinearSurfaceFitter(SurfaceSearch search, SurfaceSampleChooser samples)
    {
        this.search = search;
        this.samples = samples;
        task = search.Task;
        layout = task.Layout;
        filled = FilledGrid.Of(task);
        Parameters = layout.Parameters;
        KnotsU = (filled?.U ?? layout.U) is { } u ? new GridKnots(task, u) : null;
        KnotsV = (filled?.V ?? layout.V) is { } v ? new GridKnots(task, v) : null;
    }

    /// <summary>Where the fits take the points to be: one pair of parameters for each of the data's points.</summary>
    public Uv[] Parameters { get; set; }

    /// <summary>Null for scattered points.</summary>
    public GridKnots? KnotsU { get; }

    public GridKnots? KnotsV { get; }

    private bool HasFirstParameters => ReferenceEquals(Parameters, layout.Parameters);

    /// <summary>The fit on the first knots for this size.</summary>
    public SampledSurface Fit(GridSize size) => Fit(FirstAxis(KnotsU, size.Rows), FirstAxis(KnotsV, size.Columns));

    /// <summary>The fit on these knots at <see cref="Parameters"/>, with its distances at those parameters.</summary>
    public SampledSurface Fit(AxisBasis u, AxisBasis v)
    {
        search.TryPayForSolve();
        return FitGrid(u, v) ?? FitCloud(u, v);
    }

    /// <summary>
    /// The surface whose control points lie on the facets (Schoenberg's variation-diminishing approximation). It is a
    /// poor fit, but over a plane it can neither fold nor leave the range of the heights.
    /// </summary>
    public SampledSurface OnFacets(GridSize size)
    {
        double[] knotsU = FirstAxis(KnotsU, size.Rows).Knots;
        double[] knotsV = FirstAxis(KnotsV, size.Columns).Knots;
        var control = new Double4[size.Count];
        for (int k = 0; k < control.Length; k++)
        {
            double u = KnotVector.Abscissa(knotsU, task.Degree, k / size.Columns);
            double v = KnotVector.Abscissa(knotsV, task.Degree, k % size.Columns);
            control[k] = layout.Facets.PointAt(new Uv(u, v)).Homogeneous();
        }
        var spline = new TensorSpline(task.Degree, task.Degree, knotsU, knotsV, control);
        return samples.Some(NetRules.Enforce(layout, spline), layout.Parameters);
    }

    /// <summary>
    /// The fit of a grid, with two more knots before the first line from each pole. Flattening the cap then moves the
    /// surface only between the pole and that line, so an interpolant stays one.
    /// </summary>
    public TensorSpline? FitWithNarrowCaps(AxisBasis u, AxisBasis v)
    {
        static double[] BesidePoles(GridDirection direction, AxisBasis axis)
        {
            double[] lines = direction.Lines;
            double[] first = direction.FirstPole is null ? [] : [lines[1] / 2, lines[1]];
            double[] last = direction.LastPole is null ? [] : [lines[^2], (lines[^2] + 1) / 2];
            return [.. first.Union(last).Except(axis.Knots)];
        }

        search.TryPayForSolve();
        TensorSpline? finer = SolveGrid(u, v)
            ?.WithKnots(BesidePoles(filled?.U ?? layout.U!, u), BesidePoles(filled?.V ?? layout.V!, v));
        return finer is null ? null : NetRules.Enforce(layout, finer);
    }

    /// <inheritdoc cref="FilledGrid.FinerInterpolants"/>
    public IEnumerable<TensorSpline> FinerInterpolants() =>
        filled?.FinerInterpolants(task).Select(spline => NetRules.Enforce(layout, spline)) ?? [];

    /// <summary>A fresh start: a fit on the same knots and samples, at parameters that a random map has bent.</summary>
    public SampledSurface FitAtWarpedParameters(SampledSurface fit)
    {
        search.TryPayForSolve();
        Uv[] warped = task.Options.FreeBorder
            ? ParameterWarp.Free(fit.Parameters, search.Random)
            : ParameterWarp.WithinBorder(fit.Parameters, search.Random);
        var solver = new SurfaceLeastSquares(fit.Points, fit.Weights);
        TensorSpline spline = solver.Solve(fit.Surface.U, fit.Surface.V, warped, weights: null, search.Threads);
        return fit.With(NetRules.Enforce(layout, spline)) with { Parameters = warped };
    }

    private static SampledSurface Measured(SampledSurface fit)
    {
        var distances = new double[fit.Points.Length];
        for (int i = 0; i < distances.Length; i++)
            distances[i] = (fit.Points[i] - fit.Surface.JetAt(fit.Parameters[i]).Point).Length();
        return fit with { Distances = distances };
    }

    private AxisBasis FirstAxis(GridKnots? knots, int count)
    {
        bool mustBeEven = task.Options.ControlPoints is not null && !task.KnotsAreFree;
        return knots is null || mustBeEven ? task.EvenAxis(count) : knots.Axis(count);
    }

    /// <summary>A grid at its own parameters is solved on all its points. Null if that cannot be done.</summary>
    private SampledSurface? FitGrid(AxisBasis u, AxisBasis v)
    {
        // The equations separate only without the points' weights. Seams and added lines matter more, and
        // leave the weights to the descent.
        bool ignoresWeights = task.Data.Input.Weights is null || layout.HasSeamOrPole || filled is not null;
        bool separates = HasFirstParameters && ignoresWeights;
        TensorSpline? spline = separates ? SolveGrid(u, v) : null;
        return spline is null ? null : Measured(samples.Some(NetRules.Enforce(layout, spline), Parameters));
    }

    private TensorSpline? SolveGrid(AxisBasis u, AxisBasis v)
    {
        if (filled is not null)
            return filled.Fit(u, v);
        if (layout.Lines is not var (rows, columns))
            return null;
        (bool, bool) periodic = (NetRules.IsPeriodic(layout.U, u), NetRules.IsPeriodic(layout.V, v));
        return GridLeastSquares.Surface(u, v, rows, columns, task.Data.Points, periodic);
    }

    /// <summary>A cloud is solved twice: the first error says how much fairing and anchoring its gaps need.</summary>
    private SampledSurface FitCloud(AxisBasis u, AxisBasis v)
    {
        // The choice of samples depends on the size of the net alone, so any control points will do for it.
        Double4[] anyControl = [.. Enumerable.Repeat(Double4.One, u.Count * v.Count)];
        var placeholder = new TensorSpline(u.Order - 1, v.Order - 1, u.Knots, v.Knots, anyControl);
        SampledSurface chosen = samples.Some(placeholder, Parameters);

        SampledSurface Solved(SampledSurface targets, double fairing)
        {
            var solver = new SurfaceLeastSquares(targets.Points, targets.Weights);
            TensorSpline spline = solver.Solve(u, v, targets.Parameters, weights: null, search.Threads, fairing);
            return Measured(chosen.With(NetRules.Enforce(layout, spline)));
        }

        // Knots on the lines of a full lattice leave nothing undetermined, and any fairing would bias the fit.
        if (HasFirstParameters && layout.IsFullLattice && chosen.Points.Length == task.Data.Count)
            return Solved(chosen, fairing: double.Epsilon);

        SampledSurface first = Solved(chosen, fairing: 0);
        double error = first.RmsError;
        double errorForTolerance = LeastErrorShare * task.Objective.Tolerance;
        if (errorForTolerance > 0 && anyControl.Length >= chosen.Points.Length)
            error = errorForTolerance;
        else if (chosen.Points.Length < FewestSamplesPerCell * chosen.Cells)
            error = Math.Max(error, errorForTolerance);
        search.TryPayForSolve();
        SampledSurface anchored = HasFirstParameters ? WithAnchors(first, error) : chosen;
        return Solved(anchored, SurfaceCost.FairingOf(chosen) * error * error);
    }

    /// <summary>
    /// Adds places on the facets as light samples. One that is off by its allowance costs as much as a sample that is
    /// off by the error, so anchors decide only where the points do not.
    /// </summary>
    private SampledSurface WithAnchors(SampledSurface fit, double error)
    {
        Uv[] places = fit.Surface.SampleGrid(AnchorsPerSpan, leastPerSide: 1);
        Double4[] anchors = Array.ConvertAll(places, layout.Facets.PointAt);
        double largestError = fit.MaxError;
        double WeightOf(Uv at, Double4 anchor)
        {
            var level = new SurfaceJet(anchor, layout.Plane?.SideU ?? default, layout.Plane?.SideV ?? default);
            double allowance = layout.Facets.GapAt(level, at, largestError).Allowance;
            double share = Math.Min(1, error / Math.Min(allowance, WidestAllowance));
            return share * share;
        }

        return fit with
        {
            Points = [.. fit.Points, .. anchors],
            Weights = [.. fit.Weights, .. places.Zip(anchors, WeightOf)],
            Parameters = [.. fit.Parameters, .. places],
        };
    }
}
