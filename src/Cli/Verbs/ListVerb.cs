namespace Metaheur.Cli;

internal sealed class ListVerb : Verb
{
    private readonly Argument<string?> name;
    private readonly Func<ParseResult, string[]> plugins;

    public ListVerb()
        : base("list", "Show the optimisers and problem types, or the settings of one.", "gsa") =>
        (name, plugins) = (
            Argument<string?>("NAME", "An optimiser or problem type", ArgumentArity.ZeroOrOne),
            PluginOption()
        );

    protected override ExitCode Execute(ParseResult parsed, Terminal terminal)
    {
        Catalog catalog = Plugins.CatalogWith(plugins(parsed));
        var groups = CatalogGroups.Of(catalog);
        if (parsed.GetValue(name) is not { } wanted)
        {
            foreach (var (title, entries) in groups)
                terminal.Table(
                    title,
                    ["name", "summary"],
                    entries.Select(entry => new[] { entry.Name, entry.Summary }),
                    textColumns: 2
                );
            terminal.Out.WriteLine(
                "Join optimisers with + to chain them, as in gsa+lm. `metaheur list NAME` shows settings."
            );
            return ExitCode.Done;
        }
        CatalogEntry[] all = [.. groups.SelectMany(group => group.Entries)];
        CatalogEntry found = Array.Find(all, entry => entry.Name == wanted)
            ?? throw Spelling.Unknown("name", wanted, all.Select(entry => entry.Name));
        object instance = found.Create();
        IEnumerable<Setting> settings = instance is Optimizer optimizer
            ? new OptimizerRecipe(catalog, [optimizer]).Settings
            : Setting.Of(instance);
        terminal.Table(
            $"{found.Name}: {found.Summary}",
            ["setting", "default", "meaning"],
            settings.Select(setting => CatalogGroups.Row(setting, catalog)),
            textColumns: 3
        );
        return ExitCode.Done;
    }
}
