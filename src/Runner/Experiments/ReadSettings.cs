namespace Metaheur.Runner;

/// <summary>The keys and flags that say how to read a file of points.</summary>
internal sealed record ReadSettings
{
    [Setting("The columns of the coordinates, by name or by number from 1, such as x,y or 2,3")]
    public string[]? Columns { get; init; }

    [Setting("A column that says how much each point counts")]
    public string? WeightColumn { get; init; }

    [Setting("The decimal mark, where the file leaves it open")]
    public DecimalMark? DecimalMark { get; init; }

    [Setting("A workbook's sheet, by name or by number from 1")]
    public string? Sheet { get; init; }

    [Setting("Read the table as a matrix of heights, this far apart", Min = 1e-300)]
    public double? Spacing { get; init; }

    public ReadOptions ToOptions(bool forSurface) =>
        new()
        {
            Columns = Columns,
            WeightColumn = WeightColumn,
            DecimalMark = DecimalMark,
            Sheet = Sheet,
            Spacing = Spacing,
            ForSurface = forSurface,
        };
}
