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
    /// <summary>Ascending parameters from 0. They end at 1, or for a closed outline would reach 1 back at the first point.</summary>
    public static double[] Assign(this Parameterization rule, ReadOnlySpan<Double4> points, bool closed = false)
    {
        var parameters = new double[points.Length];
        for (int i = 1; i < points.Length; i++)
            parameters[i] = parameters[i - 1] + rule.Step(points[i] - points[i - 1]);
        double total = parameters[^1] + (closed ? rule.Step(points[0] - points[^1]) : 0);
        foreach (ref double parameter in parameters.AsSpan())
            parameter /= total;
        return parameters;
    }

    /// <summary>Where noise rivals the spacing, chords measure the noise. They are then taken between points several apart, and shared evenly among those between.</summary>
    public static double[] AssignThroughNoise(this Parameterization rule, Double4[] points, bool closed, double noise)
    {
        int stride = 1,
            last = points.Length - (closed ? 0 : 1);
        double Chord(int sample) =>
            (points[(sample * (points.Length / 102)) + stride] - points[sample * (points.Length / 102)]).Length();
        while (
            stride < points.Length / 100 && Enumerable.Range(0, 101).Select(Chord).Order().ElementAt(50) < 20 * noise
        )
            stride *= 2;
        if (stride == 1)
            return rule.Assign(points, closed);
        int blocks = last / stride;
        double[] coarse = rule.Assign([
            .. Enumerable.Range(0, blocks + 1).Select(block => points[(long)block * last / blocks % points.Length]),
        ]);
        return [.. Enumerable.Range(0, points.Length).Select(i => Monotone.At(coarse, (double)i * blocks / last))];
    }

    private static double Step(this Parameterization rule, Double4 chord) =>
        rule switch
        {
            Parameterization.Chord => chord.Length(),
            Parameterization.Centripetal => Math.Sqrt(chord.Length()),
            _ => 1,
        };
}
