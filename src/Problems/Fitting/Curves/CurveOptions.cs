namespace Metaheur.Problems;

/// <summary>
/// What curve is wanted. With neither a tolerance nor a size, the size is chosen from the data's noise.
/// </summary>
public sealed record CurveOptions
{
    [Setting(
        "Find the fewest control points that keep every point this near, in the data's units; "
            + "0.1% is relative to the largest extent"
    )]
    public Tolerance? Tolerance { get; init; }

    [Setting("Find the smallest error with this many control points", Min = 2)]
    public int? ControlPoints { get; init; }

    [Setting("Polynomial degree", Min = 1, Max = KnotVector.MaxDegree - 1)]
    public int Degree { get; init; } = 3;

    [Setting("Allow weights")]
    public bool Rational { get; init; }

    [Setting("What is searched; by default the knots, and with rational the weights too")]
    public Vary? Vary { get; init; }

    [Setting("Distance to the closest point, or at fixed parameters")]
    public ErrorKind Error { get; init; } = ErrorKind.Closest;

    [Setting("How distances add up; by default max for a tolerance, else rms")]
    public ErrorMeasure? Measure { get; init; }

    [Setting("The exponent r of the rms measure, (mean of distance^r)^(1/r)", Min = 1, Max = 64)]
    public double Power { get; init; } = 2;

    [Setting("Give less weight, or none, to points that lie far from the trend of their neighbours")]
    public bool Robust { get; init; }

    [Setting("The points' initial parameters")]
    public Parameterization Parameters { get; init; } = Parameterization.Chord;

    [Setting("The initial knots, which stay when knots are not searched")]
    public KnotRule Knots { get; init; } = KnotRule.Averaged;

    [Setting("The points form a loop")]
    public bool Closed { get; init; }

    [Setting("The segments between the points are data too, so the tolerance holds both ways")]
    [AddedSwitch]
    public bool Polyline { get; init; }

    [Setting("Which points auto keeps sharp: auto, none, or those that turn by more than so many degrees")]
    public Corners Corners { get; init; }

    [Setting("Let the curve's ends leave the first and last points")]
    public bool FreeEnds { get; init; }

    [Setting("The direction in which the curve leaves its start, such as 1,0")]
    public Point? StartTangent { get; init; }

    [Setting("The direction in which the curve arrives at its end")]
    public Point? EndTangent { get; init; }

    [Setting("Fit y as a function of x, with vertical errors")]
    public bool YOfX { get; init; }

    /// <summary>The indices of the points that are corners for certain, as a converted curve's own are.</summary>
    internal int[]? KnownCorners { get; init; }
}
