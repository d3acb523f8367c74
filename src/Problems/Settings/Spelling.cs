namespace Metaheur.Problems;

/// <summary>How names are spelt for users, and what they probably meant.</summary>
internal static class Spelling
{
    /// <summary>A longer name is cut to this, which bounds both the message and the work of comparing it.</summary>
    private const int LongestName = 80;

    /// <summary>ControlPoints becomes control-points, and YOfX becomes y-of-x.</summary>
    public static string Kebab(string name)
    {
        var text = new StringBuilder();
        foreach (char letter in name)
        {
            if (char.IsUpper(letter) && text.Length > 0)
                text.Append('-');
            text.Append(char.ToLowerInvariant(letter));
        }
        return text.ToString();
    }

    /// <summary>An error for a name that is not among the valid ones, with the nearest of them.</summary>
    public static InputException Unknown(string kind, string name, IEnumerable<string> valid)
    {
        string[] choices = [.. valid];
        if (choices.Length == 0)
            return new InputException($"unknown {kind} '{name}'; there are none here");

        string typed = name[..Math.Min(name.Length, LongestName)];
        int EditsTo(string choice) => Distance(typed.ToLowerInvariant(), choice);
        string nearest = choices.MinBy(choice => (EditsTo(choice), Math.Abs(choice.Length - typed.Length)))!;
        string advice = IsLikelyTypo(EditsTo(nearest), nearest)
            ? $"did you mean '{nearest}'?"
            : $"the nearest is '{nearest}', and the choices are {string.Join(", ", choices)}";
        return new InputException($"unknown {kind} '{typed}'; {advice}");
    }

    /// <summary>Two slips, or one for every three letters. Empirical.</summary>
    private static bool IsLikelyTypo(int edits, string meant) => edits <= Math.Max(2, meant.Length / 3);

    /// <summary>
    /// The fewest insertions, deletions, changes and swaps of neighbours that turn one into the other.
    /// </summary>
    private static int Distance(string a, string b)
    {
        // edits[i, j] is the distance from the first i letters of a to the first j of b.
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
            edits[i, 0] = i;
        for (int j = 0; j <= b.Length; j++)
            edits[0, j] = j;

        for (int i = 1; i <= a.Length; i++)
        {
            for (int j = 1; j <= b.Length; j++)
            {
                int byDeleting = edits[i - 1, j] + 1;
                int byInserting = edits[i, j - 1] + 1;
                int byChanging = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(Math.Min(byDeleting, byInserting), byChanging);

                bool areSwapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (areSwapped)
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }
        return edits[a.Length, b.Length];
    }
}
