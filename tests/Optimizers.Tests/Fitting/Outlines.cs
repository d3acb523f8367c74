namespace Metaheur.Optimizers.Tests;

/// <summary>Point sets, and measurements of curves that owe nothing to the fitter's own.</summary>
internal static class Outlines
{
    public static FitSettings Fast { get; } = new() { Method = new Auto { Effort = Effort.Fast } };

    public static PointSet Of(int count, Func<double, Point> shape) =>
        new(Enumerable.Range(0, count).Select(i => shape(i / (count - 1.0))));

    /// <summary>Plane points from a shared file of two columns under one line of heading.</summary>
    public static PointSet Shared(string path)
    {
        static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
        IEnumerable<string[]> rows = File.ReadLines(Repository.Shared(path))
            .Skip(1)
            .Select(line => line.Split([',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            .Where(cells => cells.Length > 0);
        return new PointSet(rows.Select(cells => new Point(Number(cells[0]), Number(cells[1]))));
    }

    public static Point Wave(double t) => new(t, 0.3 * Math.Sin(7 * t));

    public static Point Circle(double t) => new(double.CosPi(2 * t), double.SinPi(2 * t));

    public static PointSet Noisy(PointSet points, double deviation)
    {
        var random = new Rng(5);
        return new PointSet(points.Select(point => point + (deviation * new Point(random.Normal(), random.Normal()))));
    }

    public static IEnumerable<Point> Samples(this NurbsCurve curve, int count = 2000) =>
        Enumerable.Range(0, count + 1).Select(i => curve.PointAt((double)i / count));

    public static double FarthestOf(this NurbsCurve curve, IEnumerable<Point> points) =>
        points.Max(point => curve.ClosestTo(point).Distance);

    /// <summary>How far the curve gets from the points' polygon, beyond a quarter of the side that it passes.</summary>
    public static double Straying(this NurbsCurve curve, PointSet points)
    {
        (Point From, Point To)[] sides = [.. points.Zip(points.Skip(1))];
        return curve.Samples().Max(sample => sides.Min(side => DistanceBeyondQuarter(sample, side.From, side.To)));
    }

    private static double DistanceBeyondQuarter(Point point, Point from, Point to) =>
        Traces.DistanceToSide(point, from, to) - (0.25 * from.DistanceTo(to));
}
