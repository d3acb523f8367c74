using System.Runtime.InteropServices;

namespace Metaheur.Optimizers;

/// <summary>
/// One span's part of the normal equations, by the chain rule. <see cref="SpanMoments"/> gives a Hessian H and a force
/// f in terms of the span's polynomial coefficients. The Jacobian T has a row for each coefficient and a column for
/// each variable that acts on the span. The span adds Tᵀ·H·T to the matrix, and Tᵀ·f to the right side.
/// The coefficient of sᵏ on the a-th axis has row a · order + k. Rows are padded to whole blocks of four lanes.
/// </summary>
internal sealed class SpanEquations
{
    /// <summary>Each order adds a control point with up to four variables, and at most two knots.</summary>
    private const int MostColumnsPerOrder = 6;

    private const int NoColumn = -1;

    private readonly int degree;
    private readonly int order;
    private readonly int blocksPerRow;
    private readonly int rowLength;
    private readonly SpanBasis basis;
    private readonly Double4[] knotDerivative;

    /// <summary>The variable of each column of T.</summary>
    private readonly int[] variableOf;

    /// <summary>T, row by row.</summary>
    private readonly double[] jacobian;

    /// <summary>H·T, laid out like T.</summary>
    private readonly Double4[] product;

    /// <summary>A row of H, or f.</summary>
    private readonly double[] factors;

    /// <summary>A row of Tᵀ·H·T, or Tᵀ·f.</summary>
    private readonly double[] sums;

    private int[] axes = [];
    private int span;
    private int rows;
    private int columns;

    // The columns of the knots at the span's two ends.
    private int leftKnotColumn;
    private int rightKnotColumn;

    public SpanEquations(int degree)
    {
        this.degree = degree;
        order = degree + 1;
        basis = new SpanBasis(degree);
        knotDerivative = new Double4[order];
        variableOf = new int[MostColumnsPerOrder * order];
        blocksPerRow = BlocksFor(variableOf.Length);
        rowLength = blocksPerRow * Lanes.Count;

        int mostRows = Lanes.Count * order;
        jacobian = new double[mostRows * rowLength];
        product = new Double4[mostRows * blocksPerRow];
        factors = new double[mostRows];
        sums = new double[rowLength];
    }

    private ReadOnlySpan<Double4> JacobianBlocks => MemoryMarshal.Cast<double, Double4>(jacobian.AsSpan());

    /// <summary>Builds T for a span.</summary>
    public void Load(int span, double[] knots, PiecewiseCurve curve, SegmentVariables variables, int[] axes)
    {
        this.span = span;
        this.axes = axes;
        rows = axes.Length * order;
        columns = 0;
        jacobian.AsSpan(0, rows * rowLength).Clear();
        basis.Load(knots, span);
        AddControlColumns(variables);
        AddKnotColumns(curve.Polynomial(span), variables);
    }

    /// <summary>Adds Tᵀ·(H + damping · M)·T, where M gives the mean square of the span's displacement.</summary>
    public void AddHessian(SpanMoments moments, double damping, BandMatrix matrix)
    {
        for (int a = 0; a < axes.Length; a++)
        {
            for (int k = 0; k < order; k++)
            {
                LoadHessianRow(moments, a, k, damping);
                Span<Double4> productRow = product.AsSpan(((a * order) + k) * blocksPerRow, BlocksFor(columns));
                RowSums.Combine(factors, factorStride: 1, rows, JacobianBlocks, blocksPerRow, productRow);
            }
        }

        // The matrix is symmetric, so row i is needed only as far as its diagonal.
        for (int i = 0; i < columns; i++)
        {
            RowSums.Combine(jacobian.AsSpan(i), factorStride: rowLength, rows, product, blocksPerRow, SumBlocks(i + 1));
            int variable = variableOf[i];
            for (int j = 0; j < i; j++)
            {
                // On a short closed curve two columns can be one variable, and then both of their products count.
                matrix[variable, variableOf[j]] += variable == variableOf[j] ? 2 * sums[j] : sums[j];
            }

            matrix[variable, variable] += sums[i];
        }
    }

    /// <summary>Adds Tᵀ·f.</summary>
    public void AddForces(SpanMoments moments, Span<double> rightSide)
    {
        for (int a = 0; a < axes.Length; a++)
        {
            for (int k = 0; k < order; k++)
                factors[(a * order) + k] = moments.Force(span, k)[axes[a]];
        }

        RowSums.Combine(factors, factorStride: 1, rows, JacobianBlocks, blocksPerRow, SumBlocks(columns));
        for (int i = 0; i < columns; i++)
            rightSide[variableOf[i]] += sums[i];
    }

