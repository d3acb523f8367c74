namespace Metaheur.Formats;

/// <summary>
/// The vertices of a Stanford PLY file, in text or in binary of either byte order. The header declares elements, such
/// as vertices and faces, and the body lists them in that order. Reading stops after the vertices.
/// </summary>
internal static class Ply
{
    public static PointFile Read(Stream stream, Encoding encoding, ReadOptions options)
    {
        var header = new CloudHeader(stream, encoding, "end_header");
        List<Element> elements = ParseElements(header);
        int vertexIndex = elements.FindIndex(element => element.Name == "vertex");
        if (vertexIndex < 0)
            throw new InputException("the header declares no vertex element");
        List<Element> earlier = elements[..vertexIndex];
        Element vertices = elements[vertexIndex];

        ColumnChoice choice = ColumnChoice.ForCloud(vertices.ColumnNames, options);
        string? format = header.Lines.Find(line => line is ["format", _, ..])?[1];
        PointCollector collector = format switch
        {
            "ascii" => ReadText(header, earlier, vertices, choice),
            "binary_little_endian" => ReadBinary(stream, header, earlier, vertices, choice, bigEndian: false),
            "binary_big_endian" => ReadBinary(stream, header, earlier, vertices, choice, bigEndian: true),
            _ => throw new InputException(
                "the header's format must be ascii, binary_little_endian or binary_big_endian"
            ),
        };
        return collector.ToFile();
    }

    private static List<Element> ParseElements(CloudHeader header)
    {
        List<Element> elements = [];
        foreach (var (index, line) in header.Lines.Index())
        {
            switch (line)
            {
                case ["element", var name, var countWord]:
                    long count = CloudHeader.ParseCount(countWord, $"number of {TextLines.Excerpt(name)} elements");
                    elements.Add(new Element(name, count, []));
                    break;
                case ["property", "list", var lengthType, var itemType, var name] when elements.Count > 0:
                    elements[^1].Properties.Add(new Property(name, ParseType(itemType), ParseType(lengthType)));
                    break;
                case ["property", var type, var name] when elements.Count > 0:
                    elements[^1].Properties.Add(new Property(name, ParseType(type), LengthType: null));
                    break;
                case ["element" or "property", ..]:
                    throw new InputException($"line {index + 1}: is not a valid {line[0]}");
            }
        }

        return elements;
    }

    private static Scalar ParseType(string name) =>
        name switch
        {
            "char" or "int8" => new(Scalar.Signed, 1),
            "uchar" or "uint8" => new(Scalar.Unsigned, 1),
            "short" or "int16" => new(Scalar.Signed, 2),
            "ushort" or "uint16" => new(Scalar.Unsigned, 2),
            "int" or "int32" => new(Scalar.Signed, 4),
            "uint" or "uint32" => new(Scalar.Unsigned, 4),
            "float" or "float32" => new(Scalar.Floating, 4),
            "double" or "float64" => new(Scalar.Floating, 8),
            _ => throw new InputException($"the header has the unknown type '{TextLines.Excerpt(name)}'"),
        };

    private static PointCollector ReadText(
        CloudHeader header,
        List<Element> earlier,
        Element vertices,
        ColumnChoice choice
    )
    {
        double leastValues = earlier.Sum(element => element.LeastValues) + vertices.LeastValues;
        header.RequireBody(vertices.Count, CloudHeader.LeastTextBytes(leastValues));

        var collector = new PointCollector(choice);
        int[] needed = choice.Needed;
        long skipped = earlier.Sum(element => element.Count);
        header.ReadTextBody(skipped, vertices.Count, vertices.ColumnNames.Length, TakeVertex);
        return collector;

        void TakeVertex(double[] row, int lineNumber)
        {
            foreach (int column in needed)
            {
                if (double.IsNaN(row[column]))
                {
                    throw new InputException(
                        $"line {lineNumber}: NaN is not a coordinate; correct or remove the vertex"
                    );
                }
            }

            collector.Add(row);
        }
    }

    private static PointCollector ReadBinary(
        Stream stream,
        CloudHeader header,
        List<Element> earlier,
        Element vertices,
        ColumnChoice choice,
        bool bigEndian
    )
    {
        header.RequireBody(vertices.Count, earlier.Sum(element => element.LeastBytes) + vertices.LeastBytes);

        // Lists vary in length, so the only way past an element is to read it.
        foreach (Element element in earlier)
            ReadItems(stream, element, bigEndian, collector: null);
        var collector = new PointCollector(choice);
        ReadItems(stream, vertices, bigEndian, collector);
        return collector;
    }

    private static void ReadItems(Stream stream, Element element, bool bigEndian, PointCollector? collector)
    {
        // Such items take no bytes, so nothing has bounded their count.
        if (element.Properties.Count == 0)
            return;

        var buffer = new byte[Scalar.LargestSize];
        var row = new double[element.Properties.Count];
        for (long item = 0; item < element.Count; item++)
        {
            for (int i = 0; i < row.Length; i++)
            {
                if (!TryReadProperty(stream, element.Properties[i], bigEndian, buffer, out row[i]))
                {
                    throw new InputException(
                        $"ends within {element.Name} {item + 1} of {element.Count}; it is cut short or damaged"
                    );
                }
            }

            collector?.Add(row);
        }
    }

    /// <summary>The value of a list is its length, and its items are skipped. False if the file ends first.</summary>
    private static bool TryReadProperty(
        Stream stream,
        Property property,
        bool bigEndian,
        byte[] buffer,
        out double value
    )
    {
        Scalar type = property.LeadingType;
        int bytesRead = stream.ReadAtLeast(buffer.AsSpan(0, type.Size), type.Size, throwOnEndOfStream: false);
        value = type.Read(buffer, bigEndian);
        if (bytesRead < type.Size)
            return false;
        if (!property.IsList)
            return true;

        bool listFits = value >= 0 && value * property.Type.Size <= stream.Length - stream.Position;
        if (listFits)
            stream.Position += (long)value * property.Type.Size;
        return listFits;
    }

    /// <summary>A number, or a list of them. A list's length, of <paramref name="LengthType"/>, comes first.</summary>
    private sealed record Property(string Name, Scalar Type, Scalar? LengthType)
    {
        public bool IsList => LengthType is not null;

        public Scalar LeadingType => LengthType ?? Type;
    }

    private sealed record Element(string Name, long Count, List<Property> Properties)
    {
        /// <summary>The properties before the first list, since those after it have no fixed place on a line.</summary>
        public string[] ColumnNames =>
            [.. Properties.TakeWhile(property => !property.IsList).Select(property => property.Name)];

        /// <summary>In text, if every list is empty. An item without properties still takes a line.</summary>
        public double LeastValues => (double)Count * Math.Max(Properties.Count, 1);

        /// <summary>In binary, if every list is empty.</summary>
        public double LeastBytes => (double)Count * Properties.Sum(property => property.LeadingType.Size);
    }
}
