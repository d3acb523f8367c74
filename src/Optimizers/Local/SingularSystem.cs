using MathNet.Numerics.Providers.LinearAlgebra;

namespace Metaheur.Optimizers;

/// <summary>Reduces the Jacobian to a small triangle, whose singular values make each damping a matter of one sum.</summary>
internal sealed class SingularSystem : IDampedSystem
{
    private readonly double[] singular,
        rightVectors,
        projections;

    /// <param name="columns">The Jacobian's, and last the residuals. They are overwritten.</param>
    public SingularSystem(Memory<double>[] columns)
    {
        int n = columns.Length - 1;
        double[] triangle = Triangulate(columns),
            leftVectors = new double[n * n],
            values = singular = new double[n];

        // The managed provider is called directly: it is sequential, and no global setting is involved.
        ManagedLinearAlgebraProvider.Instance.SingularValueDecomposition(
            true,
            triangle[..(n * n)],
            n,
            n,
            values,
            leftVectors,
            rightVectors = new double[n * n]
        );
        projections =
        [
            .. Enumerable
                .Range(0, n)
                .Select(k =>
                    values[k] > 1e-15 * values[0] ? Vectors.Dot(triangle.AsSpan(n * n), leftVectors.AsSpan(k * n)) : 0
                ),
        ];
    }

    public (double Length, double Slope) Solve(double damping, double[] step)
    {
        var coefficients = new double[step.Length];
        double weighted = 0;
        for (int k = 0; k < coefficients.Length; k++)
        {
            double inverse = projections[k] == 0 ? 0 : 1 / ((singular[k] * singular[k]) + damping);
            coefficients[k] = singular[k] * projections[k] * inverse;
            weighted += coefficients[k] * coefficients[k] * inverse;
        }

        for (int j = 0; j < step.Length; j++)
            step[j] = Vectors.Dot(coefficients, rightVectors.AsSpan(j * step.Length));
        double squared = Vectors.Dot(coefficients, coefficients);
        return (Math.Sqrt(squared), weighted / squared);
    }

    /// <summary>Modified Gram–Schmidt with the residuals as a last column, which is as stable as Householder for least squares (Björck).</summary>
    private static double[] Triangulate(Memory<double>[] columns)
    {
        int n = columns.Length - 1;
        var triangle = new double[n * (n + 1)];
        for (int column = 0; column <= n; column++)
        {
            Span<double> vector = columns[column].Span;
            for (int row = 0; row < column; row++)
                Vectors.AddScaled(
                    vector,
                    -(triangle[(column * n) + row] = Vectors.Dot(vector, columns[row].Span)),
                    columns[row].Span
                );
            if (column < n)
                Vectors.Scale(
                    vector,
                    (triangle[(column * n) + column] = Vectors.Norm(vector)) is > 1e-100 and var norm ? 1 / norm : 0
                );
        }

        return triangle;
    }
}
