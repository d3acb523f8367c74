namespace Metaheur.Formats;

/// <summary>
/// The Point Cloud Library's format, in text, binary or compressed. It marks a missed return with NaN, so such points
/// are left out and counted. A field may hold several values, of which only the first is read.
/// </summary>
internal sealed class Pcd
{
    /// <summary>Values in one point. The limit keeps a damaged header from asking for a huge record.</summary>
    private const int MostValues = 100_000;

    private readonly Stream stream;
    private readonly CloudHeader header;
    private readonly Field[] fields;
    private readonly long pointCount;
    private readonly PointCollector collector;
    private readonly int[] neededFields;

    /// <summary>The point being read, with a place for each field. Only the needed ones are filled.</summary>
    private readonly double[] row;

    private Pcd(Stream stream, Encoding encoding, ReadOptions options)
    {
        this.stream = stream;
        header = new CloudHeader(stream, encoding, "DATA");
        fields = ParseFields();
        pointCount = ParsePointCount();

        ColumnChoice choice = ColumnChoice.ForCloud([.. fields.Select(field => field.Name)], options);
        collector = new PointCollector(choice);
        neededFields = choice.Needed;
        row = new double[fields.Length];
    }

    private int ValuesPerPoint => fields.Sum(each => each.Count);

    private int BytesPerPoint => fields.Sum(each => each.Bytes);

    public static PointFile Read(Stream stream, Encoding encoding, ReadOptions options) =>
        new Pcd(stream, encoding, options).ReadBody();

    /// <summary>A size that is too large for an int must stay invalid, and not wrap round.</summary>
    private static Scalar ParseType(string kind, string size) =>
        new(kind[0], int.CreateSaturating(CloudHeader.ParseCount(size, "SIZE")));

    private string[]? WordsAfter(string keyword)
    {
        string[]? line = header.Lines.Find(words => words.Length > 1 && words[0] == keyword);
        return line?[1..];
    }

    private string[] Required(string keyword) =>
        WordsAfter(keyword) ?? throw new InputException($"the header lacks {keyword}");

    private long RequiredCount(string keyword) => CloudHeader.ParseCount(Required(keyword)[0], keyword);

    private Field[] ParseFields()
    {
        string[] names = Required("FIELDS");
        string[] sizes = Required("SIZE");
        string[] kinds = Required("TYPE");
        string[] countWords = WordsAfter("COUNT") ?? [.. Enumerable.Repeat("1", names.Length)];
        long[] counts = Array.ConvertAll(countWords, word => CloudHeader.ParseCount(word, "COUNT"));
        Scalar[] types = [.. kinds.Zip(sizes, ParseType)];

        bool areTypesValid = types.Length == names.Length && types.All(type => type.IsValid);
        bool areCountsValid =
            counts.Length == names.Length && counts.Min() >= 1 && counts.Sum(count => (double)count) <= MostValues;
        if (!areTypesValid || !areCountsValid)
            throw new InputException("the header's FIELDS, SIZE, TYPE and COUNT do not agree");

        var parsed = new Field[names.Length];
        int firstValue = 0;
        int firstByte = 0;
        for (int i = 0; i < parsed.Length; i++)
        {
            parsed[i] = new Field(names[i], types[i], (int)counts[i], firstValue, firstByte);
            firstValue += parsed[i].Count;
            firstByte += parsed[i].Bytes;
        }

        return parsed;
    }

    private long ParsePointCount()
    {
        if (WordsAfter("POINTS") is not null)
            return RequiredCount("POINTS");

        // As doubles, so that a huge product saturates and does not wrap round.
        double width = RequiredCount("WIDTH");
        double height = RequiredCount("HEIGHT");
        return (long)(width * height);
    }

    private PointFile ReadBody()
    {
        switch (Required("DATA")[0])
        {
            case "ascii":
                ReadText();
                break;
            case "binary":
                ReadBinary();
                break;
            case "binary_compressed":
                ReadCompressed();
                break;
            default:
                throw new InputException("the header's DATA must be ascii, binary or binary_compressed");
        }

        long missed = pointCount - collector.Points.Count;
        return collector.ToFile(missed > 0 ? $"without {missed} that are marked invalid with NaN" : null);
    }

    private void ReadText()
    {
        header.RequireBody(pointCount, CloudHeader.LeastTextBytes((double)pointCount * ValuesPerPoint));
        header.ReadTextBody(skipped: 0, pointCount, ValuesPerPoint, TakeValues);

        void TakeValues(double[] values, int lineNumber)
        {
            foreach (int i in neededFields)
                row[i] = values[fields[i].FirstValue];
            KeepUnlessMissed();
        }
    }

    private void ReadBinary()
    {
        header.RequireBody(pointCount, (double)pointCount * BytesPerPoint);
        var record = new byte[BytesPerPoint];
        for (long point = 0; point < pointCount; point++)
        {
            stream.ReadExactly(record);
            foreach (int i in neededFields)
                row[i] = fields[i].Type.Read(record.AsSpan(fields[i].FirstByte));
            KeepUnlessMissed();
        }
    }

    /// <summary>Unpacked, all of one field's values come before the next field's.</summary>
    private void ReadCompressed()
    {
        header.RequireBody(pointCount, Lzf.SizeBytes + ((double)pointCount * BytesPerPoint / Lzf.BestRatio));
        byte[] unpacked = Lzf.Unpack(stream, pointCount * BytesPerPoint);
        for (int point = 0; point < pointCount; point++)
        {
            foreach (int i in neededFields)
            {
                Field field = fields[i];
                int fieldStart = (int)pointCount * field.FirstByte;
                row[i] = field.Type.Read(unpacked.AsSpan(fieldStart + (point * field.Bytes)));
            }

            KeepUnlessMissed();
        }
    }

    private void KeepUnlessMissed()
    {
        foreach (int i in neededFields)
        {
            if (double.IsNaN(row[i]))
                return;
        }

        collector.Add(row);
    }

    /// <summary>So many values of one type, and where they start among a point's values and among its bytes.</summary>
    private sealed record Field(string Name, Scalar Type, int Count, int FirstValue, int FirstByte)
    {
        public int Bytes => Type.Size * Count;
    }
}
