namespace Metaheur.Optimizers;

/// <summary>A surface with the points that it is being fitted to, and their parameters on it.</summary>
internal sealed record Sheet(PiecewiseSurface Surface, Double4[] Points, double[] Weights, Uv[] Feet)
{
    public TensorSpline Spline => Surface.Spline;

    public int Cells => Surface.U.Cells * Surface.V.Cells;

    /// <summary>As last measured, like the members that follow.</summary>
    public double[] Distances { get; init; } = [];

    /// <summary>The points' part of the cost, and that of fairing and guards.</summary>
    public double Cost { get; init; }

    public bool IsFolded { get; init; }

    public double Worst => Distances.Max();

    public double Rms =>
        Math.Sqrt(Distances.Zip(Weights, (distance, weight) => weight * distance * distance).Sum() / Weights.Sum());

    public Sheet With(TensorSpline spline) => this with { Surface = new PiecewiseSurface(spline) };
}
