namespace Metaheur.Optimizers;

/// <summary>
/// The price list: what each step costs in evaluations, whoever takes it and however it is computed.
/// That is what makes equal budgets equal.
/// </summary>
public readonly record struct Price
{
    private Price(long evaluations) => Evaluations = evaluations;

    /// <summary>
    /// Trying one candidate. In a fit that is one linear solve and the projection of the points that measures its
    /// result, or either of them alone.
    /// </summary>
    public static Price Trial => new(1);

    public long Evaluations { get; }

    /// <summary>So many times <see cref="Trial"/>.</summary>
    public static Price Trials(long count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return new Price(count);
    }

    /// <summary>
    /// The derivatives of the residuals: one evaluation for each variable, which is what differences would cost.
    /// In a fit the variables are knots and weights. Control points and parameters are free, since every trial
    /// solves for them anyway.
    /// </summary>
    public static Price Linearization(int variables)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(variables);
        return new Price(variables);
    }

    public static Price operator +(Price a, Price b) => new(checked(a.Evaluations + b.Evaluations));
}
