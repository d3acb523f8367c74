namespace Metaheur.Problems;

/// <summary>
/// The rules of one fit, the same for every method: the data, what may change, and how a shape is scored.
/// </summary>
internal abstract class FitTask(FitData data, FitObjective objective, Vary vary, int degree, bool measuresClosest)
{
    public virtual FitData Data => data;

    public FitObjective Objective => objective;

    public Vary Vary => vary;

    public int Degree => degree;

    /// <summary>Whether a point is measured to its closest point, and not at its fixed parameters.</summary>
    public bool MeasuresClosest => measuresClosest;

    /// <summary>A fit that chooses its size must move knots.</summary>
    public bool KnotsAreFree => Vary is Vary.Knots or Vary.Both || Objective.Goal != FitGoal.Size;

    public bool WeightsAreFree => Vary is Vary.Weights or Vary.Both;

    /// <summary>Only a fit of a given size has variables. Null for such a fit.</summary>
    public string? WhyNoVariables =>
        Objective.Goal == FitGoal.Size ? null : "it searches at one size, so it needs control-points";

    /// <summary>What is searched: as asked, or else the knots, and on a rational shape the weights too.</summary>
    protected static Vary VaryFor(Vary? asked, bool rational) => asked ?? (rational ? Vary.Both : Vary.Knots);

    /// <summary>
    /// Writes one point's part of the residuals: its offset, axis by axis, times the root of its weight.
    /// </summary>
    protected void WriteResidual(int point, Double4 offset, Span<double> residuals)
    {
        Double4 weighted = offset * Math.Sqrt(data.Weights[point]);
        for (int axis = 0; axis < data.Dimension; axis++)
            residuals[(point * data.Dimension) + axis] = weighted[axis];
    }
}
