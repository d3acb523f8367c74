namespace Metaheur.Problems;

/// <summary>How names are spelt for users, and what they probably meant.</summary>
internal static class Spelling
{
    /// <summary>A longer name is cut to this, which bounds both the message and the work of comparing it.</summary>
    private const int LongestName = 80;

    /// <summary>More choices than this are not listed, so that an error stays one line.</summary>
    private const int MostListed = 8;

    /// <summary>A shorter word is part of too many names to hint at one.</summary>
    private const int ShortestPart = 4;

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

    /// <summary>
    /// An error for a name that is not among the valid ones. It suggests one that is close, or else lists a few, or
    /// else gives the <paramref name="hint"/>.
    /// </summary>
    public static InputException Unknown(string kind, string name, IEnumerable<string> valid, string? hint = null)
    {
        string[] choices = [.. valid.Distinct()];
        string? advice = (Closest(name, choices), choices.Length) switch
        {
            ({ } meant, _) => $"did you mean '{meant}'?",
            (_, 0) => "there are none here",
            (_, <= MostListed) => $"the choices are {string.Join(", ", choices)}",
            _ => hint,
        };
        string complaint = $"unknown {kind} '{Shortened(name)}'";
        return new InputException(advice is null ? complaint : $"{complaint}; {advice}");
    }

    /// <summary>
    /// The choice of which the name is probably a slip, or the only one that it is part of; else null.
    /// </summary>
    public static string? Closest(string name, IReadOnlyCollection<string> choices)
    {
        string typed = Shortened(name).ToLowerInvariant();
        int EditsTo(string choice) => Distance(typed, choice.ToLowerInvariant());
        string? slipped = choices
            .Where(choice => EditsTo(choice) <= MostSlips(typed, choice))
            .MinBy(choice => (EditsTo(choice), Math.Abs(choice.Length - typed.Length)));
        if (slipped is not null || typed.TrimStart('-').Length < ShortestPart)
            return slipped;
        string[] longer = [.. choices.Where(choice => choice.Contains(typed, StringComparison.OrdinalIgnoreCase))];
        return longer is [string only] ? only : null;
    }

    private static string Shortened(string name) => name[..Math.Min(name.Length, LongestName)];

    /// <summary>One for every three letters, and at least one. An option's dashes do not count. Empirical.</summary>
    private static int MostSlips(string typed, string meant) =>
        Math.Max(1, Math.Max(typed.TrimStart('-').Length, meant.TrimStart('-').Length) / 3);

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
