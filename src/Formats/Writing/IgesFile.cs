namespace Metaheur.Formats;

/// <summary>What the Global section says of a model. Points nearer than the resolution count as one.</summary>
internal sealed record IgesModel(string Name, LengthUnit Unit, double Resolution, double LargestCoordinate);

/// <summary>
/// The fixed format of IGES 5.3, for a file of one entity. Its five sections are Start, Global, Directory Entry,
/// Parameter Data and Terminate. Each line has 80 columns: 72 of data, the section's letter, and a sequence number.
/// </summary>
internal static class IgesFile
{
    private const int DataColumns = 72;
    private const int SequenceColumns = 7;
    private const int FieldColumns = 8;

    /// <summary>The last field of a line of parameters points back to the entity's directory entry.</summary>
    private const int ParameterColumns = DataColumns - FieldColumns;

    /// <summary>The only entity begins on the first line of both its sections.</summary>
    private const int FirstLine = 1;

    private const string ParameterDelimiter = ",";
    private const string RecordDelimiter = ";";

    /// <summary>Fixed, so that the same shape always gives the same bytes.</summary>
    private const string Timestamp = "20000101.000000";

    /// <summary>The entity's parameters are its integers, and then its reals.</summary>
    public static void Write(TextWriter writer, IgesModel model, int entityType, int[] integers, double[] reals)
    {
        string[] parameters = [$"{entityType}", .. integers.Select(value => $"{value}"), .. reals.Select(CadText.Real)];
        List<string> parameterLines = Wrap(parameters, ParameterColumns);
        (char Letter, List<string> Lines)[] sections =
        [
            ('S', ["A fitted NURBS"]),
            ('G', Wrap(GlobalParameters(model), DataColumns)),
            ('D', DirectoryEntry(entityType, parameterLines.Count)),
            ('P', parameterLines.ConvertAll(line => line.PadRight(ParameterColumns) + Fields(FirstLine))),
        ];
        foreach (var (letter, lines) in sections)
            WriteSection(writer, letter, lines);

        // The Terminate section repeats the last sequence number of each of the others.
        IEnumerable<string> lengths = sections.Select(section => SequenceNumber(section.Letter, section.Lines.Count));
        WriteSection(writer, 'T', [string.Concat(lengths)]);
    }

    private static string[] GlobalParameters(IgesModel model)
    {
        var (unitFlag, unitName) = model.Unit switch
        {
            LengthUnit.Inch => ("1", "INCH"),
            LengthUnit.Metre => ("6", "M"),
            _ => ("2", "MM"),
        };
        return
        [
            Hollerith(ParameterDelimiter), // 1
            Hollerith(RecordDelimiter), // 2
            Hollerith(model.Name), // 3: the product, as the sender names it
            Hollerith(model.Name), // 4: file name
            Hollerith("Metaheur"), // 5: native system
            Hollerith("Metaheur"), // 6: preprocessor version
            "32", // 7: bits in an integer
            "38", // 8: largest power of ten in single precision
            "6", // 9: significant digits in single precision
            "308", // 10: largest power of ten in double precision
            "15", // 11: significant digits in double precision
            Hollerith(model.Name), // 12: the product, as the receiver names it
            "1.", // 13: model space scale
            unitFlag, // 14
            Hollerith(unitName), // 15
            "1", // 16: number of line weights
            "1.", // 17: width of the heaviest line
            Hollerith(Timestamp), // 18: when the file was made
            CadText.Real(model.Resolution), // 19
            CadText.Real(model.LargestCoordinate), // 20
            "", // 21: author
            "", // 22: organisation
            "11", // 23: version flag, for 5.3
            "0", // 24: drafting standard: none
            Hollerith(Timestamp), // 25: when the model was made
        ];
    }

    /// <summary>Fields 10 and 20 are the lines' sequence numbers.</summary>
    private static List<string> DirectoryEntry(int entityType, int parameterLineCount) =>
        [
            Fields(
                entityType, // 1
                FirstLine, // 2: where its parameters begin
                0, // 3: structure
                0, // 4: line font pattern
                0, // 5: level
                0, // 6: view
                0, // 7: transformation matrix
                0, // 8: label display associativity
                "00000000" // 9: status: visible, independent, geometry, top-down hierarchy
            ),
            Fields(
                entityType, // 11
                0, // 12: line weight
                0, // 13: colour
                parameterLineCount, // 14
                0, // 15: form: the shape follows from the parameters
                "", // 16: reserved
                "", // 17: reserved
                "", // 18: label
                0 // 19: subscript of the label
            ),
        ];

    /// <summary>A string, which is its length, an H, and its characters.</summary>
    private static string Hollerith(string text) => $"{text.Length}H{text}";

    private static string Fields(params object[] values) =>
        string.Concat(values.Select(value => $"{value}".PadLeft(FieldColumns)));

    private static string SequenceNumber(char section, int line) => section + $"{line}".PadLeft(SequenceColumns);

    /// <summary>The values with commas between and a semicolon after, on lines that split none of them.</summary>
    private static List<string> Wrap(string[] values, int columns)
    {
        List<string> lines = [""];
        for (int i = 0; i < values.Length; i++)
        {
            bool isLast = i == values.Length - 1;
            string delimited = values[i] + (isLast ? RecordDelimiter : ParameterDelimiter);
            if (lines[^1].Length + delimited.Length > columns)
                lines.Add("");
            lines[^1] += delimited;
        }

        return lines;
    }

    private static void WriteSection(TextWriter writer, char letter, List<string> lines)
    {
        for (int i = 0; i < lines.Count; i++)
            writer.WriteLine(lines[i].PadRight(DataColumns) + SequenceNumber(letter, i + 1));
    }
}
