namespace Metaheur.Geometry;

/// <summary>A line of a grid that is a single point.</summary>
/// <param name="Point">Where it is.</param>
/// <param name="Normal">That of the tangent plane there, or zero at a tip such as a cone's.</param>
internal sealed record Pole(Double4 Point, Double4 Normal);

/// <summary>
/// What a grid does along u, or along v: where its lines are, and whether it closes, ends in a pole or has creases.
/// The constants are empirical.
/// </summary>
/// <param name="Lines">The distinct parameters of the lines that cross this direction, ascending.</param>
internal sealed record GridDirection(double[] Lines)
{
    /// <summary>No even sampling makes one step this many times as long as the next.</summary>
    public const double UnevenSteps = 2.5;

    /// <summary>Points count as one if they are apart by less than this share of the step to the next line.</summary>
    private const double CoincidentShare = 0.1;

    /// <summary>A pole is smooth if its tangents leave one plane by less than this, in radians.</summary>
    private const double FlatCap = 0.03;

    /// <summary>Or by less than this share of what its first chords do.</summary>
    private const double FlatCapShare = 0.3;

    /// <summary>The last line is the first again.</summary>
    public bool IsClosed { get; init; }

    /// <summary>It is closed, and the seam is no crease.</summary>
    public bool IsPeriodic { get; init; }

    public Pole? FirstPole { get; init; }

    public Pole? LastPole { get; init; }

    /// <summary>The indices in <see cref="Lines"/> of the creases.</summary>
    public int[] Creases { get; init; } = [];

    /// <summary>The shape is meant to be straight from line to line, as one of degree 1 is.</summary>
    public bool IsPolygonal { get; init; }

    public bool HasSeamOrPole => IsClosed || FirstPole is not null || LastPole is not null;

    /// <param name="lines">The points of each line that crosses the direction.</param>
    /// <param name="parameters">Those of the lines.</param>
    /// <param name="mostGap">Points farther apart than this are never taken for one.</param>
    public static GridDirection Of(Double4[][] lines, double[] parameters, double mostGap)
    {
        int[] distinct = [.. Enumerable.Range(0, lines.Length).DistinctBy(i => parameters[i])];
        lines = Array.ConvertAll(distinct, i => lines[i]);
        var direction = new GridDirection(Array.ConvertAll(distinct, i => parameters[i]))
        {
            FirstPole = PoleOf(lines, mostGap),
            LastPole = PoleOf([.. lines.Reverse()], mostGap),
        };
        if (lines.Length < 3)
            return direction;

        // The two walls of a narrow channel end near each other too, so the typical step counts beside the last ones.
        double[] steps = [.. lines.Zip(lines.Skip(1), MeanGap)];
        double step = Math.Min(Math.Min(steps[0], steps[^1]), steps.Order().ElementAt(steps.Length / 2));
        double seamGap = lines[0].Zip(lines[^1], (first, last) => (first - last).Length()).Max();
        bool isClosed = !direction.HasSeamOrPole && seamGap <= Math.Min(mostGap, CoincidentShare * step);

        // The turn at the first and the last line is that across the seam.
        int last = lines.Length - 1;
        var turns = new double[lines.Length];
        for (int i = 1; i < last; i++)
            turns[i] = MeanTurn(lines[i - 1], lines[i], lines[i + 1]);
        turns[0] = isClosed ? MeanTurn(lines[^2], lines[0], lines[1]) : 0;
        turns[last] = turns[0];

        double TurnAcross(int i) =>
            MeanTurnBetween((lines[(i + last - 1) % last], lines[i]), (lines[i + 1], lines[i + 2 > last ? 1 : i + 2]));
        bool[] isCrease = new CreaseFinder(turns, direction.Lines, isClosed, TurnAcross).Find();
        return direction with
        {
            IsClosed = isClosed,
            IsPeriodic = isClosed && !isCrease[0],
            Creases = [.. Enumerable.Range(1, last - 1).Where(line => isCrease[line])],
        };
    }

    /// <summary>The chord of the angle by which a polyline turns at a point: nearly the angle, and 2 at most.</summary>
    public static double Turn(Double4 before, Double4 at, Double4 after) =>
        before == at || at == after ? 0 : ((after - at).Direction() - (at - before).Direction()).Length();

    public double[] CreaseParameters() => Array.ConvertAll(Creases, line => Lines[line]);

    /// <summary>The same direction with more lines among its own.</summary>
    public GridDirection WithLines(List<double> lines) =>
        this with
        {
            Lines = [.. lines],
            Creases = Array.ConvertAll(CreaseParameters(), lines.IndexOf),
        };

    private static double MeanGap(Double4[] line, Double4[] other) =>
        line.Zip(other, (point, across) => (point - across).Length()).Average();

    private static double MeanTurn(Double4[] before, Double4[] line, Double4[] after) =>
        line.Select((point, k) => Turn(before[k], point, after[k])).Average();

    private static double MeanTurnBetween((Double4[] From, Double4[] To) step, (Double4[] From, Double4[] To) later) =>
        step.From.Select((start, k) => Turn(start, step.To[k], step.To[k] + later.To[k] - later.From[k])).Average();

    /// <summary>Null unless the first line is a single point.</summary>
    private static Pole? PoleOf(Double4[][] lines, double mostGap)
    {
        Double4[] first = lines[0];
        static double Width(Double4[] line) => line.Max(point => (point - line[0]).Length());
        if (lines.Length < 2 || Width(first) > Math.Min(mostGap, CoincidentShare * CoincidentShare * Width(lines[1])))
            return null;
        return new Pole(first[0], lines.Length > 2 ? CapNormal(first[0], lines[1], lines[2]) : Double4.Zero);
    }

    /// <summary>The chords to the next two lines are extrapolated to tangents, which must lie in one plane.</summary>
    private static Double4 CapNormal(Double4 pole, Double4[] near, Double4[] far)
    {
        Double4[] chords = Array.ConvertAll(near, point => (point - pole).Direction());
        var tangents = new Double4[near.Length];
        Double4 sum = Double4.Zero;
        for (int k = 0; k < near.Length; k++)
        {
            double ratio = (near[k] - pole).Length() / (far[k] - near[k]).Length();
            tangents[k] = (chords[k] + ((chords[k] - (far[k] - pole).Direction()) * ratio)).Direction();
            if (k > 0)
                sum += tangents[k - 1].Cross(tangents[k]);
        }

        Double4 normal = sum.Direction();
        double Tilt(Double4[] directions) => directions.Average(direction => Math.Abs(direction.Dot(normal)));
        return Tilt(tangents) < Math.Max(FlatCap, FlatCapShare * Tilt(chords)) ? normal : Double4.Zero;
    }
}
