namespace Metaheur.Problems;

/// <summary>Counts in the two directions of a surface, written 12x8. Rows follow u, and each row runs along v.</summary>
public readonly record struct GridSize(int Rows, int Columns) : ITextSetting
{
    internal long Count => (long)Rows * Columns;

    public override string ToString() => $"{Rows}x{Columns}";

    object ITextSetting.Parse(string text) =>
        text.Split('x', 'X', '×')
            .Select(part => int.TryParse(part, CultureInfo.InvariantCulture, out int count) ? count : 0)
            .ToArray()
            is { Length: 1 or 2 } counts
        && counts.Min() > 0
            ? new GridSize(counts[0], counts[^1])
            : throw new InputException($"a size is two whole numbers such as 12x8, or one for both, not '{text}'");
}
