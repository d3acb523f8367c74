using System.Text.Json.Nodes;

namespace Metaheur.Runner;

/// <summary>The traces in IOHprofiler's layout, for IOHanalyzer: a folder for each optimiser. Failed runs have no trace, and are left out.</summary>
internal static class IohExport
{
    /// <summary>BBOB functions keep their numbers, and other problems count on from here.</summary>
    private const int FirstOwnId = 101;

    public static void Write(string folder, ResultStore store)
    {
        ExperimentPlan experiment = store.Plan;
        if (experiment.Problems.Count(problem => !problem.IsBbob) + FirstOwnId > short.MaxValue)
            throw new InputException(
                "IOHprofiler's ids fit 16 bits, and this experiment has too many problems; export it as csv or json"
            );
        int nextId = FirstOwnId;
        var functions = experiment.Problems.ToDictionary(
            problem => problem.Label,
            problem =>
                problem.IsBbob && Number(problem, "function") is var id
                    ? (Id: id, Name: BbobFunctions.NameOf(id))
                    : (Id: nextId++, Name: FileNames.Safe(problem.Label))
        );
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        foreach (
            IGrouping<string, Pairing> ofOptimizer in experiment.Pairings().GroupBy(pairing => pairing.Optimizer.Label)
        )
        {
            string name = FileNames.Safe(ofOptimizer.Key),
                own = Path.Combine(
                    folder,
                    Enumerable.Range(1, int.MaxValue).Select(k => k == 1 ? name : $"{name}-{k}").First(taken.Add)
                );
            foreach (var ofFunction in ofOptimizer.GroupBy(pairing => functions[pairing.Problem.Label]))
            {
                ScoredRun[] runs =
                [
                    .. ofFunction
                        .SelectMany(
                            pairing => store.Runs(pairing, experiment.Runs, withTraces: true),
                            (pairing, run) => new ScoredRun(pairing.Problem, run)
                        )
                        .Where(run => double.IsFinite(run.Score)),
                ];
                if (runs.Length > 0)
                    WriteFunction(own, ofOptimizer.Key, ofFunction.Key.Id, ofFunction.Key.Name, runs);
            }
        }
    }

    private static int Number(ProblemEntry problem, string key) =>
        int.Parse(problem.Settings[key], CultureInfo.InvariantCulture);

    private static void WriteFunction(string folder, string optimizer, int id, string name, ScoredRun[] runs)
    {
        JsonArray scenarios = [];
        foreach (IGrouping<int, ScoredRun> scenario in runs.GroupBy(run => Math.Max(run.Record.X.Length, 1)))
        {
            string path = $"data_f{id}_{name}/IOHprofiler_f{id}_DIM{scenario.Key}.dat";
            AtomicFile.WriteText(Path.Combine(folder, path), writer =>
                scenario.ToList().ForEach(run => WriteTrace(writer, run))
            );
            scenarios.Add(
                new JsonObject
                {
                    ["dimension"] = scenario.Key,
                    ["path"] = path,
                    ["runs"] = new JsonArray([.. scenario.Select(Describe)]),
                }
            );
        }

        AtomicFile.WriteText(
            Path.Combine(folder, $"IOHprofiler_f{id}_{name}.json"),
            new JsonObject
            {
                ["version"] = "0.3.23",
                ["suite"] = "metaheur",
                ["function_id"] = id,
                ["function_name"] = name,
                ["maximization"] = false,
                ["algorithm"] = new JsonObject { ["name"] = optimizer, ["info"] = "" },
                ["experiment_attributes"] = new JsonArray(),
                ["attributes"] = new JsonArray("evaluations", "raw_y"),
                ["scenarios"] = scenarios,
            }.ToJsonString()
        );
    }

    private static JsonObject Describe(ScoredRun run) =>
        new()
        {
            ["instance"] = run.Problem.IsBbob ? Number(run.Problem, "instance") : 1,
            ["evals"] = run.Record.Evaluations,
            ["best"] = new JsonObject
            {
                ["evals"] = run.Record.Trace[^1].Evaluations,
                ["y"] = run.Score,
                ["x"] = new JsonArray([.. run.Record.X.Select(value => (JsonNode)value)]),
            },
        };

    /// <summary>The format wants a row at the first evaluation, even from a run that had no usable value until later.</summary>
    private static void WriteTrace(TextWriter writer, ScoredRun run)
    {
        Improvement[] trace = run.Record.Trace;
        writer.WriteLine("evaluations raw_y");
        foreach (
            Improvement step in trace
                .Prepend(trace[0] with { Evaluations = 1 })
                .Append(trace[^1] with { Evaluations = run.Record.Evaluations })
                .DistinctBy(step => step.Evaluations)
        )
            writer.WriteLine($"{step.Evaluations} {Csv.Number(run.ScoreOf(step.Value))}");
    }
}
