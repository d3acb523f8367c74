namespace Metaheur.Problems;

/// <summary>
/// Counts in the two directions of a surface, written 12x8. Rows follow u, and each row runs along v.
/// </summary>
public readonly record struct GridSize(int Rows, int Columns) : ITextSetting
{
    internal long Count => (long)Rows * Columns;

    public override string ToString() => $"{Rows}x{Columns}";

    object ITextSetting.Parse(string text)
    {
        static int CountOrZero(string part) =>
            int.TryParse(part, CultureInfo.InvariantCulture, out int count) ? count : 0;

        int[] counts = Array.ConvertAll(text.Split('x', 'X', '×'), CountOrZero);
        if (counts.Length > 2 || counts.Min() <= 0)
            throw new InputException($"a size is two whole numbers such as 12x8, or one for both, not '{text}'");
        return new GridSize(counts[0], counts[^1]);
    }
}
