namespace Metaheur.Geometry;

/// <summary>How far apart in parameter consecutive points are placed.</summary>
public enum Parameterization
{
    /// <summary>By their distance.</summary>
    Chord,

    /// <summary>By the square root of their distance.</summary>
    Centripetal,

    Uniform,
}

internal static class Parameterizations
{
    /// <summary>How many chords are measured for their median. It is odd, so that one is in the middle.</summary>
    private const int SampledChords = 101;

    /// <summary>Noise adds little to a chord this many times as long. Empirical.</summary>
    private const double LeastChordInNoise = 20;

    /// <summary>
    /// The stride stops growing once it leaves about this many chords to follow the shape. Empirical.
    /// </summary>
    private const int FewestChords = 100;

    /// <summary>
    /// Ascending parameters from 0. They end at 1, or for a closed outline would reach 1 back at the first point.
    /// </summary>
    public static double[] Assign(this Parameterization rule, ReadOnlySpan<Double4> points, bool closed = false)
    {
        var parameters = new double[points.Length];
        for (int i = 1; i < points.Length; i++)
            parameters[i] = parameters[i - 1] + rule.Step(points[i] - points[i - 1]);
        double closingStep = closed ? rule.Step(points[0] - points[^1]) : 0;
        double total = parameters[^1] + closingStep;
        foreach (ref double parameter in parameters.AsSpan())
            parameter /= total;
        return parameters;
    }

    /// <summary>
    /// Where noise rivals the spacing, chords measure the noise. They are then taken between points several apart, and
    /// shared evenly among those between.
    /// </summary>
    public static double[] AssignThroughNoise(this Parameterization rule, Double4[] points, bool closed, double noise)
    {
        int strideLimit = points.Length / FewestChords;
        int stride = 1;
        while (stride < strideLimit && MedianChord(points, stride) < LeastChordInNoise * noise)
            stride *= 2;
        if (stride == 1)
            return rule.Assign(points, closed);

        // A closed outline has one more step, back to its first point.
        int steps = closed ? points.Length : points.Length - 1;
        int chords = steps / stride;
        var vertices = new Double4[chords + 1];
        for (int k = 0; k <= chords; k++)
        {
            long index = (long)k * steps / chords;
            vertices[k] = points[index % points.Length];
        }

        double[] atVertices = rule.Assign(vertices);
        var parameters = new double[points.Length];
        for (int i = 0; i < parameters.Length; i++)
            parameters[i] = Monotone.At(atVertices, (double)i * chords / steps);
        return parameters;
    }

    /// <summary>The typical distance between points that are a stride apart, from an even sample.</summary>
    private static double MedianChord(Double4[] points, int stride)
    {
        int spacing = points.Length / (SampledChords + 1);
        var lengths = new double[SampledChords];
        for (int sample = 0; sample < lengths.Length; sample++)
        {
            int first = sample * spacing;
            lengths[sample] = (points[first + stride] - points[first]).Length();
        }
        Array.Sort(lengths);
        return lengths[SampledChords / 2];
    }

    private static double Step(this Parameterization rule, Double4 chord) =>
        rule switch
        {
            Parameterization.Chord => chord.Length(),
            Parameterization.Centripetal => Math.Sqrt(chord.Length()),
            _ => 1,
        };
}
