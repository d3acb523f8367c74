namespace Metaheur.Problems;

/// <summary>
/// What surface is wanted. With neither a tolerance nor a size, the size is chosen from the data's noise.
/// </summary>
public sealed record SurfaceOptions
{
    [Setting(
        "Find the fewest control points that keep every point this near, in the data's units; "
            + "0.1% is relative to the largest extent"
    )]
    public Tolerance? Tolerance { get; init; }

    [Setting("Find the smallest error with this many control points in u and in v, such as 12x8")]
    public GridSize? ControlPoints { get; init; }

    [Setting("Polynomial degree in both directions", Min = 1, Max = SurfaceTask.MaxDegree)]
    public int Degree { get; init; } = 3;

    [Setting("Allow weights")]
    public bool Rational { get; init; }

    [Setting("What is searched; by default the knots, and with rational the weights too")]
    public Vary? Vary { get; init; }

    [Setting("Distance to the closest point, or at fixed parameters")]
    public ErrorKind Error { get; init; } = ErrorKind.Closest;

    [Setting("How distances add up; by default max for a tolerance, else rms")]
    public ErrorMeasure? Measure { get; init; }

    [Setting("The points form a grid of ROWSxCOLUMNS, row by row; otherwise they are unordered")]
    public GridSize? Grid { get; init; }

    [Setting("The initial parameters of a grid's rows and columns")]
    public Parameterization Parameters { get; init; } = Parameterization.Chord;

    [Setting("Fit z as a function of x and y, with vertical errors")]
    public bool ZOfXy { get; init; }

    [Setting("Let auto's border wander for a lower error; otherwise it keeps to the data's rectangle or grid")]
    [AddedSwitch]
    public bool FreeBorder { get; init; }

    /// <summary>The points are exact samples of a surface that is being converted.</summary>
    internal bool AreSamples { get; init; }
}
