using Spectre.Console;

namespace Metaheur.Cli;

/// <summary>Where a command talks to its user. Results go to <paramref name="Out"/>; progress and messages go to <paramref name="Error"/>.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, CancellationToken Interrupted)
{
    /// <summary>Whether results may have colour, and wrap to the window.</summary>
    public bool OutIsScreen { get; init; }

    /// <summary>Whether progress may be animated.</summary>
    public bool ErrorIsScreen { get; init; }

    public Func<Stream> Input { get; init; } = Console.OpenStandardInput;

    public static Terminal OfProcess(CancellationToken interrupted)
    {
        bool plain =
            !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
            || Environment.GetEnvironmentVariable("TERM") == "dumb";
        return new Terminal(Console.Out, Console.Error, interrupted)
        {
            OutIsScreen = !plain && !Console.IsOutputRedirected,
            ErrorIsScreen = !plain && !Console.IsErrorRedirected,
        };
    }

    /// <summary>Text from files may hold control characters, which a terminal would obey.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? '?' : letter));

    /// <summary>Reads a file, or standard input for "-", and says what was read.</summary>
    public PointFile ReadPoints(string path, ReadOptions options)
    {
        // A pipe may never end, so it is waited for in a way that Ctrl-C can break.
        PointFile read =
            path != "-"
                ? PointFile.Read(path, options)
                : Task.Run(() => PointFile.ReadStream(Input(), "standard input", options))
                    .WaitAsync(Interrupted)
                    .GetAwaiter()
                    .GetResult();
        Say($"Read {read.Description}.");
        return read;
    }

    public void Print(string result) => Out.WriteLine(Printable(result));

    public void Say(string message) => Error.WriteLine(Printable(message));

    /// <summary>The first <paramref name="textColumns"/> are aligned left, and the rest, being numbers, right.</summary>
    public void Table(string title, string[] headings, IEnumerable<string[]> rows, int textColumns = 1)
    {
        Table table = new Table().Border(TableBorder.None);
        foreach (var (index, heading) in headings.Index())
            table.AddColumn(
                new TableColumn(new Text(heading, new Style(decoration: Decoration.Dim)))
                {
                    Alignment = index < textColumns ? Justify.Left : Justify.Right,
                }.PadRight(2)
            );
        foreach (string[] row in rows)
            table.AddRow(row.Select(cell => new Text(Printable(cell))));
        IAnsiConsole console = ConsoleOn(Out, OutIsScreen);
        console.Write(new Text(Printable(title) + "\n", new Style(decoration: Decoration.Bold)));
        console.Write(table);
        Out.WriteLine();
    }

    /// <summary>Does some work under a progress bar with the time left. The work reports what is done, of what total, and a remark.</summary>
    public T WithProgress<T>(string title, Func<Action<double, double, string>, T> work) =>
        ErrorIsScreen ? Animated(title, work) : work((_, _, _) => { });

    private static IAnsiConsole ConsoleOn(TextWriter writer, bool isScreen)
    {
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(writer),
                Ansi = isScreen ? AnsiSupport.Detect : AnsiSupport.No,
                ColorSystem = isScreen ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
                Interactive = isScreen ? InteractionSupport.Yes : InteractionSupport.No,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        if (!isScreen)
            console.Profile.Width = 1000;
        return console;
    }

    private T Animated<T>(string title, Func<Action<double, double, string>, T> work) =>
        ConsoleOn(Error, isScreen: true)
            .Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new ElapsedTimeColumn(),
                new RemainingTimeColumn()
            )
            .Start(context =>
            {
                ProgressTask bar = context.AddTask(Markup.Escape(Printable(title))).IsIndeterminate();
                return work(
                    (done, total, remark) =>
                        (bar.IsIndeterminate, bar.MaxValue, bar.Value, bar.Description) = (
                            total == 0,
                            Math.Max(total, 1),
                            done,
                            Markup.Escape(Printable($"{title}: {remark}"))
                        )
                );
            });
}
