namespace Metaheur.Problems;

/// <summary>How names are spelt for users, and what they probably meant.</summary>
internal static class Spelling
{
    /// <summary>ControlPoints becomes control-points, and YOfX becomes y-of-x.</summary>
    public static string Kebab(string name)
    {
        var text = new StringBuilder();
        foreach (char letter in name)
            text.Append(char.IsUpper(letter) && text.Length > 0 ? "-" : "").Append(char.ToLowerInvariant(letter));
        return text.ToString();
    }

    /// <summary>An error for a name that is not among the valid ones, with the nearest of them.</summary>
    public static InputException Unknown(string kind, string name, IEnumerable<string> valid)
    {
        string[] choices = [.. valid];
        if (choices.Length == 0)
            return new InputException($"unknown {kind} '{name}'; there are none here");
        string typed = name[..Math.Min(name.Length, 80)];
        string nearest = choices.MinBy(choice =>
            (Distance(typed.ToLowerInvariant(), choice), Math.Abs(choice.Length - typed.Length))
        )!;
        return new InputException(
            Distance(typed.ToLowerInvariant(), nearest) <= Math.Max(2, nearest.Length / 3)
                ? $"unknown {kind} '{typed}'; did you mean '{nearest}'?"
                : $"unknown {kind} '{typed}'; the nearest is '{nearest}', and the choices are {string.Join(", ", choices)}"
        );
    }

    /// <summary>The fewest insertions, deletions, changes and swaps of neighbours that turn one into the other.</summary>
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }
        return edits[a.Length, b.Length];
    }
}
