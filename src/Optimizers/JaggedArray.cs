namespace Metaheur.Optimizers;

/// <summary>Populations and matrices have an array for each row, so that rows can be swapped without copying.</summary>
internal static class JaggedArray
{
    public static double[][] Zeros(int rows, int columns)
    {
        var array = new double[rows][];
        for (int i = 0; i < rows; i++)
            array[i] = new double[columns];
        return array;
    }
}
