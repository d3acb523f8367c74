using Microsoft.Data.Sqlite;

namespace Metaheur.Runner;

/// <summary>A store's makers, which its runs name by number. There are few, so each is looked up once.</summary>
internal sealed class MakerTable(SqliteConnection connection)
{
    private readonly Dictionary<long, Maker> byNumber = [];
    private readonly Dictionary<Maker, long> numbers = [];

    public Maker Find(long number)
    {
        if (byNumber.TryGetValue(number, out Maker? known))
            return known;
        Maker maker = connection
            .Command("SELECT build, plugins, machine, started FROM makers WHERE id = $1", number)
            .Rows(row => new Maker(row.GetString(0), row.GetString(1), row.GetString(2), row.GetString(3)))
            .Single();
        byNumber[number] = maker;
        return maker;
    }

    /// <summary>Adds the maker if it is new.</summary>
    public long NumberOf(Maker maker)
    {
        // The update changes nothing, but makes a row that was there already return its number.
        const string Upsert = """
            INSERT INTO makers VALUES (NULL, $1, $2, $3, $4) ON CONFLICT DO UPDATE SET build = $1 RETURNING id
            """;
        if (numbers.TryGetValue(maker, out long known))
            return known;
        var number = (long)
            connection.Command(Upsert, maker.Build, maker.Plugins, maker.Machine, maker.Started).Scalar()!;
        numbers[maker] = number;
        return number;
    }
}
