using Microsoft.Data.Sqlite;

namespace Metaheur.Runner;

/// <summary>One-use SQL commands. Values are bound, as $1, $2 and so on, and never joined into the text.</summary>
internal static class Sql
{
    public static SqliteCommand Command(
        this SqliteConnection connection,
        string sql,
        params ReadOnlySpan<object?> values
    )
    {
        SqliteCommand command = connection.CreateCommand();
        command.CommandText = sql;
        command.Bind(values);
        return command;
    }

    public static void Bind(this SqliteCommand command, params ReadOnlySpan<object?> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (i == command.Parameters.Count)
                command.Parameters.Add(new SqliteParameter { ParameterName = $"${i + 1}" });
            command.Parameters[i].Value = values[i] ?? DBNull.Value;
        }
    }

    public static void Execute(this SqliteCommand command)
    {
        using (command)
            command.ExecuteNonQuery();
    }

    public static object? Scalar(this SqliteCommand command)
    {
        using (command)
            return command.ExecuteScalar();
    }

    public static List<T> Rows<T>(this SqliteCommand command, Func<SqliteDataReader, T> read)
    {
        using (command)
        {
            using SqliteDataReader reader = command.ExecuteReader();
            var rows = new List<T>();
            while (reader.Read())
                rows.Add(read(reader));
            return rows;
        }
    }
}
