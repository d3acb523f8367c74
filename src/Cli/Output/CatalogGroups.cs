namespace Metaheur.Cli;

/// <summary>The catalogue as users see it.</summary>
internal static class CatalogGroups
{
    public static (string Title, CatalogEntry[] Entries)[] Of(Catalog catalog)
    {
        IEnumerable<(string, CatalogEntry[])> optimizers =
            from entry in catalog.All(typeof(Optimizer))
            group entry by GroupOf(entry) into kind
            orderby kind.Key.Place
            select (kind.Key.Title, kind.ToArray());
        return [.. optimizers, ("Problem types", [.. catalog.All(typeof(ProblemSource))])];
    }

    /// <summary>A setting's key, default and meaning.</summary>
    public static string[] Row(Setting setting, Catalog catalog)
    {
        string choices = string.Join(", ", SettingText.Choices(setting.Type, catalog));
        string meaning = choices.Length > 0 ? $"{setting.Declaration.Help} ({choices})" : setting.Declaration.Help;
        return [setting.Key, setting.Text ?? "", meaning];
    }

    private static (int Place, string Title) GroupOf(CatalogEntry entry) =>
        entry.Create() switch
        {
            ICurveMethod and ISurfaceMethod => (3, "Methods for curves and surfaces"),
            ICurveMethod => (1, "Methods for curves"),
            ISurfaceMethod => (2, "Methods for surfaces"),
            _ => (0, "General optimisers"),
        };
}
