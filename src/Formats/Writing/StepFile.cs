namespace Metaheur.Formats;

/// <summary>
/// The syntax of ISO 10303-21: a header, and then numbered instances of entities, which refer to each other as #12.
/// </summary>
internal sealed class StepFile(TextWriter writer)
{
    public const string True = ".T.";
    public const string False = ".F.";
    public const string Unknown = ".U.";

    /// <summary>An empty string, for the many names and descriptions that must be there and mean nothing.</summary>
    public const string Blank = "''";

    /// <summary>In place of an optional attribute.</summary>
    public const string Omitted = "$";

    /// <summary>In place of an attribute that the schema derives from others.</summary>
    public const string Derived = "*";

    /// <summary>Means nothing to a reader, and keeps lines short.</summary>
    public const string LineBreak = "\n  ";

    private const int ItemsPerLine = 6;

    /// <summary>In characters. A longer string is cut short.</summary>
    private const int LongestString = 120;

    /// <summary>Fixed, so that the same shape always gives the same bytes.</summary>
    private const string Timestamp = "'2000-01-01T00:00:00'";

    private int instances;

    /// <summary>A string. Quotes and backslashes are doubled, and all but printable ASCII is in hexadecimal.</summary>
    public static string Quoted(string text)
    {
        IEnumerable<string> escaped = text.EnumerateRunes().Take(LongestString).Select(Escaped);
        return $"'{string.Concat(escaped)}'";
    }

    public static string List(params IEnumerable<string> items)
    {
        IEnumerable<string> lines = items.Chunk(ItemsPerLine).Select(line => string.Join(',', line));
        return $"({string.Join("," + LineBreak, lines)})";
    }

    /// <summary>An entity's name with its attributes.</summary>
    public static string Record(string entity, params string[] attributes) =>
        $"{entity}({string.Join(',', attributes)})";

    /// <summary>Writes the header, and opens the section of data.</summary>
    public void Begin(string name, string schema)
    {
        const string ImplementationLevel = "'2;1'";
        const string Program = "'Metaheur'";
        string fileName = Record(
            "FILE_NAME",
            Quoted(name),
            Timestamp,
            List(Blank), // author
            List(Blank), // organization
            Program, // preprocessor_version
            Program, // originating_system
            Blank // authorization
        );

        WriteStatement("ISO-10303-21");
        WriteStatement("HEADER");
        WriteStatement(Record("FILE_DESCRIPTION", List("'A fitted NURBS'"), ImplementationLevel));
        WriteStatement(fileName);
        WriteStatement(Record("FILE_SCHEMA", List(Quoted(schema))));
        WriteStatement("ENDSEC");
        WriteStatement("DATA");
    }

    /// <summary>Writes an instance of one entity, and returns the reference to it.</summary>
    public string Add(string entity, params string[] attributes) => AddInstance(Record(entity, attributes));

    /// <summary>Writes an instance of several entities at once, and returns the reference to it.</summary>
    /// <param name="lines">The records on each line. From first to last they must be in alphabetical order.</param>
    public string AddComplex(params string[][] lines)
    {
        string records = string.Join(LineBreak, lines.Select(line => string.Join(' ', line)));
        return AddInstance($"({records})");
    }

    public void End()
    {
        WriteStatement("ENDSEC");
        WriteStatement("END-ISO-10303-21");
    }

    private static string Escaped(Rune rune) =>
        rune.Value switch
        {
            '\'' or '\\' => $"{rune}{rune}",
            >= ' ' and <= '~' => $"{rune}",
            <= 0xFFFF => $@"\X2\{rune.Value:X4}\X0\",
            _ => $@"\X4\{rune.Value:X8}\X0\",
        };

    private string AddInstance(string instance)
    {
        instances++;
        string reference = $"#{instances}";
        WriteStatement($"{reference}={instance}");
        return reference;
    }

    private void WriteStatement(string statement) => writer.WriteLine($"{statement};");
}
