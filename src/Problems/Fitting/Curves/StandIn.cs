namespace Metaheur.Problems;

/// <summary>A generated outline: smooth pieces on [0, 1] joined end to end, scaled so that the largest extent is 1.</summary>
internal sealed record StandIn(string Name, int UsualCount, params Func<double, Point>[] Pieces)
{
    private const int TableSteps = 4096;

    /// <summary>Space points evenly in each piece's parameter, not along its length.</summary>
    public bool EvenParameters { get; init; }

    /// <summary>The last piece ends where the first begins, and that point is not repeated.</summary>
    public bool Closed { get; init; }

    /// <summary>Every joint is among the points, so corners are not cut.</summary>
    public PointSet Sample(int count)
    {
        double[][] lengths = [.. Pieces.Select(LengthTable)];
        double total = lengths.Sum(table => table[^1]),
            covered = 0;
        int steps = Closed ? count : count - 1;
        var points = new List<Point>(count);
        for (int piece = 0; piece < Pieces.Length; piece++)
        {
            covered += lengths[piece][^1];
            int share = (int)Math.Round(steps * covered / total) - points.Count;
            for (int i = 0; i < share; i++)
                points.Add(
                    Pieces[piece](EvenParameters ? (double)i / share : ParameterAt(lengths[piece], (double)i / share))
                );
        }
        if (!Closed)
            points.Add(Pieces[^1](1));
        var (low, high) = UnitFrame.Box([.. points.Select(point => point.Lanes)]);
        double extent = Math.Max(high[0] - low[0], high[1] - low[1]);
        return new PointSet(points.Select(point => Point.From((point.Lanes - low) / extent)));
    }

    private static double[] LengthTable(Func<double, Point> piece)
    {
        var table = new double[TableSteps + 1];
        for (int i = 1; i <= TableSteps; i++)
            table[i] = table[i - 1] + piece((double)i / TableSteps).DistanceTo(piece((i - 1.0) / TableSteps));
        return table;
    }

    private static double ParameterAt(double[] lengths, double share) =>
        Monotone.IndexOf(lengths, share * lengths[^1]) / TableSteps;
}
