using System.Collections.Immutable;

namespace Metaheur.Optimizers;

/// <summary>A surface with its samples: those of the data's points that it is being fitted to.</summary>
/// <param name="Surface">The surface, in the data's unit frame.</param>
/// <param name="Points">The samples.</param>
/// <param name="Weights">How much each sample counts.</param>
/// <param name="Parameters">Where on the surface each sample's distance is measured to.</param>
internal sealed record SampledSurface(PiecewiseSurface Surface, Double4[] Points, double[] Weights, Uv[] Parameters)
{
    public TensorSpline Spline => Surface.Spline;

    public int Cells => Surface.U.Cells * Surface.V.Cells;

    /// <summary>Which parameters each sample keeps, if any sample keeps one.</summary>
    public Held[]? Held { get; init; }

    /// <summary>As last measured, like the members that follow.</summary>
    public double[] Distances { get; init; } = [];

    /// <summary>The samples' part of the cost, and that of fairing and guards.</summary>
    public double Cost { get; init; }

    public bool IsFolded { get; init; }

    /// <summary>The indices of the probes at which a guard costs something.</summary>
    public int[] StrainedProbes { get; init; } = [];

    /// <summary>
    /// The surfaces that descents passed on the way here, the latest on top, with their largest errors.
    /// </summary>
    public ImmutableStack<(TensorSpline Spline, double MaxError)> Path { get; init; } = [];

    public double MaxError => Distances.Max();

    public double RmsError
    {
        get
        {
            double squares = 0;
            for (int i = 0; i < Distances.Length; i++)
                squares += Weights[i] * Distances[i] * Distances[i];
            return Math.Sqrt(squares / Weights.Sum());
        }
    }

    /// <summary>The same samples and parameters with another surface, which is yet to be measured.</summary>
    public SampledSurface With(TensorSpline spline) => this with { Surface = new PiecewiseSurface(spline) };
}
