namespace Metaheur.Cli;

internal sealed class ReplayVerb : Verb
{
    private readonly Argument<string> folder;
    private readonly Option<string> problem,
        optimizer,
        run;
    private readonly Option<string[]> outputs;
    private readonly Func<ParseResult, string[]> plugins;

    public ReplayVerb()
        : base(
            "replay",
            "Do one stored run again, and confirm that every bit is the same.",
            "results/quickstart --problem titanium --optimizer gsa --run 3 -o curve.step"
        )
    {
        folder = FolderArgument();
        problem = Option<string>("--problem", "LABEL", "As in runs.csv; needed if there are several");
        optimizer = Option<string>("--optimizer", "LABEL", "As in runs.csv; needed if there are several");
        run = Option<string>("--run", "N", "From 1 [default: 1]");
        outputs = Option<string[]>("--output", "FILE", "Save a fitting run's shape, as fit does; repeatable", "-o");
        plugins = PluginOption();
    }

    protected override ExitCode Execute(ParseResult parsed, Terminal terminal)
    {
        using ResultStore store = ResultStore.OpenToRead(parsed.GetRequiredValue(folder));
        Workbench bench = Workbench.Of(store, plugins(parsed));
        ProblemEntry entry = Choose("problem", parsed.GetValue(problem), bench.Experiment.Problems, item => item.Label);
        Pairing pairing = Choose(
            "optimizer",
            parsed.GetValue(optimizer),
            [.. bench.Experiment.PairingsOf(entry)],
            item => item.Optimizer.Label
        );
        long number = SettingText.WholeNumber(parsed.GetValue(run) ?? "1", "--run");
        RunRecord stored = store.Runs(pairing, bench.Experiment.Runs).Find(record => record.Run == number)
            ?? throw new InputException(
                $"{store.Folder} has no run {number} of {pairing.Optimizer.Label} on {entry.Label}; runs count from 1 to {bench.Experiment.Runs}"
            );
        string[] paths = parsed.GetValue(outputs) ?? [];
        if (paths.Length > 0 && stored.Fit is null)
            throw new InputException("that run fitted no curve or surface, so there is none to save; drop -o");
        Array.ForEach(paths, path => FitFiles.CheckPath(path, ShapeJson.HoldsSurface(stored.Fit!.Shape)));
        OutputPaths.Check(paths, OutputPaths.InputsOf(store));

        var single = new SingleRun(
            pairing.Key,
            stored.Run,
            bench.Build(entry),
            bench.Build(pairing.Optimizer),
            bench.Experiment.OptionsFor(entry, stored.Run) with
            {
                Threads = Environment.ProcessorCount,
            }
        );
        RunRecord again = single.Execute(terminal.Interrupted, fit =>
            Array.ForEach(paths, path => FitFiles.Save(fit, path, LengthUnit.Millimetre, entry.Label))
        );
        static string Outcome(RunRecord record) =>
            record.Failure is null
                ? $"{Csv.Number(record.Best)} after {record.Evaluations} evaluations"
                : $"a failure ({record.Failure})";
        bool same =
            Outcome(again) == Outcome(stored)
            && again.X.SequenceEqual(stored.X)
            && again.Fit?.Shape == stored.Fit?.Shape;
        terminal.Print(
            same
                ? $"Identical: {Outcome(again)}."
                : $"Different: {Outcome(again)}, where the store has {Outcome(stored)}."
        );
        if (!same)
            terminal.Say(
                bench.Experiment.Seconds is null
                    ? $"The stored run was made by {store.Meta("tool")}, on {store.Meta("machine")}."
                    : "A run with a time limit does not repeat."
            );
        return same ? ExitCode.Done : ExitCode.Failed;
    }

    private static T Choose<T>(string noun, string? wanted, T[] items, Func<T, string> label)
        where T : class =>
        wanted is not null
            ? Array.Find(items, item => label(item) == wanted)
                ?? throw Spelling.Unknown(noun, wanted, items.Select(label))
        : items is [var only] ? only
        : throw new InputException(
            $"choose with --{noun} from {string.Join(", ", items.Take(12).Select(label))}{(items.Length > 12 ? " and more" : "")}"
        );
}
