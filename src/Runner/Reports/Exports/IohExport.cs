using System.Text.Json.Nodes;

namespace Metaheur.Runner;

/// <summary>
/// The traces in IOHprofiler's layout, for IOHanalyzer: a folder for each optimiser. Failed runs have no trace, and are
/// left out.
/// </summary>
internal static class IohExport
{
    /// <summary>BBOB functions keep their numbers, and other problems count on from here.</summary>
    private const int FirstOwnId = 101;

    /// <summary>The version of IOHprofiler that the files claim.</summary>
    private const string FormatVersion = "0.3.23";

    public static void Write(string folder, ResultStore store)
    {
        ExperimentPlan experiment = store.Plan;
        Dictionary<string, Function> functions = FunctionsByLabel(experiment);
        HashSet<string> takenNames = new(StringComparer.OrdinalIgnoreCase);
        foreach (var ofOptimizer in experiment.Pairings().GroupBy(pairing => pairing.Optimizer.Label))
        {
            string ownFolder = Path.Combine(folder, TakeName(ofOptimizer.Key, takenNames));
            foreach (var ofFunction in ofOptimizer.GroupBy(pairing => functions[pairing.Problem.Label]))
            {
                ScoredRun[] runs = [.. ofFunction.SelectMany(pairing => UsableRuns(store, pairing, experiment.Runs))];
                if (runs.Length > 0)
                    WriteFunction(ownFolder, ofOptimizer.Key, ofFunction.Key, runs);
            }
        }
    }

    private static Dictionary<string, Function> FunctionsByLabel(ExperimentPlan experiment)
    {
        if (experiment.Problems.Count(problem => !problem.IsBbob) + FirstOwnId > short.MaxValue)
        {
            throw new InputException(
                "IOHprofiler's ids fit 16 bits, and this experiment has too many problems; export it as csv or json"
            );
        }

        Dictionary<string, Function> functions = [];
        int nextId = FirstOwnId;
        foreach (ProblemEntry problem in experiment.Problems)
        {
            if (problem.IsBbob)
            {
                int id = WholeSetting(problem, "function");
                functions.Add(problem.Label, new Function(id, BbobFunctions.NameOf(id)));
            }
            else
            {
                functions.Add(problem.Label, new Function(nextId, FileNames.Safe(problem.Label)));
                nextId++;
            }
        }
        return functions;
    }

    /// <summary>A folder's name for a label, numbered from 2 if another label has taken it.</summary>
    private static string TakeName(string label, HashSet<string> taken)
    {
        string stem = FileNames.Safe(label);
        string name = stem;
        int number = 1;
        while (taken.Contains(name))
        {
            number++;
            name = $"{stem}-{number}";
        }
        taken.Add(name);
        return name;
    }

    private static IEnumerable<ScoredRun> UsableRuns(ResultStore store, Pairing pairing, int runCount) =>
        store
            .Runs(pairing, runCount, withTraces: true)
            .Select(run => new ScoredRun(pairing.Problem, run))
            .Where(run => double.IsFinite(run.Score));

    private static int WholeSetting(ProblemEntry problem, string key) =>
        int.Parse(problem.Settings[key], CultureInfo.InvariantCulture);

    /// <summary>A file of traces for each dimension, which the format calls a scenario, and an index of them.</summary>
    private static void WriteFunction(string folder, string optimizer, Function function, ScoredRun[] runs)
    {
        var (id, name) = function;
        JsonArray scenarios = [];
        foreach (IGrouping<int, ScoredRun> scenario in runs.GroupBy(run => Math.Max(run.Record.X.Length, 1)))
        {
            string path = $"data_f{id}_{name}/IOHprofiler_f{id}_DIM{scenario.Key}.dat";
            AtomicFile.WriteText(Path.Combine(folder, path), writer =>
            {
                foreach (ScoredRun run in scenario)
                    WriteTrace(writer, run);
            });
            scenarios.Add(
                new JsonObject
                {
                    ["dimension"] = scenario.Key,
                    ["path"] = path,
                    ["runs"] = new JsonArray([.. scenario.Select(Describe)]),
                }
            );
        }

        var index = new JsonObject
        {
            ["version"] = FormatVersion,
            ["suite"] = "metaheur",
            ["function_id"] = id,
            ["function_name"] = name,
            ["maximization"] = false,
            ["algorithm"] = new JsonObject { ["name"] = optimizer, ["info"] = "" },
            ["experiment_attributes"] = new JsonArray(),
            ["attributes"] = new JsonArray("evaluations", "raw_y"),
            ["scenarios"] = scenarios,
        };
        AtomicFile.WriteText(Path.Combine(folder, $"IOHprofiler_f{id}_{name}.json"), index.ToJsonString());
    }

    private static JsonObject Describe(ScoredRun run) =>
        new()
        {
            ["instance"] = run.Problem.IsBbob ? WholeSetting(run.Problem, "instance") : 1,
            ["evals"] = run.Record.Evaluations,
            ["best"] = new JsonObject
            {
                ["evals"] = run.Record.Trace[^1].Evaluations,
                ["y"] = run.Score,
                ["x"] = new JsonArray([.. run.Record.X.Select(value => (JsonNode)value)]),
            },
        };

    /// <summary>
    /// The format wants a row at the first evaluation, even from a run that had no usable value until later.
    /// </summary>
    private static void WriteTrace(TextWriter writer, ScoredRun run)
    {
        Improvement[] trace = run.Record.Trace;
        Improvement first = trace[0] with { Evaluations = 1 };
        Improvement last = trace[^1] with { Evaluations = run.Record.Evaluations };
        Improvement[] steps = [first, .. trace, last];
        writer.WriteLine("evaluations raw_y");
        foreach (Improvement step in steps.DistinctBy(step => step.Evaluations))
            writer.WriteLine($"{step.Evaluations} {Csv.Number(run.ScoreOf(step.Value))}");
    }

    private sealed record Function(int Id, string Name);
}
