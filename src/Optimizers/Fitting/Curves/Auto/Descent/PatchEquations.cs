using System.Runtime.InteropServices;

namespace Metaheur.Optimizers;

/// <summary>The damped normal equations for control points, weights and knots together.</summary>
internal sealed class PatchEquations(int degree)
{
    /// <summary>Changing a knot gap or a weight by its own size is damped like this many times a span's present cost.</summary>
    private const double ShapeDamping = 300;

    private readonly int order = degree + 1;
    private readonly SpanBasis basis = new(degree);
    private readonly SpanMoments moments = new(degree);
    private readonly PatchVariables variables = new();
    private readonly BandMatrix matrix = new();
    private readonly Double4[] change = new Double4[degree + 1];
    private readonly int[] indices = new int[6 * (degree + 1)];
    private double[] chain = [],
        product = [],
        rightSide = [],
        step = [],
        row = [];
    private Patch patch = null!;
    private PatchGauge gauge = null!;

    /// <summary>Linearises the patch that the gauge has just measured.</summary>
    public void Load(PatchGauge measured, Patch current, PatchRules rules, double power, bool controlOnly)
    {
        (gauge, patch) = (measured, current);
        variables.Load(patch, rules, controlOnly);
        moments.Gather(gauge, patch, variables, rules.Dimension, power);
    }

    /// <summary>
    /// The spline after one step, and the fall in cost that the model predicts, over half the power. Damping resists moving the curve itself,
    /// which above all limits sliding along the tangent, the one motion that the model takes to be free.
    /// </summary>
    public (Spline? Moved, double Predicted) Step(double damping)
    {
        matrix.Reset(
            variables.Count,
            (variables.MovesKnots ? 2 * degree : order) * variables.Stride,
            patch.Spline.Periodic
        );
        Span<double> forces = Vectors.Reserve(ref rightSide, variables.Count),
            solution = Vectors.Reserve(ref step, variables.Count);
        forces.Clear();
        double curveDamping = damping * moments.Stiffness / patch.Spans;
        for (int span = degree; span < patch.Count; span++)
        {
            if (gauge.Curve.Width(span) > 0)
                AddSpan(span, curveDamping);
        }
        DampShape(ShapeDamping * damping * moments.Energy / patch.Spans);
        for (int i = 0; i < variables.Count; i++)
            matrix[i, i] = matrix[i, i] > 0 ? matrix[i, i] * (1 + 1e-13) : 1;
        if (!matrix.TryFactor())
            return (null, 0);
        forces.CopyTo(solution);
        matrix.Solve(solution);
        return Vectors.AllFinite(solution) ? (variables.Moved(solution), Vectors.Dot(solution, forces)) : (null, 0);
    }

