namespace Metaheur.Cli;

/// <summary>The catalogue as users see it.</summary>
internal static class CatalogGroups
{
    public static (string Title, CatalogEntry[] Entries)[] Of(Catalog catalog) =>
        [
            .. catalog
                .All(typeof(Optimizer))
                .GroupBy(GroupOf)
                .OrderBy(group => group.Key.Place)
                .Select(group => (group.Key.Title, group.ToArray())),
            ("Problem types", [.. catalog.All(typeof(ProblemSource))]),
        ];

    /// <summary>A setting's key, default and meaning.</summary>
    public static string[] Row(Setting setting, Catalog catalog)
    {
        string choices = string.Join(", ", SettingText.Choices(setting.Type, catalog));
        return
        [
            setting.Key,
            setting.Text ?? "",
            setting.Declaration.Help + (choices.Length > 0 ? $" ({choices})" : ""),
        ];
    }

    private static (int Place, string Title) GroupOf(CatalogEntry entry) =>
        entry.Create() switch
        {
            Auto or Optimizer { ChoosesSize: false, PreferredVary: null } => (0, "General optimisers"),
            CurveMethod => (1, "Methods for curves"),
            SinglePatch or Skinning => (2, "Methods for surfaces"),
            _ => (3, "Methods for curves and surfaces"),
        };
}
