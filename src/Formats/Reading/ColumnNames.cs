namespace Metaheur.Formats;

/// <summary>Turns a user's name for a column into its index from 0, and indices into names for a message.</summary>
/// <param name="headings">One for each column, or fewer, or none.</param>
internal sealed class ColumnNames(string[] headings)
{
    /// <summary>Enough to recognise a table by, while a message about a wide one stays short.</summary>
    private const int MostListed = 8;

    /// <summary>Null for a column that has none.</summary>
    public string? HeadingOf(int column) => headings.ElementAtOrDefault(column);

    /// <summary>The one column among <paramref name="numeric"/> that the user means.</summary>
    public int Find(string wanted, int[] numeric)
    {
        int[] found = Matches(wanted);
        if (found.Length == 1 && numeric.Contains(found[0]))
            return found[0];
        string howMany = found.Length > 1 ? "more than one" : "no";
        throw new InputException($"has {howMany} column '{wanted}' of numbers; those with numbers are {List(numeric)}");
    }

    /// <summary>Each column by its heading, or else by its number from 1.</summary>
    public string List(int[] columns)
    {
        if (columns.Length == 0)
            return "none";
        string listed = string.Join(", ", columns.Take(MostListed).Select(NameOf));
        return columns.Length > MostListed ? $"{listed} and more" : listed;
    }

    public string NameOf(int column)
    {
        string? heading = HeadingOf(column);
        return string.IsNullOrEmpty(heading) ? $"{column + 1}" : TextLines.Excerpt(heading);
    }

    /// <summary>By number; else by the whole heading; else by its stem, so that "x" finds "X (mm)".</summary>
    private int[] Matches(string wanted)
    {
        if (int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
            return [number - 1];

        bool IsWanted(string text) => text.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase);
        IEnumerable<int> columns = Enumerable.Range(0, headings.Length);
        int[] exact = [.. columns.Where(column => IsWanted(headings[column]))];
        if (exact.Length > 0)
            return exact;
        return [.. columns.Where(column => IsWanted(Heading.Stem(headings[column])))];
    }
}
