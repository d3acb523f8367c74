namespace Metaheur.Optimizers;

/// <summary>
/// Douglas and Peucker's simplification of a polyline: a stretch is split at the point farthest from its chord, until
/// all its points are near the chord.
/// </summary>
internal static class DouglasPeucker
{
    /// <summary>Keeps the chord of a stretch that ends where it began from dividing by zero.</summary>
    private const double ShortestSquaredChord = 1e-300;

    /// <summary>The indices at which the polyline from one sample to another is split, in no order.</summary>
    public static IEnumerable<int> InteriorVertices(Sample[] samples, int from, int to, double tolerance)
    {
        var stretches = new Stack<(int First, int Last)>();
        stretches.Push((from, to));
        while (stretches.Count > 0)
        {
            var (first, last) = stretches.Pop();
            if (FarthestBeyond(tolerance, samples, first, last) is not { } vertex)
                continue;

            yield return vertex;
            stretches.Push((first, vertex));
            stretches.Push((vertex, last));
        }
    }

    private static int? FarthestBeyond(double tolerance, Sample[] samples, int first, int last)
    {
        Double4 start = samples[first].Point;
        Double4 chord = samples[last].Point - start;
        double perSquaredChord = 1 / Math.Max(chord.SquaredLength(), ShortestSquaredChord);
        double largestSquare = tolerance * tolerance;
        int? farthest = null;
        for (int i = first + 1; i < last; i++)
        {
            Double4 fromStart = samples[i].Point - start;
            double along = Math.Clamp(fromStart.Dot(chord) * perSquaredChord, 0, 1);
            double square = (fromStart - (chord * along)).SquaredLength();
            if (square > largestSquare)
            {
                largestSquare = square;
                farthest = i;
            }
        }

        return farthest;
    }
}
