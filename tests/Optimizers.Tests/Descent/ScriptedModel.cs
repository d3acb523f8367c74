namespace Metaheur.Optimizers.Tests;

/// <summary>One step of a <see cref="ScriptedModel"/>. Its numbers are shares of the cost before the step.</summary>
/// <param name="Predicted">The fall that the step promises.</param>
/// <param name="Actual">The fall that it brings; negative for a rise.</param>
internal sealed record ScriptedStep(double Predicted, double Actual)
{
    public bool SolveFails { get; init; }

    public bool IsVetoed { get; init; }

    /// <summary>The fall after a correction.</summary>
    public double Corrected { get; init; } = Actual;
}

/// <summary>A model whose point is its cost, which starts at 1. Its budget ends with its script.</summary>
internal sealed class ScriptedModel(params ScriptedStep[] script) : IDescentModel<double>
{
    private int stepIndex = -1;
    private double trial;

    public DampingSchedule Schedule { get; init; } = new(floor: 1e-12, ceiling: 1e12);

    /// <summary>What the descent asked for, in order.</summary>
    public List<string> Calls { get; } = [];

    public double Current { get; private set; } = 1;

    public double Cost => Current;

    public IDampingStrategy Damping => Schedule;

    private ScriptedStep Step => script[stepIndex];

    public StopReason? ReasonToStop(int steps) => steps < script.Length ? null : StopReason.OutOfBudget;

    public StopReason? Linearize()
    {
        Calls.Add("linearize");
        return null;
    }

    public Proposal? Propose()
    {
        Calls.Add("propose");
        stepIndex++;
        return Step.SolveFails ? null : new Proposal(Step.Predicted * Cost);
    }

    public CostChange MeasureTrial() => FallBy(Step.Actual);

    public CostChange CorrectTrial(CostChange uncorrected)
    {
        Calls.Add("correct");
        return FallBy(Step.Corrected);
    }

    public bool IsTrialAllowed() => !Step.IsVetoed;

    public void AcceptTrial()
    {
        Calls.Add("accept");
        Current = trial;
    }

    private CostChange FallBy(double share)
    {
        trial = (1 - share) * Cost;
        return new CostChange(Cost, trial);
    }
}
