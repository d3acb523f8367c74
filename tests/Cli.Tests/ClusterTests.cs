using Metaheur.Runner;

namespace Metaheur.Cli.Tests;

/// <summary>The command as a process of its own, in the conditions of a cluster's node.</summary>
public class ClusterTests : CommandTest
{
    /// <summary>Makes every lock fail, as a file system without them does.</summary>
    private const string NoLocks = """
        #define _GNU_SOURCE
        #include <dlfcn.h>
        #include <errno.h>
        #include <fcntl.h>
        #include <stdarg.h>
        int flock(int file, int operation) { errno = FAULT; return -1; }
        #define WITHOUT_LOCKS(name) int name(int file, int command, ...) { \
            va_list rest; va_start(rest, command); void *argument = va_arg(rest, void *); va_end(rest); \
            if (command == F_SETLK || command == F_GETLK) { errno = FAULT; return -1; } \
            return ((int (*)(int, int, ...))dlsym(RTLD_NEXT, #name))(file, command, argument); }
        WITHOUT_LOCKS(fcntl)
        WITHOUT_LOCKS(fcntl64)
        """;

    private static readonly string Tool = Programs.Built("src/Cli", "metaheur");

    public ClusterTests()
    {
        Repository.Require(OperatingSystem.IsLinux(), "Linux");
        Folder.Write("e.toml", "runs = 2\nevaluations = 50\nproblem = [{type = 'bbob'}]\noptimizer = [{type = 'de'}]");
    }

    [Theory]
    [InlineData("ENOSYS")]
    [InlineData("ENOLCK")]
    public void A_file_system_without_locks_will_do(string fault)
    {
        string library = Compile("no-locks.so", $"#define FAULT {fault}\n{NoLocks}");
        var (code, output) = RunIn(Tool, ("LD_PRELOAD", library));
        Assert.True(code == 0, output);
        Assert.Equal(3, Outcomes("out").Length);
    }

    [Fact]
    public void Without_the_bundled_sqlite_the_systems_stands_in_unless_it_is_too_old()
    {
        Directory.CreateDirectory(Folder["tool"]);
        foreach (string path in Directory.GetFiles(Path.GetDirectoryName(Tool)!))
            File.Copy(path, Folder[$"tool/{Path.GetFileName(path)}"]);
        var (code, output) = RunIn(Folder["tool/metaheur.dll"]);
        Assert.True(code == 0, output);

        const string Old = """
            const char *sqlite3_libversion(void) { return "3.26.0"; }
            int sqlite3_libversion_number(void) { return 3026000; }
            """;
        Compile("libsqlite3.so.0", Old);
        (code, output) = RunIn(Folder["tool/metaheur.dll"], ("LD_LIBRARY_PATH", Folder.Root));
        Assert.Equal(2, code);
        Assert.All(["glibc", "3.26.0", "LD_LIBRARY_PATH"], part => Assert.Contains(part, output));
    }

    [Fact]
    public void A_signal_that_kills_the_program_first_leaves_its_run_unfinished()
    {
        const string Script = """
            read x && echo 1 && read x
            (sleep 0.05; kill $PPID) >/dev/null 2>&1 </dev/null &
            kill $$
            """;
        Folder.Write("f.sh", Script);
        Folder.Write(
            "e.toml",
            """
            runs = 1
            problem = [{type = 'command', command = ['sh', 'f.sh'], lower = 0, upper = 1}]
            optimizer = [{type = 'random'}]
            """
        );
        var (code, output) = RunIn(Tool);
        Assert.True(code == (int)ExitCode.Interrupted, output);
        using Results results = Results.Open(Folder["out"]);
        Assert.Equal((0, 1), (results.FailedRuns, results.MissingRuns));
    }

    private (int Code, string Output) RunIn(string tool, params (string Name, string Value)[] environment) =>
        Programs.Run("dotnet", [tool, "run", "e.toml", "--out", "out", "--threads", "1"], Folder.Root, environment);

    private string Compile(string library, string source)
    {
        string[] arguments = ["-shared", "-fPIC", Folder.Write("library.c", source), "-o", Folder[library]];
        var (code, output) = Programs.Run(Programs.Find("gcc"), arguments);
        Assert.True(code == 0, output);
        return Folder[library];
    }
}
