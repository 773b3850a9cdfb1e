using System.Collections.Concurrent;

namespace StreamAverager.Boxes;

/// <summary>Appends every matrix to a CSV, off the pipeline's thread. The file only ever grows by whole matrices.</summary>
internal sealed class TableAppender(BoxHost host, string path) : IDisposable
{
    private const double QueuedBytes = 256 << 20;

    private readonly Dictionary<string, long> _numbers = [];
    private readonly ConcurrentQueue<Entry> _spares = new();
    private SinkWorker<Entry>? _worker;

    // These belong to the worker's thread.
    private readonly MemoryStream _text = new();
    private Dictionary<string, long> _numbersInFile = [];
    private FileStream? _file;
    private long _wholeLength;
    private bool _hasMarkerTimes = true;

    public MatrixLayout Layout { get; set; } = null!;

    public long Lost => _worker?.Lost ?? 0;

    public void Add(in Matrix matrix)
    {
        var entry = _spares.TryDequeue(out var spare) && ReferenceEquals(spare.Layout, Layout) ? spare : new Entry(Layout);
        (entry.Condition, entry.Count, entry.Time) = (Layout.Conditions[matrix.Condition], matrix.Count, matrix.Time);
        entry.Number = _numbers[entry.Condition] = _numbers.GetValueOrDefault(entry.Condition) + 1;
        matrix.Values.CopyTo(entry.Data.Mean);
        matrix.Error.CopyTo(entry.Data.Error);
        matrix.Low.CopyTo(entry.Data.Low);
        matrix.Up.CopyTo(entry.Data.Up);

        // Offline nothing is lost by waiting, so a short queue will do.
        var capacity = host.Run.IsLive ? Math.Clamp(QueuedBytes / (Layout.Length * (Layout.HasInterval ? 32.0 : 8)), 2, 100_000) : 4;
        (_worker ??= new SinkWorker<Entry>(host, (int)capacity, Write, _spares.Enqueue)).Post(entry);
    }

    /// <exception cref="IOException">Something could not be written.</exception>
    public void Finish()
    {
        Dispose();
        _worker?.Finish();
    }

    public void Save(BinaryWriter writer) => writer.WriteList(_numbers, number =>
    {
        writer.Write(number.Key);
        writer.Write(number.Value);
    });

    public void Restore(BinaryReader reader) => reader.ReadList(() => _numbers[reader.ReadString()] = reader.ReadInt64());

    public void Dispose()
    {
        _worker?.Dispose();
        _file?.Dispose();
        _text.Dispose();
    }

    private void Write(Entry entry) => host.Run.Outputs.Write(path, file => Write(entry, file));

    private void Write(Entry entry, string file)
    {
        if (_file?.Name != Path.GetFullPath(file))
            _file = Open(file, entry.Layout);
        // After a crash the table may be ahead of the saved state, and two matrices with one number would be read as one.
        entry.Number = Math.Max(entry.Number, _numbersInFile.GetValueOrDefault(entry.Condition) + 1);
        Format(entry, withHeader: _wholeLength == 0);
        if (_wholeLength == 0)
            host.Run.Outputs.NoteBeginning(file, _text.GetBuffer().AsSpan(0, (int)_text.Length));
        try
        {
            _file.Position = _wholeLength;
            _text.WriteTo(_file);
            _wholeLength += _text.Length;
            _numbersInFile[entry.Condition] = entry.Number;
        }
        catch (IOException)
        {
            _file.SetLength(_wholeLength);
            throw;
        }
    }

    private FileStream Open(string file, MatrixLayout layout)
    {
        var goesOn = _file is not null;
        _file?.Dispose();
        if (!goesOn && (goesOn = host.Run.Resumes && File.Exists(file)))
        {
            TableTail.CutTornRow(file);
            _numbersInFile = TableTail.LastNumbers(file, layout.Averaging is null ? "epoch" : "update");
            _hasMarkerTimes = File.ReadLines(file).FirstOrDefault()?.EndsWith(",signal", StringComparison.Ordinal) != true;
        }

        var stream = Files.OpenToGrow(file, goesOn ? FileMode.Open : FileMode.Create);
        _wholeLength = stream.Length;
        return stream;
    }

    private void Format(Entry entry, bool withHeader)
    {
        _text.SetLength(0);
        using var writer = new StreamWriter(_text, TextFile.Utf8WithoutMark, leaveOpen: true);
        using var table = new TableWriter(writer);
        var (layout, data) = (entry.Layout, entry.Data with { Name = entry.Condition, Count = entry.Count });
        if (withHeader)
            table.Header(layout.Averaging is null ? ErpRows.EpochColumns(layout.Axis) : ["update", .. ErpRows.AverageColumns(layout.Axis)]);
        if (layout.Averaging is null)
            ErpRows.WriteEpoch(table, [.. layout.Labels], layout.Axis, data, entry.Number, _hasMarkerTimes ? entry.Time : null);
        else
            ErpRows.WriteAverage(table, [.. layout.Labels], layout.Axis, data, entry.Number);
    }

    private sealed class Entry(MatrixLayout layout)
    {
        public MatrixLayout Layout => layout;

        public ErpCondition Data { get; } = layout.HasInterval
            ? new("", 0, Room(layout)) { Error = Room(layout), Low = Room(layout), Up = Room(layout) }
            : new("", 0, Room(layout));

        public string Condition { get; set; } = "";

        public long Count { get; set; }

        public double Time { get; set; }

        public long Number { get; set; }

        private static double[] Room(MatrixLayout layout) => new double[layout.Length];
    }
}