    /// <summary>Adds Tᵀ·G·T, where G is the model in the span's coefficients and T says how each unknown changes those.</summary>
    private void AddSpan(int span, double damping)
    {
        int[] axes = moments.Axes;
        int coefficients = axes.Length * order,
            blocks = (indices.Length + Lanes.Count - 1) / Lanes.Count,
            width = blocks * Lanes.Count;
        Vectors.Reserve(ref chain, coefficients * width).Clear();
        int columns = FillChain(span, width),
            used = (columns + Lanes.Count - 1) / Lanes.Count;
        ReadOnlySpan<Double4> t = MemoryMarshal.Cast<double, Double4>(chain.AsSpan());
        Span<Double4> gt = MemoryMarshal.Cast<double, Double4>(Vectors.Reserve(ref product, coefficients * width));
        Span<double> factors = Vectors.Reserve(ref row, coefficients + width),
            result = factors[coefficients..];
        factors = factors[..coefficients];

        for (int a = 0; a < axes.Length; a++)
        {
            for (int k = 0; k < order; k++)
            {
                for (int l = 0; l < order; l++)
                {
                    Double4 column = moments.Hessian(span, a, k + l);
                    for (int b = 0; b < axes.Length; b++)
                        factors[(b * order) + l] = column[axes[b]];
                    if ((k + l) % 2 == 0)
                        factors[(a * order) + l] += damping / (k + l + 1);
                }
                Combine(factors, 1, coefficients, t, blocks, gt.Slice(((a * order) + k) * blocks, used));
            }
        }
        for (int i = 0; i < columns; i++)
        {
            Combine(
                chain.AsSpan(i),
                width,
                coefficients,
                gt,
                blocks,
                MemoryMarshal.Cast<double, Double4>(result)[..((i / Lanes.Count) + 1)]
            );
            int index = indices[i];
            for (int j = 0; j < i; j++)
                matrix[index, indices[j]] += index == indices[j] ? 2 * result[j] : result[j];
            matrix[index, index] += result[i];
        }
        for (int a = 0; a < axes.Length; a++)
        {
            for (int k = 0; k < order; k++)
                factors[(a * order) + k] = moments.Gradient(span, k)[axes[a]];
        }
        Combine(factors, 1, coefficients, t, blocks, MemoryMarshal.Cast<double, Double4>(result)[..used]);
        for (int i = 0; i < columns; i++)
            rightSide[indices[i]] += result[i];
    }

    /// <summary>Writes a column of T for each unknown that touches the span, and returns how many do.</summary>
    private int FillChain(int span, int width)
    {
        int[] axes = moments.Axes;
        int columns = 0;
        basis.Load(patch.Spline.Knots, span);
        for (int j = 0; j < order; j++)
        {
            ReadOnlySpan<double> function = basis[j];
            for (int variable = 0; variable < variables.PerControl; variable++)
            {
                Double4 direction = variables.Direction(span - degree + j, variable);
                if (direction == Double4.Zero)
                    continue;
                for (int a = 0; a < axes.Length; a++)
                {
                    double component = direction[axes[a]];
                    for (int k = 0; k < order && component != 0; k++)
                        chain[(((a * order) + k) * width) + columns] = component * function[k];
                }
                indices[columns++] = variables.OfControl(span - degree + j, variable);
            }
        }
        for (int local = 0; local < 2 * degree; local++)
        {
            if (variables.OfKnot(span + 1 - degree + local) is not (>= 0 and var variable))
                continue;
            basis.KnotDerivative(gauge.Curve.Polynomial(span), local, change);
            for (int a = 0; a < axes.Length; a++)
            {
                for (int k = 0; k < order; k++)
                    chain[(((a * order) + k) * width) + columns] = change[k][axes[a]];
            }
            indices[columns++] = variable;
        }
        return columns;
    }

    /// <summary>The sum of a matrix's rows, each times a factor.</summary>
    private static void Combine(
        ReadOnlySpan<double> factors,
        int factorStride,
        int count,
        ReadOnlySpan<Double4> rows,
        int rowStride,
        Span<Double4> sum
    )
    {
        for (int block = 0; block < sum.Length; block++)
        {
            Double4 total = Double4.Zero;
            for (int i = 0; i < count; i++)
                total = Lanes.Fma(rows[(i * rowStride) + block], factors[i * factorStride], total);
            sum[block] = total;
        }
    }

    private void DampShape(double strength)
    {
        for (int k = degree; k < patch.Count; k++)
        {
            int left = variables.OfKnot(k),
                right = variables.OfKnot(k + 1);
            double gap = gauge.Curve.Width(k),
                stiffness = strength / (gap * gap);
            if (left >= 0)
                matrix[left, left] += stiffness;
            if (right >= 0)
                matrix[right, right] += stiffness;
            if (left >= 0 && right >= 0)
                matrix[left, right] -= stiffness;
        }
        for (int i = 0; i < variables.Count / variables.Stride && variables.MovesWeights; i++)
        {
            int weight = variables.OfControl(i, variables.PerControl - 1);
            matrix[weight, weight] += strength;
        }
    }
}
