namespace Metaheur.Optimizers;

/// <summary>Decides how bold a descent's next step may be, from how the steps before it fared.</summary>
internal interface IDampingStrategy
{
    /// <summary>Steps are damped so heavily that another is not worth trying.</summary>
    bool IsExhausted { get; }

    /// <summary>Whether a step with this gain ratio is good enough. One that is not a number never is.</summary>
    bool Accepts(double gain);

    void StepAccepted(double gain);

    /// <param name="change">What the step did to the cost; null if there was no step to measure.</param>
    void StepRejected(CostChange? change);
}
