namespace Metaheur.Optimizers;

/// <summary>
/// Says how far a curve may bulge from the chord between two samples: a share of the chord's length, which is larger
/// where the data turns. This is a rule of thumb for what the points imply, not a bound on the shape they came from.
/// </summary>
/// <param name="ends">Whether the samples form a loop, and whether tangents are given.</param>
/// <param name="abscissas">For y of x, the parameter of each of the outline's samples; otherwise null.</param>
internal sealed class BulgeLimits(CurveEnds ends, double[]? abscissas)
{
    /// <summary>The share where the data runs straight. Empirical.</summary>
    private const double LeastShare = 0.03;

    /// <summary>A little more than the bulge of a circle through the corners of a square, which is 0.207.</summary>
    private const double MostShare = 0.22;

    /// <summary>Twice the bulge of a circular arc, which is about an eighth of its turn.</summary>
    private const double SharePerRadian = 0.25;

    /// <summary>Sets <see cref="Sample.AllowedBulge"/> on consecutive samples of a whole curve.</summary>
    public void Assign(Sample[] samples)
    {
        double turn = TurnAt(samples, 0);
        for (int i = 0; i < samples.Length; i++)
        {
            double nextTurn = TurnAt(samples, i + 1);
            double bulge = abscissas is null
                ? ChordLength(samples, i) * Share(samples, i, Math.Max(turn, nextTurn))
                : GraphChordLength(samples, i, abscissas) * MostShare;
            samples[i] = samples[i] with { AllowedBulge = bulge };
            turn = nextTurn;
        }
    }

    private double Share(Sample[] samples, int i, double turn)
    {
        // A given tangent need not agree with the chord.
        bool followsTangent =
            (i == 0 && ends.StartTangent is not null) || (i == samples.Length - 2 && ends.EndTangent is not null);
        return followsTangent ? MostShare : Math.Min(LeastShare + (SharePerRadian * turn), MostShare);
    }

    /// <summary>
    /// The samples of a function hold only y. Its rise is taken as the largest of three neighbouring ones, since a peak
    /// can lie between two equal values.
    /// </summary>
    private double GraphChordLength(Sample[] samples, int i, double[] x)
    {
        Sample next = samples[Math.Min(i + 1, samples.Length - 1)];
        double run = x[next.OutlineIndex] - x[samples[i].OutlineIndex];
        double neighbouringRise = Math.Max(ChordLength(samples, i - 1), ChordLength(samples, i + 1));
        return double.Hypot(run, Math.Max(ChordLength(samples, i), neighbouringRise));
    }

    private double ChordLength(Sample[] samples, int i) => (PointAt(samples, i + 1) - PointAt(samples, i)).Length();

    /// <summary>The turn at a corner is taken by the corner, and warrants no bulge beside it.</summary>
    private double TurnAt(Sample[] samples, int i) =>
        samples[i % samples.Length].IsPinned
            ? 0
            : Polyline.Turn(PointAt(samples, i - 1), PointAt(samples, i), PointAt(samples, i + 1));

    private Double4 PointAt(Sample[] samples, int i)
    {
        int index = ends.Periodic ? (i + samples.Length) % samples.Length : Math.Clamp(i, 0, samples.Length - 1);
        return samples[index].Point;
    }
}
