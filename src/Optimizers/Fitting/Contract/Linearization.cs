using System.Collections.Immutable;

namespace Metaheur.Optimizers;

/// <summary>
/// How a least-squares fit's residuals change with its knots and weights, while the parameters stay and the control
/// points are solved for anew (variable projection). Gauss–Newton needs no more.
/// </summary>
public sealed class Linearization
{
    private Linearization(ImmutableArray<double> residuals, ImmutableArray<ImmutableArray<double>> columns)
    {
        Residuals = residuals;
        Columns = columns;
    }

    /// <summary>Each point less the shape's point, coordinate by coordinate, times the root of its weight.</summary>
    public ImmutableArray<double> Residuals { get; }

    /// <summary>
    /// The derivatives of <see cref="Residuals"/>: by each interior knot if knots are free, those in u before those
    /// in v, and then by each weight if weights are free.
    /// </summary>
    public ImmutableArray<ImmutableArray<double>> Columns { get; }

    /// <summary>Moves each knot and weight a little, in place and back again, and asks for the residuals.</summary>
    internal static Linearization ByDifferences(double[][] knots, double[] weights, Func<double[]> residualsNow)
    {
        double[] residuals = residualsNow();
        var columns = ImmutableArray.CreateBuilder<ImmutableArray<double>>();
        foreach (double[] direction in knots)
        {
            for (int i = 0; i < direction.Length; i++)
                columns.Add(Column(direction, i, KnotStep(direction, i)));
        }
        for (int i = 0; i < weights.Length; i++)
            columns.Add(Column(weights, i, Differences.RelativeStep * weights[i]));
        return new Linearization([.. residuals], columns.ToImmutable());

        ImmutableArray<double> Column(double[] variables, int index, double step)
        {
            double origin = variables[index];
            variables[index] = origin + step;
            double taken = variables[index] - origin;
            double[] moved = residualsNow();
            variables[index] = origin;
            return [.. moved.Zip(residuals, (after, before) => taken == 0 ? 0 : (after - before) / taken)];
        }
    }

    /// <summary>Towards the wider gap, and never past a neighbour. A knot between two of its own value stays.</summary>
    private static double KnotStep(double[] knots, int index)
    {
        double below = knots[index] - (index > 0 ? knots[index - 1] : 0);
        double above = (index + 1 < knots.Length ? knots[index + 1] : 1) - knots[index];
        double length = Math.Min(Differences.RelativeStep, Math.Max(below, above) / 2);
        return above >= below ? length : -length;
    }
}
