using System.Text;
using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>
/// A long table of EEG in memory, with one row per value. Its keys are those of the columns group, subject, sensor, condition, epoch and
/// time that it has. It never changes, and a selection shares its storage.
/// </summary>
public sealed class EegTable
{
    private EegTable(ITableRows source, CancellationToken stop)
    {
        TableColumn[] columns = [.. source.Columns.Select(name => new TableColumn(name))];
        var positions = new List<int>();
        while (source.Read())
        {
            stop.ThrowIfCancellationRequested();
            positions.Add(source.Position);
            for (var i = 0; i < columns.Length; i++)
                columns[i].Add(source, i);
        }

        (Name, Cells, Rows) = (source.Name, columns, [.. Enumerable.Range(0, positions.Count)]);
        Origin = (source.PositionName, positions);
        if (positions.Count == 0)
            throw new InputException($"{Name} has no rows under its header.");
    }

    private EegTable(EegTable whole, TableColumn[] cells, int[] rows, IEnumerable<string> warnings) =>
        (Name, Origin, Cells, Rows, Warnings) = (whole.Name, whole.Origin, cells, rows, [.. whole.Warnings, .. warnings]);

    /// <summary>The names of the columns.</summary>
    public IReadOnlyList<string> Columns => [.. Cells.Select(column => column.Name)];

    /// <summary>The number of rows.</summary>
    public int Count => Rows.Length;

    /// <summary>What someone who uses the table should know, such as that a selected label is not in it.</summary>
    public IReadOnlyList<string> Warnings { get; } = [];

    internal string Name { get; }

    /// <summary>Every column.</summary>
    public TableColumn[] Cells { get; }

    /// <summary>The selected rows, as indices into the columns.</summary>
    public int[] Rows { get; }

    /// <summary>The number of rows before any selection.</summary>
    internal int Capacity => Origin.Positions.Count;

    /// <summary>The name of the time column, or of what stands in for it.</summary>
    public string AxisName => Array.Find(TableKeys.Axes, Has) ?? TableKeys.Time;

    private (string Unit, List<int> Positions) Origin { get; }

    /// <summary>Reads a delimited text file, gzipped or not, or a table of a SQLite database.</summary>
    /// <param name="path">The file.</param>
    /// <param name="table">The database's table or view, if it has more than one.</param>
    /// <param name="stop">Ends the reading early.</param>
    /// <exception cref="InputException">The file cannot be read as a table.</exception>
    public static EegTable Read(string path, string? table = null, CancellationToken stop = default)
    {
        if (ErpSetFile.IsErplab(path) || ErpSetFile.IsFif(path))
            throw new InputException($"{path} is not a long table. For an ERPLAB or FIF file, 'grand-average FILE -o NAME.csv' makes one.");

        var isDatabase = IsDatabase(path);
        if (table is not null && !isDatabase)
            throw new InputException($"{path} is not a SQLite database, so it has no table '{table}'. Leave out --table.");
        using ITableRows rows = isDatabase ? new SqliteRows(path, table) : new TextRows(path);
        var whole = new EegTable(rows, stop);

        // The check reads the whole file again, so it is spared where all text is ASCII.
        var isPlain = Array.TrueForAll(
            whole.Cells, column => Ascii.IsValid(column.Name) && column.Labels.All(label => Ascii.IsValid(label.Text)));
        return !isDatabase && !isPlain && CodePage.DoubtAbout(path) is { } doubt ? whole.With(whole.Rows, doubt) : whole;
    }

    /// <summary>A column as text, with NA for a missing value.</summary>
    /// <exception cref="InputException">There is no such column.</exception>
    public string[] Texts(string column) => Array.ConvertAll(Rows, Require(column).Text);

    /// <summary>A column as numbers, with NaN for a missing value.</summary>
    /// <exception cref="InputException">There is no such column, or it holds text.</exception>
    public double[] Numbers(string column) => NumbersOf(Require(column), Rows);

    /// <summary>The rows in which a column has one of some values.</summary>
    /// <param name="column">The column.</param>
    /// <param name="values">Labels, numbers and inclusive ranges with commas between, such as <c>Cz,Pz</c> or <c>1,5:9</c>.</param>
    /// <exception cref="InputException">There is no such column, or no such row.</exception>
    public EegTable Where(string column, string values) => TableSelection.Apply(this, column, values, keep: true);

