namespace Metaheur.Optimizers;

/// <summary>
/// What a <see cref="DampedDescent{TPoint}"/> works on. It holds the current point, the linearisation there, and one
/// trial point. Its methods are listed in the order in which a step calls them.
/// </summary>
internal interface IDescentModel<out TPoint>
{
    TPoint Current { get; }

    /// <summary>The cost at <see cref="Current"/>.</summary>
    double Cost { get; }

    /// <summary>What <see cref="Propose"/> obeys, and the descent adapts.</summary>
    IDampingStrategy Damping { get; }

    /// <summary>Null unless the model's goal is met or its budget spent.</summary>
    /// <param name="steps">The steps tried so far, accepted or not.</param>
    StopReason? ReasonToStop(int steps);

    /// <summary>Linearises the residuals at the current point. Returns null, or else why it could not.</summary>
    StopReason? Linearize();

    /// <summary>Solves for a damped step, which leads to the trial point. Null if the solve fails.</summary>
    Proposal? Propose();

    CostChange MeasureTrial();

    /// <summary>
    /// A second-order correction: one more solve, from the trial point, whose result replaces that point if it is
    /// better. Only a descent with a <see cref="CorrectionRule"/> asks for it.
    /// </summary>
    CostChange CorrectTrial(CostChange uncorrected) => uncorrected;

    /// <summary>A veto on a trial whose gain is good enough, for a fault that the cost does not show.</summary>
    bool IsTrialAllowed();

    /// <summary>The trial point becomes the current one. The model may then rescale its cost.</summary>
    void AcceptTrial();
}

/// <summary>A step that has been solved for, but not yet measured.</summary>
/// <param name="PredictedReduction">The fall in cost if the residuals were linear.</param>
/// <param name="IsNegligible">The step is too short to be worth measuring, which ends the descent.</param>
internal readonly record struct Proposal(double PredictedReduction, bool IsNegligible = false);

/// <summary>The cost at the current point, and at the trial point.</summary>
internal readonly record struct CostChange(double Before, double After)
{
    /// <summary>A model that can find this without the subtraction's cancellation gives its own.</summary>
    public double Reduction { get; init; } = Before - After;
}
