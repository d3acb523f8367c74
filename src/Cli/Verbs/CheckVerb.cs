namespace Metaheur.Cli;

internal sealed class CheckVerb : Verb
{
    private readonly Argument<string> name;
    private readonly Option<string[]> assignments;
    private readonly Func<ParseResult, string[]> plugins;

    public CheckVerb()
        : base("check", "Run the conformance suite on an optimiser.", "hill-climber --plugin HillClimber.dll")
    {
        name = Argument<string>("NAME", "An optimiser, or a chain such as gsa+lm");
        assignments = Option<string[]>("--set", "KEY=VALUE", "A setting of the optimiser; repeatable");
        plugins = PluginOption();
    }

    protected override ExitCode Execute(ParseResult parsed, Terminal terminal)
    {
        Catalog catalog = Plugins.CatalogWith(plugins(parsed));
        var recipe = OptimizerRecipe.Named(parsed.GetRequiredValue(name), catalog);
        Optimizer optimizer = recipe.With(Assignments(parsed.GetValue(assignments))).Build();

        int passed = 0;
        int failed = 0;
        foreach (Finding finding in Conformance.Check(optimizer))
        {
            terminal.Interrupted.ThrowIfCancellationRequested();
            if (finding.Failure is null)
            {
                terminal.Print($"ok      {finding.Rule}");
                passed++;
            }
            else
            {
                terminal.Print($"FAILED  {finding.Rule}: {finding.Failure}");
                if (finding.Stack is not null)
                    terminal.Print(finding.Stack);
                failed++;
            }
        }

        terminal.Print($"{optimizer.Name} keeps {passed} of {passed + failed} rules.");
        return failed == 0 ? ExitCode.Done : ExitCode.Failed;
    }
}
