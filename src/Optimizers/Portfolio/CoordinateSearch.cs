namespace Metaheur.Optimizers;

/// <summary>Searches each variable over its whole range with the others held, which solves a sum of one-variable terms however rugged they are.</summary>
internal sealed record CoordinateSearch : Optimizer
{
    /// <summary>Whether swapping some variables between two random points keeps the sum of their values, three times running.</summary>
    public static bool SeemsSeparable(Search search) =>
        Enumerable
            .Range(0, 3)
            .All(round =>
            {
                double[] a = search.RandomPoint(),
                    b = search.RandomPoint(),
                    c = [.. a],
                    d = [.. b];
                for (int i = 0; i < a.Length; i++)
                    (c[i], d[i]) =
                        i == round % a.Length || (i != (round + 1) % a.Length && search.Random.Chance(0.5))
                            ? (b[i], a[i])
                            : (a[i], b[i]);
                var f = new Cost[4];
                search.Evaluate([a, b, c, d], f);
                return Math.Abs(f[0].Value + f[1].Value - f[2].Value - f[3].Value)
                    <= 1e-6 * Math.Abs(f[0].Value - f[1].Value);
            });

    public override void Minimize(Search search)
    {
        double[] x = search.StartPoint();
        long allowance = Math.Min(search.Remaining / x.Length, 5000);
        for (int d = 0; d < x.Length && search.Running; d++)
            x[d] = search.Bounds.Width(d) > 0 ? BestOnLine(search, x, d, allowance) : x[d];
    }

    /// <summary>
    /// Splits the interval in which a better value needs the least curvature (Langerman, Seront and Bersini's STEP).
    /// Every third trial instead closes in on the best point by a parabola.
    /// </summary>
    private static double BestOnLine(Search search, double[] x, int d, long allowance)
    {
        (double At, double Value) Sample(double at)
        {
            x[d] = at;
            return (at, Math.Min(search.Evaluate(x).Value, 1e300));
        }

        List<(double At, double Value)> line =
        [
            .. new[] { search.Bounds.Lower[d], x[d], search.Bounds.Upper[d] }.Distinct().Select(Sample),
        ];
        double finest = 1e-10 * search.Bounds.Width(d);
        for (int trial = line.Count; trial < allowance && search.Running; trial++)
        {
            int best = line.Index().MinBy(pair => pair.Item.Value).Index;
            double ambition =
                    Math.Pow(0.1, 1 + (trial % 4))
                    * (line[line.Count / 4].Value + line[3 * line.Count / 4].Value - (2 * line[best].Value)),
                goal = line[best].Value - ambition;
            double Difficulty(int i) =>
                (Math.Sqrt(line[i].Value - goal) + Math.Sqrt(line[i + 1].Value - goal) + 1e-150)
                / (line[i + 1].At - line[i].At);
            int easiest = Enumerable.Range(0, line.Count - 1).MinBy(Difficulty);
            double at = (trial % 3 == 0 ? Vertex(line, best, finest) : null)
                ?? (0.5 * (line[easiest].At + line[easiest + 1].At));
            line.Insert(line.FindLastIndex(sample => sample.At <= at) + 1, Sample(at));
        }

        return line.MinBy(sample => sample.Value).At;
    }

    private static double? Vertex(List<(double At, double Value)> line, int best, double finest)
    {
        if (best == 0 || best == line.Count - 1)
            return null;
        var (at, value) = line[best];
        double left = at - line[best - 1].At,
            right = line[best + 1].At - at,
            leftRise = line[best - 1].Value - value,
            rightRise = line[best + 1].Value - value;
        double step =
            Math.Max(left, right) > 8 * Math.Min(left, right)
                ? Math.CopySign(Math.Sqrt(left * right), right - left)
                : 0.5
                    * ((right * right * leftRise) - (left * left * rightRise))
                    / ((right * leftRise) + (left * rightRise));
        return Math.Abs(step) > finest ? at + step : null;
    }
}
