namespace Metaheur.Runner;

/// <summary>What made the runs of a store's plan.</summary>
internal sealed class Provenance
{
    /// <summary>A cluster may have more kinds of node than a sentence can hold.</summary>
    private const int MostListedMachines = 5;

    private readonly List<(Maker Maker, long Runs)> makers;

    private Provenance(List<(Maker Maker, long Runs)> makers) => this.makers = makers;

    /// <summary>A sentence that names the builds and the machines.</summary>
    public string Text
    {
        get
        {
            if (makers.Count == 0)
                return "No run has been made.";
            string[] machines = [.. makers.Select(each => each.Maker.Machine).Distinct()];
            string more = machines.Length > MostListedMachines ? "; and others" : "";
            return $"Made by {Builds(makers)}, on {string.Join("; ", machines.Take(MostListedMachines))}{more}.";
        }
    }

    /// <summary>A warning if the runs come from two builds of Metaheur, or of one library; otherwise null.</summary>
    public string? Mixture =>
        IsMixed
            ? $"These results mix builds: {Builds(makers)}. Run the experiment with --redo-old to have them from one."
            : null;

    private bool IsMixed
    {
        get
        {
            string[] libraries = [.. makers.SelectMany(each => each.Maker.Libraries).Distinct()];
            bool hasLibraryTwice = libraries.DistinctBy(PluginLibraries.NameIn).Count() < libraries.Length;
            return hasLibraryTwice || makers.DistinctBy(each => each.Maker.Build).Count() > 1;
        }
    }

    public static Provenance Of(ResultStore store)
    {
        ExperimentPlan plan = store.Plan;
        IEnumerable<Maker> ofEachRun = plan.Pairings().SelectMany(pairing => store.Makers(pairing, plan.Runs));
        return new Provenance([.. ofEachRun.CountBy(maker => maker).Select(pair => (pair.Key, (long)pair.Value))]);
    }

    /// <summary>Names the builds, and if there are several, how many runs each made.</summary>
    public static string Builds(IEnumerable<(Maker Maker, long Runs)> makers)
    {
        IGrouping<string, long>[] builds = [.. makers.GroupBy(each => each.Maker.ToString(), each => each.Runs)];
        if (builds is [var only])
            return only.Key;
        return string.Join(", ", builds.Select(build => $"{build.Key} for {RunCount(build.Sum())}"));
    }

    public static string RunCount(long runs) => runs == 1 ? "1 run" : $"{runs} runs";
}
