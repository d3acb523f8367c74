using System.Runtime.CompilerServices;

namespace Metaheur.Geometry;

/// <summary>
/// Finds the control points that fit a cloud best at given parameters, knots and weights, through the banded normal
/// equations. Where the points leave control points undetermined, a penalty on the <see cref="NetBending"/> decides
/// them. It keeps its memory, and serves one caller at a time.
/// </summary>
/// <remarks>The constants are all empirical.</remarks>
internal sealed class SurfaceLeastSquares(Double4[] points, double[] pointWeights)
{
    /// <summary>A cell with fewer points is taken for a hole or a ragged border.</summary>
    private const int LeastPointsPerCell = 4;

    /// <summary>The fairing for such a cloud, against the data's typical pull on a control point.</summary>
    private const double Fairing = 1e-6;

    /// <summary>The same for a cloud that looked full, but could not be factored.</summary>
    private const double FaintFairing = 1e-12;

    /// <summary>How much stronger the fairing gets each time that the factoring fails.</summary>
    private const double FairingGrowth = 1e3;

    /// <summary>Bending leaves a plane free to tilt, so this share of the fairing is added to the diagonal.</summary>
    private const double Ridge = 1e-9;

    /// <summary>Without fairing, a pivot this small means that a control point is undetermined.</summary>
    private const double SmallestPivot = 1e-13;

    private readonly CellAssembler assembler = new();
    private readonly BandMatrix normal = new();
    private readonly BandMatrix factor = new();

    public TensorSpline Solve(
        AxisBasis u,
        AxisBasis v,
        Uv[] parameters,
        double[]? weights = null,
        int threads = 1,
        double leastFairing = 0
    )
    {
        // This holds the right-hand side until it is solved in place.
        var control = new Double4[u.Count * v.Count];
        normal.Reset(control.Length, NetBending.HalfWidth(u, v));
        assembler.Assemble(u, v, parameters, u.Order * v.Order, WriteRows, normal, control, threads);
        Factor(u, v, leastFairing);
        factor.Solve(control);
        for (int k = 0; k < control.Length; k++)
            control[k] = control[k].Homogeneous(weights?[k] ?? 1);
        return new TensorSpline(u.Order - 1, v.Order - 1, u.Knots, v.Knots, control);

        // A point's row is the cell's rational basis there, times the root of the point's weight.
        void WriteRows(int cellU, int cellV, ReadOnlySpan<int> items, CellSystem system)
        {
            Span<double> cellWeights = stackalloc double[u.Order * v.Order];
            for (int k = 0; k < cellWeights.Length; k++)
            {
                var (i, j) = int.DivRem(k, v.Order);
                int index = ((cellU + i) * v.Count) + cellV + j;
                system.Unknowns[k] = index;
                cellWeights[k] = weights?[index] ?? 1;
            }

            Span<double> inU = stackalloc double[u.Order];
            Span<double> inV = stackalloc double[v.Order];
            foreach (int item in items)
            {
                u.Values(cellU, parameters[item].U, inU);
                v.Values(cellV, parameters[item].V, inV);
                double root = Math.Sqrt(pointWeights[item]);
                Span<double> row = system.AddRow(points[item] * root);
                double denominator = WriteNumerators(inU, inV, cellWeights, row);
                Vectors.Scale(row, root / denominator);
            }
        }
    }

    /// <summary>Writes Nᵢ(u)·Nⱼ(v)·wᵢⱼ for a cell's control points, and returns their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double WriteNumerators(
        ReadOnlySpan<double> inU,
        ReadOnlySpan<double> inV,
        ReadOnlySpan<double> cellWeights,
        Span<double> numerators
    )
    {
        double sum = 0;
        int k = 0;
        for (int i = 0; i < inU.Length; i++)
        {
            for (int j = 0; j < inV.Length; j++)
            {
                double numerator = inU[i] * inV[j] * cellWeights[k];
                numerators[k] = numerator;
                sum += numerator;
                k++;
            }
        }
        return sum;
    }

    /// <summary>Factors the normal matrix, with as much fairing as that takes.</summary>
    private void Factor(AxisBasis u, AxisBasis v, double leastFairing)
    {
        // Only holes and ragged borders need fairing, so a full cloud is fitted without bias.
        double typicalPull = (double)points.Length / normal.Size;
        bool hasHoles = assembler.Sparsest < LeastPointsPerCell;
        double strength = hasHoles && leastFairing == 0 ? Fairing * typicalPull : Math.Max(leastFairing, 0);
        while (!TryFactor(u, v, strength))
        {
            if (double.IsInfinity(strength))
                throw new InvalidOperationException("The knots, weights or parameters are not finite.");
            strength = Math.Max(FairingGrowth * strength, FaintFairing * typicalPull);
        }
    }

    private bool TryFactor(AxisBasis u, AxisBasis v, double fairing)
    {
        factor.CopyFrom(normal);
        if (fairing > 0)
            AddFairing(u, v, fairing);
        return factor.TryFactor(fairing > 0 ? 0 : SmallestPivot);
    }

    private void AddFairing(AxisBasis u, AxisBasis v, double strength)
    {
        foreach (var (controls, factors) in NetBending.Of(u, v))
        {
            for (int i = 0; i < controls.Length; i++)
            {
                factor[controls[i], controls[i]] += Ridge * strength;
                for (int j = 0; j <= i; j++)
                    factor[controls[i], controls[j]] += strength * factors[i] * factors[j];
            }
        }
    }
}
