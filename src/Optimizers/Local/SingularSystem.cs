using MathNet.Numerics.Providers.LinearAlgebra;

namespace Metaheur.Optimizers;

/// <summary>
/// Reduces the Jacobian to a small triangle, J = Q·R, and decomposes that, R = U·Σ·Vᵀ. Each damping λ is then a
/// matter of one sum: the step has σ·z / (σ² + λ) of each right singular vector, where z = UᵀQᵀr.
/// </summary>
internal sealed class SingularSystem : IDampedSystem
{
    /// <summary>A singular value below this share of the largest is rounding, and gets no part in a step.</summary>
    private const double LeastSingularShare = 1e-15;

    /// <summary>A column of which no more than this is left counts as zero, and is not divided by its length.</summary>
    private const double LeastColumnLength = 1e-100;

    private readonly double[] singularValues;

    /// <summary>Vᵀ column by column, which is V row by row.</summary>
    private readonly double[] rightVectors;

    /// <summary>z: the residuals along each left singular vector.</summary>
    private readonly double[] projections;

    /// <param name="columns">The Jacobian's, and last the residuals. They are overwritten.</param>
    public SingularSystem(Memory<double>[] columns)
    {
        int n = columns.Length - 1;
        double[] reduced = Triangulate(columns);
        double[] triangle = reduced[..(n * n)];
        ReadOnlySpan<double> reducedResiduals = reduced.AsSpan(n * n);

        // The managed provider is called directly: it is sequential, and no global setting is involved.
        var leftVectors = new double[n * n];
        singularValues = new double[n];
        rightVectors = new double[n * n];
        ManagedLinearAlgebraProvider.Instance.SingularValueDecomposition(
            computeVectors: true,
            triangle,
            n,
            n,
            singularValues,
            leftVectors,
            rightVectors
        );

        projections = new double[n];
        for (int k = 0; k < n; k++)
        {
            if (singularValues[k] > LeastSingularShare * singularValues[0])
                projections[k] = Vectors.Dot(reducedResiduals, leftVectors.AsSpan(k * n, n));
        }
    }

    public (double Length, double Slope) Solve(double damping, double[] step)
    {
        int n = step.Length;
        var coefficients = new double[n];
        double shrinkage = 0;
        for (int k = 0; k < n; k++)
        {
            double sigma = singularValues[k];
            double inverse = projections[k] == 0 ? 0 : 1 / ((sigma * sigma) + damping);
            coefficients[k] = sigma * projections[k] * inverse;
            shrinkage += coefficients[k] * coefficients[k] * inverse;
        }

        for (int j = 0; j < n; j++)
            step[j] = Vectors.Dot(coefficients, rightVectors.AsSpan(j * n, n));
        double squaredLength = Vectors.Dot(coefficients, coefficients);
        return (Math.Sqrt(squaredLength), shrinkage / squaredLength);
    }

    /// <summary>
    /// R and then Qᵀr, column by column. It is modified Gram–Schmidt with the residuals as a last column, which is
    /// as stable as Householder's method for least squares (Björck).
    /// </summary>
    private static double[] Triangulate(Memory<double>[] columns)
    {
        int n = columns.Length - 1;
        var reduced = new double[n * (n + 1)];
        for (int column = 0; column <= n; column++)
        {
            Span<double> vector = columns[column].Span;
            Span<double> entries = reduced.AsSpan(column * n, n);
            for (int row = 0; row < column; row++)
            {
                entries[row] = Vectors.Dot(vector, columns[row].Span);
                Vectors.AddScaled(vector, -entries[row], columns[row].Span);
            }

            if (column < n)
            {
                double length = Vectors.Norm(vector);
                entries[column] = length;
                Vectors.Scale(vector, length > LeastColumnLength ? 1 / length : 0);
            }
        }
        return reduced;
    }
}
