namespace Metaheur.Geometry;

/// <summary>
/// Points laid out for the <see cref="SpanKernel"/>: an array for each coordinate, padded so that four can always be
/// loaded.
/// </summary>
internal sealed class SampleColumns
{
    /// <summary>Weights, when given, should average 1.</summary>
    public SampleColumns(ReadOnlySpan<Double4> points, int dimension, ReadOnlySpan<double> weights = default)
    {
        Count = points.Length;
        Coordinates = new double[dimension][];
        for (int axis = 0; axis < dimension; axis++)
        {
            Coordinates[axis] = new double[Count + Lanes.Count];
            for (int i = 0; i < Count; i++)
                Coordinates[axis][i] = points[i][axis];
        }
        Weights = new double[Count + Lanes.Count];
        Array.Fill(Weights, 1);
        weights.CopyTo(Weights);
    }

    public int Count { get; }

    public double[][] Coordinates { get; }

    public double[] Weights { get; }
}