    /// <summary>Adds a term that is a power of one number, which changes with the span by these derivatives.</summary>
    /// <param name="byCoefficients">By each of the span's homogeneous coefficients.</param>
    /// <param name="byKnots">By its two knots, beyond what they do to the coefficients.</param>
    /// <param name="term">What multiplies the derivatives in the right side, and their products in the matrix.</param>
    /// <param name="matrix">The normal matrix.</param>
    /// <param name="rightSide">Its right side.</param>
    public void AddScalarTerm(
        ReadOnlySpan<Double4> byCoefficients,
        (double Left, double Right) byKnots,
        (double Force, double Stiffness) term,
        BandMatrix matrix,
        Span<double> rightSide
    )
    {
        for (int a = 0; a < axes.Length; a++)
        {
            for (int k = 0; k < order; k++)
                factors[(a * order) + k] = byCoefficients[k][axes[a]];
        }
        RowSums.Combine(factors, factorStride: 1, rows, JacobianBlocks, blocksPerRow, SumBlocks(columns));
        if (leftKnotColumn != NoColumn)
            sums[leftKnotColumn] += byKnots.Left;
        if (rightKnotColumn != NoColumn)
            sums[rightKnotColumn] += byKnots.Right;

        for (int i = 0; i < columns; i++)
        {
            int variable = variableOf[i];
            rightSide[variable] += term.Force * sums[i];
            double scaled = term.Stiffness * sums[i];
            for (int j = 0; j < i; j++)
                matrix[variable, variableOf[j]] += (variable == variableOf[j] ? 2 : 1) * scaled * sums[j];
            matrix[variable, variable] += scaled * sums[i];
        }
    }

    private static int BlocksFor(int values) => (values + Lanes.Count - 1) / Lanes.Count;

    private Span<Double4> SumBlocks(int values) =>
        MemoryMarshal.Cast<double, Double4>(sums.AsSpan())[..BlocksFor(values)];

    /// <summary>A control point's variable changes the span by its direction times the basis function.</summary>
    private void AddControlColumns(SegmentVariables variables)
    {
        for (int j = 0; j < order; j++)
        {
            int control = span - degree + j;
            ReadOnlySpan<double> function = basis[j];
            for (int local = 0; local < variables.PerControl; local++)
            {
                Double4 direction = variables.Direction(control, local);
                if (direction == Double4.Zero)
                    continue;

                for (int a = 0; a < axes.Length; a++)
                {
                    double component = direction[axes[a]];
                    if (component == 0)
                        continue;
                    for (int k = 0; k < order; k++)
                        jacobian[(((a * order) + k) * rowLength) + columns] = component * function[k];
                }

                variableOf[columns] = variables.OfControl(control, local);
                columns++;
            }
        }
    }

    private void AddKnotColumns(ReadOnlySpan<Double4> polynomial, SegmentVariables variables)
    {
        leftKnotColumn = NoColumn;
        rightKnotColumn = NoColumn;
        for (int local = 0; local < 2 * degree; local++)
        {
            int variable = variables.OfKnot(span + 1 - degree + local);
            if (variable == SegmentVariables.Held)
                continue;

            if (local == degree - 1)
                leftKnotColumn = columns;
            if (local == degree)
                rightKnotColumn = columns;
            basis.KnotDerivative(polynomial, local, knotDerivative);
            for (int a = 0; a < axes.Length; a++)
            {
                for (int k = 0; k < order; k++)
                    jacobian[(((a * order) + k) * rowLength) + columns] = knotDerivative[k][axes[a]];
            }

            variableOf[columns] = variable;
            columns++;
        }
    }

    /// <summary>The entry of H for the coefficients of sᵏ and sˡ is the moment of order k + l.</summary>
    private void LoadHessianRow(SpanMoments moments, int a, int k, double damping)
    {
        for (int l = 0; l < order; l++)
        {
            Double4 moment = moments.Hessian(span, a, k + l);
            for (int b = 0; b < axes.Length; b++)
                factors[(b * order) + l] = moment[axes[b]];

            // From −1 to 1, the mean of sⁿ is 1 / (n + 1) for even n, and 0 for odd.
            if ((k + l) % 2 == 0)
                factors[(a * order) + l] += damping / (k + l + 1);
        }
    }
}
