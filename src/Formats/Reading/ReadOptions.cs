namespace Metaheur.Formats;

public enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Settles what a file does not say for itself. Files of the usual kinds need none of it.</summary>
public sealed record ReadOptions
{
    /// <summary>Two or three names, or numbers from 1.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The name or number of a column that says how much each point counts.</summary>
    public string? WeightColumn { get; init; }

    /// <summary>With the other mark taken to group thousands.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The name of a workbook's sheet, or its number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>The table is a matrix of heights, whose rows and columns are this far apart.</summary>
    public double? Spacing { get; init; }

    /// <summary>
    /// The points are for a surface, so they need three coordinates, and a wide table without names is a matrix of
    /// heights.
    /// </summary>
    public bool ForSurface { get; init; }
}
