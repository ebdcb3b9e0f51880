using System.Data.Common;

namespace Ahb.Cluster.Seed;

/// <summary>Statements whose values travel as the parameters @p0, @p1 and so on, never inside the text.</summary>
internal static class Sql
{
    public static void Execute(this DbConnection connection, string sql, params object[] values)
    {
        using var command = Prepare(connection, sql, values);
        command.ExecuteNonQuery();
    }

    public static List<T> Query<T>(
        this DbConnection connection, string sql, Func<DbDataReader, T> read, params object[] values)
    {
        using var command = Prepare(connection, sql, values);
        using var reader = command.ExecuteReader();
        var rows = new List<T>();
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    private static DbCommand Prepare(DbConnection connection, string sql, object[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (index, value) in values.Index())
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = $"@p{index}";
            parameter.Value = value;
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
