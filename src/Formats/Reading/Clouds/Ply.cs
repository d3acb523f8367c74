namespace Metaheur.Formats;

/// <summary>The vertices of a Stanford PLY file, in text or in binary of either byte order.</summary>
internal static class Ply
{
    public static PointFile Read(Stream stream, Encoding encoding, ReadOptions options)
    {
        var header = new CloudHeader(stream, encoding, "end_header");
        List<Element> elements = Elements(header);
        Element vertices = elements.Find(element => element.Name == "vertex")
            ?? throw new InputException("the header declares no vertex element");
        Element[] before = [.. elements.TakeWhile(element => element.Name != "vertex")];
        string[] names =
        [
            .. vertices.Properties.TakeWhile(property => property.Length is null).Select(property => property.Name),
        ];
        ColumnChoice choice = ColumnChoice.Make(
            names,
            [.. Enumerable.Range(0, names.Length)],
            options,
            leadsWithXyz: true
        );
        var collector = new PointCollector(choice);
        switch (header.Lines.Find(line => line is ["format", _, ..])?[1])
        {
            case "ascii":
                header.Require(
                    vertices.Count,
                    before.Append(vertices).Sum(element => 2.0 * element.Count * Math.Max(element.Properties.Count, 1))
                        - 1
                );
                header.ReadText(before.Sum(element => element.Count), vertices.Count, names.Length, (row, line) =>
                    collector.Add(
                        choice.Needed.Any(column => double.IsNaN(row[column]))
                            ? throw new InputException(
                                $"line {line}: NaN is not a coordinate; correct or remove the vertex"
                            )
                            : row
                    )
                );
                break;
            case ("binary_little_endian" or "binary_big_endian") and var format:
                header.Require(
                    vertices.Count,
                    before
                        .Append(vertices)
                        .Sum(element =>
                            (double)element.Count
                            * element.Properties.Sum(property => (property.Length ?? property.Type).Size)
                        )
                );
                foreach (Element element in before.Append(vertices).Where(element => element.Properties.Count > 0))
                    ReadBinary(
                        stream,
                        element,
                        format == "binary_big_endian",
                        ReferenceEquals(element, vertices) ? collector : null
                    );
                break;
            default:
                throw new InputException(
                    "the header's format must be ascii, binary_little_endian or binary_big_endian"
                );
        }

        return collector.ToFile();
    }

    private static List<Element> Elements(CloudHeader header)
    {
        List<Element> elements = [];
        foreach (var (index, line) in header.Lines.Index())
        {
            if (line is ["element", var name, var count])
                elements.Add(
                    new Element(name, CloudHeader.Count(count, $"number of {TextLines.Excerpt(name)} elements"), [])
                );
            else if (line is ["property", "list", var length, var item, var list] && elements.Count > 0)
                elements[^1].Properties.Add(new Property(list, TypeOf(item), TypeOf(length)));
            else if (line is ["property", var type, var scalar] && elements.Count > 0)
                elements[^1].Properties.Add(new Property(scalar, TypeOf(type), null));
            else if (line is ["element" or "property", ..])
                throw new InputException($"line {index + 1}: is not a valid {line[0]}");
        }

        return elements;
    }

    private static Scalar TypeOf(string name) =>
        name switch
        {
            "char" or "int8" => new('I', 1),
            "uchar" or "uint8" => new('U', 1),
            "short" or "int16" => new('I', 2),
            "ushort" or "uint16" => new('U', 2),
            "int" or "int32" => new('I', 4),
            "uint" or "uint32" => new('U', 4),
            "float" or "float32" => new('F', 4),
            "double" or "float64" => new('F', 8),
            _ => throw new InputException($"the header has the unknown type '{TextLines.Excerpt(name)}'"),
        };

    private static void ReadBinary(Stream stream, Element element, bool bigEndian, PointCollector? collector)
    {
        var (bytes, row) = (new byte[8], new double[element.Properties.Count]);
        for (long item = 0; item < element.Count; item++)
        {
            for (int i = 0; i < row.Length; i++)
            {
                var (_, type, length) = element.Properties[i];
                Scalar first = length ?? type;
                bool isWhole =
                    stream.ReadAtLeast(bytes.AsSpan(0, first.Size), first.Size, throwOnEndOfStream: false)
                    == first.Size;
                row[i] = first.Read(bytes, bigEndian);
                if (
                    !isWhole
                    || (length is not null && !(row[i] >= 0 && row[i] * type.Size <= stream.Length - stream.Position))
                )
                    throw new InputException(
                        $"ends within {element.Name} {item + 1} of {element.Count}; it is cut short or damaged"
                    );
                if (length is not null)
                    stream.Position += (long)row[i] * type.Size;
            }

            collector?.Add(row);
        }
    }

    /// <summary>A list has a <paramref name="Length"/>, which comes before its items.</summary>
    private sealed record Property(string Name, Scalar Type, Scalar? Length);

    private sealed record Element(string Name, long Count, List<Property> Properties);
}
