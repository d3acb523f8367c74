namespace Metaheur.Formats;

/// <summary>The Point Cloud Library's format, in text, binary or compressed. It marks a missed return with NaN, so such points are left out and counted.</summary>
internal static class Pcd
{
    private const int MostValues = 100_000;

    public static PointFile Read(Stream stream, Encoding encoding, ReadOptions options)
    {
        var header = new CloudHeader(stream, encoding, "DATA");
        string[]? Words(string keyword) => header.Lines.Find(line => line.Length > 1 && line[0] == keyword)?[1..];
        string[] Required(string keyword) => Words(keyword) ?? throw new InputException($"the header lacks {keyword}");
        string[] fields = Required("FIELDS"),
            sizes = Required("SIZE"),
            kinds = Required("TYPE");
        long[] repeats = Words("COUNT")?.Select(word => CloudHeader.Count(word, "COUNT")).ToArray()
            ?? [.. fields.Select(_ => 1L)];
        Scalar[] types =
        [
            .. kinds.Zip(sizes, (kind, size) =>
                new Scalar(kind[0], (int)Math.Min(CloudHeader.Count(size, "SIZE"), 99))
            ),
        ];
        if (
            types.Length != fields.Length
            || repeats.Length != fields.Length
            || !types.All(type => type.IsValid)
            || repeats.Min() < 1
            || repeats.Sum(repeat => (double)repeat) > MostValues
        )
            throw new InputException("the header's FIELDS, SIZE, TYPE and COUNT do not agree");
        long count = Words("POINTS") is [var total, ..]
            ? CloudHeader.Count(total, "POINTS")
            : (long)(
                (double)CloudHeader.Count(Required("WIDTH")[0], "WIDTH")
                * CloudHeader.Count(Required("HEIGHT")[0], "HEIGHT")
            );

        ColumnChoice choice = ColumnChoice.Make(
            fields,
            [.. Enumerable.Range(0, fields.Length)],
            options,
            leadsWithXyz: true
        );
        var (collector, needed, row) = (new PointCollector(choice), choice.Needed, new double[fields.Length]);
        void Take(Func<int, double> field)
        {
            bool isReturn = true;
            foreach (int i in needed)
                isReturn &= !double.IsNaN(row[i] = field(i));
            if (isReturn)
                collector.Add(row);
        }

        int[] places = Offsets(repeats.Select(repeat => (int)repeat)),
            offsets = Offsets(types.Zip(repeats, (type, repeat) => type.Size * (int)repeat));
        switch (Required("DATA")[0])
        {
            case "ascii":
                header.Require(count, (2.0 * count * places[^1]) - 1);
                header.ReadText(0, count, places[^1], (values, _) => Take(i => values[places[i]]));
                break;
            case "binary":
                header.Require(count, (double)count * offsets[^1]);
                var record = new byte[offsets[^1]];
                for (long point = 0; point < count; point++)
                {
                    stream.ReadExactly(record);
                    Take(i => types[i].Read(record.AsSpan(offsets[i])));
                }

                break;
            case "binary_compressed":
                // Unpacked, all of one field's values come before the next field's.
                header.Require(count, 8 + ((double)count * offsets[^1] / Lzf.BestRatio));
                byte[] columns = Lzf.Unpack(stream, count * offsets[^1]);
                for (int point = 0; point < count; point++)
                    Take(i =>
                        types[i]
                            .Read(columns.AsSpan(((int)count * offsets[i]) + (point * (offsets[i + 1] - offsets[i]))))
                    );
                break;
            default:
                throw new InputException("the header's DATA must be ascii, binary or binary_compressed");
        }

        return collector.ToFile(
            collector.Points.Count < count
                ? $"without {count - collector.Points.Count} that are marked invalid with NaN"
                : null
        );
    }

    /// <summary>Where each of some lengths starts, and last their total.</summary>
    private static int[] Offsets(IEnumerable<int> lengths)
    {
        int total = 0;
        return [0, .. lengths.Select(length => total += length)];
    }
}
