using CsCheck;

namespace Metaheur.Geometry.Tests;

public class SymmetricEigenTests
{
    [Fact]
    public void Axes_are_orthonormal_and_satisfy_the_matrix() =>
        Gen.Int[1, 12]
            .SelectMany(n => Gen.OneOf(Gen.Double.Unit, Gen.Const(0.0)).Array[n].Array[n])
            .Holds(matrix =>
            {
                double Entry(int i, int j) => matrix[Math.Max(i, j)][Math.Min(i, j)];
                int n = matrix.Length;
                var eigen = new SymmetricEigen(n);
                Assert.True(eigen.TryDecompose(matrix));
                for (int k = 0; k < n; k++)
                {
                    for (int i = 0; i < n; i++)
                    {
                        double product = Enumerable.Range(0, n).Sum(j => Entry(i, j) * eigen.Axes[k][j]);
                        Assert.Equal(eigen.Values[k] * eigen.Axes[k][i], product, 1e-12);
                        Assert.Equal(i == k ? 1 : 0, Vectors.Dot(eigen.Axes[i], eigen.Axes[k]), 1e-12);
                    }
                }
            });
}
