namespace Metaheur.Runner;

[Named("command", "An objective in any language: a program that reads a line of numbers and answers with a line")]
internal sealed record CommandSource : ProblemSource
{
    /// <summary>In bytes. A larger file is taken for data or a binary, and is not read to be hashed.</summary>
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

    /// <summary>Where the command starts, and what its paths are relative to.</summary>
    public string Folder { get; init; } = "";

    /// <summary>
    /// A hash of each file that the command names, so that results of an edited script are not taken for the present
    /// ones.
    /// </summary>
    public string[] ScriptHashes()
    {
        IEnumerable<string> paths = (Command ?? []).Select(argument => Path.Combine(Folder, argument));
        return [.. paths.Where(CouldBeScript).Select(path => StableHash.OfBytes(File.ReadAllBytes(path)))];
    }

    public override Problem Create()
    {
        if (Command is null or [] or ["", ..] || Lower is null || Upper is null)
        {
            throw new InputException(
                "a command problem needs command = [\"PROGRAM\", \"ARGUMENT\", ...], lower and upper"
            );
        }

        string[] command = [FindProgram(Command[0]), .. Command[1..]];
        ChildProcess StartChild() => new(command, Folder, TimeSpan.FromSeconds(Timeout));

        int dimension = Dimension ?? Math.Max(Lower.Length, Upper.Length);
        var bounds = new Bounds(ForEachVariable(Lower, "lower", dimension), ForEachVariable(Upper, "upper", dimension));
        return new CommandProblem(bounds, Constraints, StartChild)
        {
            Start = Start,
            Integers = [.. (Integers ?? []).Select(number => number - 1)],
            KnownOptimum = Optimum,
            IsCostly = true,
        };
    }

    private static bool CouldBeScript(string path) =>
        File.Exists(path) && new FileInfo(path).Length is > 0 and < LargestScript;

    private static IEnumerable<double> ForEachVariable(double[] given, string key, int dimension)
    {
        if (given.Length == 1)
            return Enumerable.Repeat(given[0], dimension);
        if (given.Length == dimension)
            return given;
        throw new InputException(
            $"{key} has {given.Length} values; give one, or one for each of the {dimension} variables"
        );
    }

    private static string[] FoldersOnPath()
    {
        string path = Environment.GetEnvironmentVariable("PATH") ?? "";
        return path.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>The program's full path: beside the experiment if its name has a folder, else on the PATH.</summary>
    private string FindProgram(string name)
    {
        bool hasFolder = name != Path.GetFileName(name);
        string[] folders = hasFolder ? [Folder] : FoldersOnPath();
        string[] files = OperatingSystem.IsWindows() ? [name + ".exe", name] : [name];
        IEnumerable<string> candidates = from folder in folders from file in files select Path.Combine(folder, file);
        string? found = candidates.FirstOrDefault(File.Exists);
        if (found is null)
        {
            throw new InputException(
                $"there is no program '{name}'; give each argument as its own item of the list, "
                    + "and write ./NAME for a program beside the experiment"
            );
        }

        return Path.GetFullPath(found);
    }
}
