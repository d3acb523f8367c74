namespace Metaheur.Optimizers;

/// <summary>Deng and Lin's LSPIA: the control points drift towards the least-squares fit, and no system is solved.</summary>
[Named("lspia", "Progressive iterative approximation: moves control points by the weighted residuals")]
internal record ProgressiveApproximation : CurveMethod
{
    [Setting("Rounds on each knot vector", Min = 1)]
    public int Rounds { get; init; } = 20;

    protected override bool HoldsTangents => false;

    protected override IEnumerable<double[]> Knots(CurveSearch search) =>
        search.Refining(base.Knots(search).First(), KnotInsertion.Middle);

    protected override CurveDraft Fit(CurveSearch search, double[] knots)
    {
        CurveDraft draft = search.Latest is { } coarser
            ? search.Submit(
                coarser.Spline.WithKnots(knots.Where(knot => knot is > 0 and < 1).Except(coarser.Spline.Knots)),
                coarser.Parameters
            )
            : search.Submit(OnTheData(search, knots), search.Data.Parameters);
        for (int round = 0; round < Rounds && search.Running; round++)
            draft = Round(search, draft);
        return draft;
    }

    protected virtual CurveDraft Round(CurveSearch search, CurveDraft draft) =>
        search.Submit(Drifted(search, draft.Spline, search.Data.Parameters), search.Data.Parameters);

    /// <summary>P += μ·Aᵀ(Q − A·P). It converges for μ below 2 over the largest row sum of AᵀA.</summary>
    protected static Spline Drifted(CurveSearch search, Spline spline, double[] parameters)
    {
        (CurveData data, int degree, int unknowns) = (search.Data, spline.Degree, spline.DistinctCount);
        var (moves, rowSums) = (new Double4[unknowns], new double[unknowns]);
        Span<double> basis = stackalloc double[degree + 1];
        for (int point = 0; point < data.Count; point++)
        {
            Double4 at = spline.HomogeneousAt(parameters[point]);
            int first = spline.BasisAt(parameters[point], basis);
            for (int j = 0; j <= degree; j++)
            {
                double share = data.Weights[point] * basis[j] * spline.Control[first + j].Weight() / at.Weight();
                moves[(first + j) % unknowns] += (data.Points[point] - at.Cartesian()) * share;
                rowSums[(first + j) % unknowns] += share;
            }
        }

        if (data.Ends.Start is not null)
            moves[0] = moves[^1] = Double4.Zero;
        double step = 1.9 / rowSums.Max();
        return spline with
        {
            Control =
            [
                .. spline.Control.Select((control, i) => control + (moves[i % unknowns] * (step * control.Weight()))),
            ],
        };
    }

    /// <summary>Each control point starts at the data point that it stands over.</summary>
    private static Spline OnTheData(CurveSearch search, double[] knots)
    {
        int count = knots.Length - search.Degree - 1,
            distinct = count - (search.Task.Closed ? search.Degree : 0);
        Double4 Under(double u) =>
            search
                .Data.Points[(int)Math.Round(Monotone.IndexOf(search.Data.Parameters, u < 0 ? u + 1 : u))]
                .Homogeneous();
        return new Spline(
            search.Degree,
            knots,
            [.. Enumerable.Range(0, count).Select(i => Under(KnotVector.Abscissa(knots, search.Degree, i % distinct)))],
            search.Task.Closed
        );
    }
}
