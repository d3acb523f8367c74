namespace Metaheur.Problems;

/// <summary>A plane curve to draw test points from: smooth pieces on [0, 1], joined end to end.</summary>
internal sealed record SyntheticCurve(string Name, int UsualCount, params Func<double, Point>[] Pieces)
{
    /// <summary>A piece's length is measured along this many chords.</summary>
    private const int Chords = 4096;

    /// <summary>Space points evenly in each piece's parameter, not along its length.</summary>
    public bool EvenParameters { get; init; }

    /// <summary>The last piece ends where the first begins, and that point is not repeated.</summary>
    public bool Closed { get; init; }

    /// <summary>
    /// Points scaled so that their largest extent is 1. The pieces share them by length, and every joint is among them,
    /// so corners are not cut.
    /// </summary>
    public PointSet Sample(int count)
    {
        double[][] lengths = Array.ConvertAll(Pieces, LengthTable);
        double totalLength = lengths.Sum(table => table[^1]);
        int steps = Closed ? count : count - 1;

        var points = new List<Point>(count);
        double covered = 0;
        for (int piece = 0; piece < Pieces.Length; piece++)
        {
            covered += lengths[piece][^1];
            int stepsInPiece = (int)Math.Round(steps * covered / totalLength) - points.Count;
            for (int i = 0; i < stepsInPiece; i++)
            {
                double share = (double)i / stepsInPiece;
                double parameter = EvenParameters ? share : ParameterAt(lengths[piece], share);
                points.Add(Pieces[piece](parameter));
            }
        }
        if (!Closed)
            points.Add(Pieces[^1](1));
        return InUnitSquare(points);
    }

    /// <summary>The length of a piece up to the end of each chord.</summary>
    private static double[] LengthTable(Func<double, Point> piece)
    {
        var table = new double[Chords + 1];
        for (int i = 1; i <= Chords; i++)
            table[i] = table[i - 1] + piece((double)i / Chords).DistanceTo(piece((i - 1.0) / Chords));
        return table;
    }

    private static double ParameterAt(double[] lengths, double shareOfLength) =>
        Monotone.IndexOf(lengths, shareOfLength * lengths[^1]) / Chords;

    private static PointSet InUnitSquare(List<Point> points)
    {
        var (low, high) = UnitFrame.Box([.. points.Select(point => point.Lanes)]);
        double extent = Math.Max(high[0] - low[0], high[1] - low[1]);
        return new PointSet(points.Select(point => Point.From((point.Lanes - low) / extent)));
    }
}
