namespace Metaheur.Optimizers;

/// <summary>
/// Estimates the noise in a surface's points, without a fit. Around each of some points, its nearest neighbours are
/// fitted by a quadratic and by a quartic in their parameters. Shape shrinks from the first misfit to the second, and
/// noise does not. Detail finer than the points' spacing cannot be told from noise. The constants are empirical.
/// </summary>
internal static class SurfaceNoise
{
    private const int Centres = 48;
    private const int Neighbours = 36;

    /// <summary>With fewer, the neighbours cover so much of the shape that no quartic follows it.</summary>
    private const int FewestPoints = 3 * Neighbours;

    private const int LowDegree = 2;
    private const int HighDegree = 4;

    /// <summary>The misfit is noise if the quartic leaves at least this share of the quadratic's.</summary>
    private const double LeastRemainingShare = 0.5;

    /// <summary>Lets neighbours on only a few lines be fitted too.</summary>
    private const double Ridge = 1e-10;

    /// <summary>The standard deviation across the surface, in the unit frame; 0 if none can be told.</summary>
    public static double Of(SurfaceTask task)
    {
        if (task.Data.Count < FewestPoints)
            return 0;

        List<double> low = [];
        List<double> high = [];
        foreach (int centre in Scatter.Indices(task.Data.Count, Math.Min(Centres, task.Data.Count)))
        {
            int[] nearest = Nearest(task.Layout.Parameters, centre);
            low.Add(Misfit(task, nearest, LowDegree));
            high.Add(Misfit(task, nearest, HighDegree));
        }

        static double Median(List<double> values) => values.Order().ElementAt(values.Count / 2);
        return Median(high) >= LeastRemainingShare * Median(low) ? Median(high) : 0;
    }

    private static int[] Nearest(Uv[] parameters, int centre)
    {
        // The farthest of those kept comes first in the queue.
        PriorityQueue<int, double> kept = new();
        double reach = double.PositiveInfinity;
        for (int i = 0; i < parameters.Length; i++)
        {
            double u = parameters[i].U - parameters[centre].U;
            double v = parameters[i].V - parameters[centre].V;
            double squared = (u * u) + (v * v);
            if (squared >= reach)
                continue;
            kept.Enqueue(i, -squared);
            if (kept.Count <= Neighbours)
                continue;
            kept.TryDequeue(out _, out double farthest);
            reach = -farthest;
        }
        return [.. kept.UnorderedItems.Select(item => item.Element).Order()];
    }

    /// <summary>The deviation of points from a polynomial, along its normal at their middle.</summary>
    private static double Misfit(SurfaceTask task, int[] indices, int degree)
    {
        double[][] rows = Monomials(Array.ConvertAll(indices, i => task.Layout.Parameters[i]), degree);
        Double4[] points = Array.ConvertAll(indices, i => task.Data.Points[i] - task.Data.Points[indices[0]]);
        int terms = rows[0].Length;
        var normal = new BandMatrix();
        normal.Reset(terms, halfWidth: terms - 1);
        var solution = new Double4[terms];
        foreach (var (row, point) in rows.Zip(points))
        {
            for (int i = 0; i < terms; i++)
            {
                solution[i] += point * row[i];
                normal[i, i] += Ridge;
                for (int j = 0; j <= i; j++)
                    normal[i, j] += row[i] * row[j];
            }
        }
        if (!normal.TryFactor())
            return 0;
        normal.Solve(solution);

        Double4 across = task.Options.ZOfXy ? Vector256.CreateScalar(1.0) : solution[1].Cross(solution[2]).Direction();
        double[] heights = Array.ConvertAll(solution, term => term.Dot(across));
        double[] misses = [.. rows.Zip(points, (row, point) => point.Dot(across) - Vectors.Dot(row, heights))];
        return Math.Sqrt(Vectors.Dot(misses, misses) / (misses.Length - terms));
    }

    /// <summary>For each place 1, u, v, u², u·v and so on, with u and v scaled to run from −1 to 1.</summary>
    private static double[][] Monomials(Uv[] places, int degree)
    {
        var (low, high) = UnitFrame.Box(Array.ConvertAll(places, at => Vector256.Create(at.U, at.V, 0, 0)));
        Double4 extent = Vector256.Max(high - low, Lanes.All(double.Epsilon));
        return Array.ConvertAll(places, at =>
        {
            Double4 scaled = ((Vector256.Create(at.U, at.V, 0, 0) * 2) - low - high) / extent;
            List<double> row = [1];
            for (int total = 1; total <= degree; total++)
            {
                double[] lower = [.. row[^total..]];
                row.AddRange(lower.Select(term => term * scaled[0]));
                row.Add(lower[^1] * scaled[1]);
            }
            return row.ToArray();
        });
    }
}