    /// <summary>The rows that <see cref="Where"/> would not give.</summary>
    /// <exception cref="InputException">There is no such column, or no such row.</exception>
    public EegTable WhereNot(string column, string values) => TableSelection.Apply(this, column, values, keep: false);

    /// <summary>
    /// Leaves out the epochs that a table such as that of <see cref="TableOutliers"/> lists, going by the keys that it has.
    /// </summary>
    /// <exception cref="InputException">It cannot be read, has a key that this table lacks, or leaves no row.</exception>
    public EegTable Drop(string path) => TableDrop.Apply(this, path);

    /// <summary>Turns times that are the numbers of samples into milliseconds.</summary>
    /// <param name="rate">Samples per second.</param>
    /// <param name="zero">The number of the sample at time zero.</param>
    /// <exception cref="InputException">The times are not whole numbers.</exception>
    public EegTable InMilliseconds(double rate, double zero)
    {
        var time = Require(TableKeys.Time, " to turn into milliseconds");
        RefuseStrayText(time);
        if (time.Labels.FirstOrDefault(label => label.Number is not double.NaN && !double.IsInteger(label.Number ?? 0.5)) is { } odd)
            throw new InputException($"{Name} has the time {odd.Text}, which is not the number of a sample. Leave out --rate and --zero.");
        return With(Array.ConvertAll(Cells, column => column == time ? time.Renumbered(sample => (sample - zero) * 1000 / rate) : column));
    }

    /// <summary>
    /// Adds the columns <c>baseline</c>, each epoch's mean from one time to another with both included, and <c>signal_base</c>, the
    /// amplitude less that mean. Missing amplitudes are passed over.
    /// </summary>
    /// <exception cref="InputException">A column is missing or holds text, or no row lies in the range.</exception>
    public EegTable WithBaseline(double from, double to, string amplitude = "signal") => TableBaseline.Add(this, from, to, amplitude);

    /// <summary>The file and the size of the table.</summary>
    public override string ToString() => Invariant($"{Name}, {Count} rows");

    internal EegTable With(int[] rows, params IEnumerable<string> warnings) => new(this, Cells, rows, warnings);

    internal EegTable With(TableColumn[] cells, params IEnumerable<string> warnings) => new(this, cells, Rows, warnings);

    /// <summary>Whether there is a column of a name.</summary>
    public bool Has(string column) => Array.Exists(Cells, cells => TableKeys.Plain(cells.Name) == TableKeys.Plain(column));

    /// <summary>Those of some columns that the table has.</summary>
    internal TableColumn[] Those(IEnumerable<string> columns) => [.. columns.Where(Has).Select(column => Require(column))];

    internal TableColumn Require(string column, string purpose = "")
    {
        var named = Array.FindAll(Cells, cells => cells.Name == column);
        return (named is [] ? Array.FindAll(Cells, cells => TableKeys.Plain(cells.Name) == TableKeys.Plain(column)) : named) switch
        {
            [var only] => only,
            [] => throw new InputException($"{Name} has no column '{column}'{purpose}. {Spelling.Hint(column, Columns)}"),
            _ => throw new InputException($"{Name} has two columns called '{column}'. Rename one."),
        };
    }

    internal double[] NumbersOf(TableColumn column, int[] rows)
    {
        var numbers = new double[rows.Length];
        for (var i = 0; i < rows.Length; i++)
            numbers[i] = column.Number(rows[i]) ?? throw Error(rows[i], column, "which is not a number. Correct it, or write NA.");
        return numbers;
    }

    /// <summary>Refuses text among a column's numbers, which would otherwise fall out of every range or be a time of its own.</summary>
    internal void RefuseStrayText(TableColumn column)
    {
        if (column.Labels.Any(label => label.Number is null) && column.Labels.Skip(1).Any(label => label.Number is not null))
            NumbersOf(column, Rows);
    }

    /// <summary>A complaint about one cell.</summary>
    internal InputException Error(int row, TableColumn column, string cause) => new(Invariant(
        $"{Name}, {Origin.Unit} {Origin.Positions[row]}: column '{column.Name}' holds '{Shorten(column.Text(row))}', {cause}"));

    private static string Shorten(string cell) => cell[..Math.Min(cell.Length, 60)];

    private static bool IsDatabase(string path)
    {
        using var file = Files.OpenInput(path);
        Span<byte> start = stackalloc byte[16];
        return file.CanSeek
            && start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)].SequenceEqual("SQLite format 3\0"u8);
    }
}
