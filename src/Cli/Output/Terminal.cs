using Spectre.Console;

namespace Metaheur.Cli;

/// <summary>
/// Where a command talks to its user. Results go to <paramref name="Out"/>; progress and messages go to
/// <paramref name="Error"/>.
/// </summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, CancellationToken Interrupted)
{
    /// <summary>So wide that tables in a file or a pipe do not wrap.</summary>
    private const int UnwrappedWidth = 1000;

    /// <summary>The spaces between the columns of a table.</summary>
    private const int ColumnGap = 2;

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
        if (OperatingSystem.IsWindows())
            WriteAsOnOtherSystems();
        return new Terminal(Console.Out, Console.Error, interrupted)
        {
            OutIsScreen = !plain && !Console.IsOutputRedirected,
            ErrorIsScreen = !plain && !Console.IsErrorRedirected,
        };
    }

    /// <summary>Text from files may hold control characters, which a terminal would obey.</summary>
    public static string Printable(string text)
    {
        string lines = text.Replace("\r\n", "\n", StringComparison.Ordinal);
        return string.Concat(lines.Select(letter => char.IsControl(letter) && letter != '\n' ? '?' : letter));
    }

    /// <summary>Reads a file, or standard input for "-", and says what was read.</summary>
    public PointFile ReadPoints(string path, ReadOptions options)
    {
        PointFile read = path == "-" ? ReadStandardInput(options) : PointFile.Read(path, options);
        Say($"Read {read.Description}.");
        return read;
    }

    public void Print(string result) => Out.WriteLine(Printable(result));

    public void Say(string message) => Error.WriteLine(Printable(message));

    /// <summary>
    /// The first <paramref name="textColumns"/> are aligned left, and the rest, being numbers, right.
    /// </summary>
    public void Table(string title, string[] headings, IEnumerable<string[]> rows, int textColumns = 1)
    {
        Table table = new Table().Border(TableBorder.None);
        foreach (var (index, heading) in headings.Index())
        {
            var column = new TableColumn(new Text(heading, new Style(decoration: Decoration.Dim)))
            {
                Alignment = index < textColumns ? Justify.Left : Justify.Right,
            };
            table.AddColumn(column.PadRight(ColumnGap));
        }
        foreach (string[] row in rows)
            table.AddRow(row.Select(cell => new Text(Printable(cell))));
        IAnsiConsole console = ConsoleOn(Out, OutIsScreen);
        console.Write(new Text(Printable(title) + "\n", new Style(decoration: Decoration.Bold)));
        console.Write(table);
        Out.WriteLine();
    }

    /// <summary>
    /// Does some work under a progress bar with the time left. The work reports what is done, of what total, and a
    /// remark.
    /// </summary>
    public T WithProgress<T>(string title, Func<Action<double, double, string>, T> work) =>
        ErrorIsScreen ? Animated(title, work) : work((_, _, _) => { });

    /// <summary>Windows would turn μ into ? by its code page, and end a file's lines with CRLF.</summary>
    private static void WriteAsOnOtherSystems()
    {
        static StreamWriter Utf8(Stream stream) => new(stream) { AutoFlush = true, NewLine = "\n" };

        // A console is written in UTF-16, which leaves alone the code page that it shares with the shell.
        if (!Console.IsOutputRedirected || !Console.IsErrorRedirected)
            Console.OutputEncoding = Encoding.Unicode;
        if (Console.IsOutputRedirected)
            Console.SetOut(Utf8(Console.OpenStandardOutput()));
        if (Console.IsErrorRedirected)
            Console.SetError(Utf8(Console.OpenStandardError()));
    }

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
            console.Profile.Width = UnwrappedWidth;
        return console;
    }

    /// <summary>A pipe may never end, so it is waited for in a way that Ctrl-C can break.</summary>
    private PointFile ReadStandardInput(ReadOptions options)
    {
        Task<PointFile> reading = Task.Run(() => PointFile.ReadStream(Input(), "standard input", options));
        return reading.WaitAsync(Interrupted).GetAwaiter().GetResult();
    }

    private T Animated<T>(string title, Func<Action<double, double, string>, T> work)
    {
        Progress display = ConsoleOn(Error, isScreen: true).Progress().AutoClear(true);
        display.Columns(
            new TaskDescriptionColumn(),
            new ProgressBarColumn(),
            new ElapsedTimeColumn(),
            new RemainingTimeColumn()
        );
        return display.Start(context =>
        {
            ProgressTask bar = context.AddTask(Markup.Escape(Printable(title))).IsIndeterminate();
            void Show(double done, double total, string remark)
            {
                bar.IsIndeterminate = total == 0;
                bar.MaxValue = Math.Max(total, 1);
                bar.Value = done;
                bar.Description = Markup.Escape(Printable($"{title}: {remark}"));
            }

            return work(Show);
        });
    }
}
