using System.Text.RegularExpressions;

namespace Metaheur.Formats;

/// <summary>Which columns, from 0, hold the coordinates and the weight.</summary>
internal sealed partial record ColumnChoice(int[] Axes, int? Weight, string Description)
{
    public int[] Needed => Weight is { } weight ? [.. Axes, weight] : Axes;

    /// <summary>0, 1 or 2 for a heading that names an axis, whatever its case and unit; otherwise −1.</summary>
    public static int AxisOf(string heading) =>
        Stem(heading) switch
        {
            "x" or "lon" or "long" or "longitude" or "east" or "easting" => 0,
            "y" or "lat" or "latitude" or "north" or "northing" => 1,
            "z" or "alt" or "altitude" or "elev" or "elevation" or "height" => 2,
            _ => -1,
        };

    /// <param name="headings">One for each column, or none.</param>
    /// <param name="numeric">The columns that hold numbers.</param>
    /// <param name="options">What the user chose.</param>
    /// <param name="leadsWithXyz">The format puts coordinates first, and colours or normals after.</param>
    /// <param name="firstColumn">The first few values of the first numeric column.</param>
    public static ColumnChoice Make(
        string[] headings,
        int[] numeric,
        ReadOptions options,
        bool leadsWithXyz = false,
        double[]? firstColumn = null
    )
    {
        int? weight = options.WeightColumn is { } wanted ? Find(wanted, headings, numeric) : null;
        int[] candidates = [.. numeric.Where(column => column != weight)];
        int[] axes = options.Columns is { } given
            ? [.. given.Select(name => Find(name, headings, numeric))]
            : ByName(headings, candidates)
                ?? ByPlace(headings, candidates, options.ForSurface ? 3 : 2, leadsWithXyz, firstColumn ?? []);
        if (
            axes.Length is < 2 or > 3
            || (options.ForSurface && axes.Length < 3)
            || axes.Distinct().Count() < axes.Length
        )
            throw new InputException(
                $"{(options.ForSurface ? "a surface needs three" : "a curve needs two or three")} different columns of numbers, not {Names(axes, headings)}; choose them with --columns"
            );
        int[] unused = [.. candidates.Except(axes)];
        return new ColumnChoice(
            axes,
            weight,
            $"columns {Names(axes, headings)}{(weight is { } column ? $", weighted by {Names([column], headings)}" : "")}{(unused.Length > 0 ? $" (not {Names(unused, headings)})" : "")}"
        );
    }

    /// <summary>The heading without its unit or case: "X (mm)", "x_m" and "x/c" are all x.</summary>
    private static string Stem(string heading) =>
        Word().Match(heading.Normalize(NormalizationForm.FormKC)).Value.ToLowerInvariant();

    private static int[]? ByName(string[] headings, int[] candidates)
    {
        int[][] named =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(axis =>
                    candidates.Where(column => column < headings.Length && AxisOf(headings[column]) == axis).ToArray()
                ),
        ];
        bool hasPlainThird =
            named[2].Length == 0
            && candidates.Length == 3
            && named[0].Length + named[1].Length == 2
            && candidates.Any(column => column >= headings.Length);
        return named.Count(found => found.Length == 1) >= 2 && named.All(found => found.Length <= 1) && !hasPlainThird
            ? [.. named.SelectMany(found => found)]
            : null;
    }

    private static int[] ByPlace(string[] headings, int[] candidates, int fewest, bool leadsWithXyz, double[] first)
    {
        bool IsCounter(int column) =>
            column < headings.Length
            && Stem(headings[column])
                is ""
                    or "i"
                    or "n"
                    or "no"
                    or "nr"
                    or "id"
                    or "idx"
                    or "index"
                    or "row"
                    or "point"
                    or "unnamed"
                    or "sample"
                    or "frame"
                    or "t"
                    or "time"
                    or "timestamp";
        int[] rest = [.. candidates.Where(column => !IsCounter(column))];
        rest = rest.Length >= fewest ? rest : candidates;

        // Without a heading, an index counts up from 0 or 1; among four columns, a time that only rises will do too.
        bool counts = first is [0 or 1, _, _, ..] && first.Index().All(pair => pair.Item == first[0] + pair.Index);
        bool rises =
            rest.Length == 4
            && !leadsWithXyz
            && first.Length > 2
            && first.Zip(first.Skip(1)).All(pair => pair.Second > pair.First);
        bool isAxis = rest.Length > 0 && rest[0] < headings.Length && AxisOf(headings[rest[0]]) >= 0;
        rest =
            rest.Length == candidates.Length && rest.Length > fewest && !isAxis && (counts || rises) ? rest[1..] : rest;
        return rest.Length <= 3 || leadsWithXyz
            ? rest[..Math.Min(rest.Length, 3)]
            : throw new InputException(
                $"has numbers in columns {Names(rest, headings)}, and nothing says which are the coordinates; choose them with --columns, such as --columns {rest[0] + 1},{rest[1] + 1}"
            );
    }

    private static int Find(string wanted, string[] headings, int[] numeric)
    {
        int[] Matching(Func<string, bool> matches) =>
            [.. Enumerable.Range(0, headings.Length).Where(column => matches(headings[column]))];
        int[] found =
            int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? [number - 1]
            : Matching(heading => heading.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
                is { Length: > 0 } exact
                ? exact
            : Matching(heading => Stem(heading).Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        return found is [var only] && numeric.Contains(only)
            ? only
            : throw new InputException(
                $"has {(found.Length > 1 ? "more than one" : "no")} column '{wanted}' of numbers; those with numbers are {Names(numeric, headings)}"
            );
    }

    private static string Names(int[] columns, string[] headings) =>
        columns.Length == 0
            ? "none"
            : string.Join(
                ", ",
                columns
                    .Take(8)
                    .Select(column =>
                        column >= 0 && column < headings.Length && headings[column].Length > 0
                            ? TextLines.Excerpt(headings[column])
                            : $"{column + 1}"
                    )
            ) + (columns.Length > 8 ? " and more" : "");

    [GeneratedRegex(@"\p{L}+\d*")]
    private static partial Regex Word();
}
