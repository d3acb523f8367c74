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
        Optimizer optimizer = OptimizerRecipe
            .Named(parsed.GetRequiredValue(name), Plugins.CatalogWith(plugins(parsed)))
            .With(Assignments(parsed.GetValue(assignments)))
            .Build();
        int passed = 0,
            failed = 0;
        foreach (Finding finding in Conformance.Check(optimizer))
        {
            terminal.Interrupted.ThrowIfCancellationRequested();
            terminal.Print(
                finding.Failure is null ? $"ok      {finding.Rule}" : $"FAILED  {finding.Rule}: {finding.Failure}"
            );
            _ = finding.Failure is null ? passed++ : failed++;
        }

        terminal.Print($"{optimizer.Name} keeps {passed} of {passed + failed} rules.");
        return failed == 0 ? ExitCode.Done : ExitCode.Failed;
    }
}
