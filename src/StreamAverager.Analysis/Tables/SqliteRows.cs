using Microsoft.Data.Sqlite;
using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>The rows of a table or view in a SQLite database, which is opened read-only.</summary>
internal sealed class SqliteRows : ITableRows
{
    private readonly SqliteConnection _connection;
    private readonly SqliteDataReader _reader;

    /// <param name="path">The database.</param>
    /// <param name="table">Null if it has only one.</param>
    public SqliteRows(string path, string? table)
    {
        // A full path is never taken for a URI or for :memory:.
        var source = Path.GetFullPath(path);
        var options = new SqliteConnectionStringBuilder { DataSource = source, Mode = SqliteOpenMode.ReadOnly, Pooling = false };
        (Name, _connection) = (path, new SqliteConnection(options.ToString()));
        try
        {
            _connection.Open();
            table = Choose(table);
            Name = $"{path}, table '{table}'";
            _reader = Query($"SELECT * FROM \"{table.Replace("\"", "\"\"", StringComparison.Ordinal)}\"");
            Columns = [.. Enumerable.Range(0, _reader.FieldCount).Select(_reader.GetName)];
        }
        catch (Exception error)
        {
            _connection.Dispose();
            if (error is SqliteException refusal)
                throw Unreadable(refusal);
            throw;
        }
    }

    public string Name { get; }

    public string PositionName => "row";

    public int Position { get; private set; }

    public IReadOnlyList<string> Columns { get; }

    public bool Read()
    {
        try
        {
            Position++;
            return _reader.Read();
        }
        catch (SqliteException error)
        {
            throw Unreadable(error);
        }
    }

    public ReadOnlySpan<char> Span(int column) => Text(column);

    // SQLite's own text for a real may have too few digits.
    public string Text(int column) => _reader.GetValue(column) switch
    {
        string text => Spelling.Composed(text.Trim()),
        double real => Numbers.ToText(real),
        long whole => whole.ToString(Numbers.Format),
        byte[] => "(blob)",
        _ => "",
    };

    public bool TryNumber(ReadOnlySpan<char> cell, out double value) => Numbers.TryParse(cell, decimalComma: false, out value);

    public void Dispose()
    {
        _reader.Dispose();
        _connection.Dispose();
    }

    private SqliteDataReader Query(string sql) => new SqliteCommand(sql, _connection).ExecuteReader();

    private string Choose(string? wanted)
    {
        var names = new List<string>();
        using (var tables = Query("SELECT name FROM sqlite_master WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*' ORDER BY 1"))
        {
            while (tables.Read())
                names.Add(tables.GetString(0));
        }

        return (wanted, names) switch
        {
            (_, []) => throw new InputException($"{Name} has no tables."),
            (null, [var only]) => only,
            (null, _) => throw new InputException($"{Name} has several tables. Choose one with --table: {Spelling.List(names)}."),
            _ => names.Find(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException($"{Name} has no table '{wanted}'. {Spelling.Hint(wanted, names)}"),
        };
    }

    private InputException Unreadable(SqliteException error) => new($"{Name} cannot be read. {error.Message}", error);
}
