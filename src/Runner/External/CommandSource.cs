namespace Metaheur.Runner;

[Named("command", "An objective in any language: a program that reads a line of numbers and answers with a line")]
internal sealed record CommandSource : ProblemSource
{
    private const long LargestScript = 64 << 20;

    [Setting(
        "The program and its arguments, as a list; no shell is involved. It starts in the experiment file's folder"
    )]
    public string[]? Command { get; init; }

    [Setting("Number of variables; by default the length of lower or upper", Min = 1, Max = 1_000_000)]
    public int? Dimension { get; init; }

    [Setting("One lower bound for all variables, or a list")]
    public double[]? Lower { get; init; }

    [Setting("One upper bound for all variables, or a list")]
    public double[]? Upper { get; init; }

    [Setting("Where local methods begin")]
    public double[]? Start { get; init; }

    [Setting("The variables that are whole numbers, counting from 1")]
    public int[]? Integers { get; init; }

    [Setting(
        "How many values g follow the objective in an answer; a point is feasible if every g <= 0",
        Min = 0,
        Max = 100_000
    )]
    public int Constraints { get; init; }

    [Setting("The least possible value, if known")]
    public double? Optimum { get; init; }

    [Setting("Seconds to wait for each answer", Min = 0.001, Max = 2_000_000)]
    public double Timeout { get; init; } = 60;

    public string Folder { get; init; } = "";

    /// <summary>A hash of each file that the command names, so that results of an edited script are not taken for the present ones.</summary>
    public string[] ScriptHashes() =>
        [
            .. (Command ?? [])
                .Select(argument => Path.Combine(Folder, argument))
                .Where(path => File.Exists(path) && new FileInfo(path).Length is > 0 and < LargestScript)
                .Select(path => StableHash.OfBytes(File.ReadAllBytes(path))),
        ];

    public override Problem Create()
    {
        if (Command is null or [] or ["", ..] || Lower is null || Upper is null)
            throw new InputException(
                "a command problem needs command = [\"PROGRAM\", \"ARGUMENT\", ...], lower and upper"
            );
        int dimension = Dimension ?? Math.Max(Lower.Length, Upper.Length);
        IEnumerable<double> Each(double[] given, string key) =>
            given.Length == 1 ? Enumerable.Repeat(given[0], dimension)
            : given.Length == dimension ? given
            : throw new InputException(
                $"{key} has {given.Length} values; give one, or one for each of the {dimension} variables"
            );
        string[] command = [Program(Command[0]), .. Command[1..]];
        return new CommandProblem(new Bounds(Each(Lower, "lower"), Each(Upper, "upper")), Constraints, () =>
            new ChildProcess(command, Folder, TimeSpan.FromSeconds(Timeout))
        )
        {
            Start = Start,
            Integers = [.. (Integers ?? []).Select(number => number - 1)],
            KnownOptimum = Optimum,
            IsCostly = true,
        };
    }

    /// <summary>The program's full path: beside the experiment if its name has a folder in it, else on the PATH.</summary>
    private string Program(string name)
    {
        string[] folders =
            name == Path.GetFileName(name)
                ? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
                    Path.PathSeparator,
                    StringSplitOptions.RemoveEmptyEntries
                )
                : [Folder];
        string[] names = OperatingSystem.IsWindows() ? [name + ".exe", name] : [name];
        return
            folders.SelectMany(folder => names.Select(file => Path.Combine(folder, file))).FirstOrDefault(File.Exists)
                is { } found
            ? Path.GetFullPath(found)
            : throw new InputException(
                $"there is no program '{name}'; give each argument as its own item of the list, and write ./NAME for a program beside the experiment"
            );
    }
}
