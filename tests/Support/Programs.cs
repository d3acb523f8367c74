using System.Diagnostics;

namespace Metaheur.Testing;

/// <summary>Programs outside the test process.</summary>
internal static class Programs
{
    /// <summary>The path of a program on the PATH. The test is skipped if there is none.</summary>
    public static string Find(string name)
    {
        string? found = All(name).FirstOrDefault();
        Repository.Require(found is not null, name);
        return found!;
    }

    /// <summary>A Python that has a module.</summary>
    public static string Python(string module = "sys")
    {
        string? found = All("python3").FirstOrDefault(python => Run(python, ["-c", $"import {module}"]).Code == 0);
        Repository.Require(found is not null, $"python3 with {module}");
        return found!;
    }

    /// <summary>Runs to the end, and returns the exit code and all that was written.</summary>
    public static (int Code, string Output) Run(
        string program,
        string[] arguments,
        string? folder = null,
        params (string Name, string Value)[] environment
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd() + errors.Result;
        process.WaitForExit();
        return (process.ExitCode, output);
    }

    /// <summary>
    /// Runs another test with an instruction set off. The runtime reads the switch as it starts, so that takes a
    /// process of its own.
    /// </summary>
    public static void PassesWithout(string instructionSet, string test)
    {
        string[] arguments = [typeof(Programs).Assembly.Location, "-method", $"*.{test}"];
        var (code, output) = Run("dotnet", arguments, null, ($"DOTNET_Enable{instructionSet}", "0"));
        Assert.True(code == 0, output);
        Assert.Contains("Total: 1, Errors: 0, Failed: 0, Skipped: 0", output, StringComparison.Ordinal);
    }

    /// <summary>A project's assembly, built in the same configuration as the tests.</summary>
    public static string Built(string project, string name) =>
        Path.Combine(
            Repository.File(project),
            "bin",
            new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name,
            "net10.0",
            name + ".dll"
        );

    private static IEnumerable<string> All(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .Where(File.Exists);
}
