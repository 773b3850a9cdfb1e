using System.Collections.Concurrent;

namespace StreamAverager.Boxes;

/// <summary>
/// Appends every epoch to a FIF file, off the pipeline's thread. Live, the file is whole after each. When it is full, or the channels or
/// times change, it gets a numbered name and a new one begins.
/// </summary>
internal sealed class FifEpochAppender(BoxHost host, string path) : IDisposable
{
    private const double QueuedBytes = 256 << 20;

    private readonly ConcurrentQueue<Entry> _spares = new();
    private SinkWorker<Entry>? _worker;

    // These belong to the worker's thread.
    private MatrixLayout? _written;
    private FifEpochFile? _epochs;
    private FileStream? _file;
    private Entry _entry = null!;

    public MatrixLayout Layout { get; set; } = null!;

    public long Lost => _worker?.Lost ?? 0;

    private Action<string> WriteEntry => field ??= WriteTo;

    public void Add(in Matrix matrix)
    {
        var entry = _spares.TryDequeue(out var spare) && ReferenceEquals(spare.Layout, Layout) ? spare : new Entry(Layout);
        (entry.Condition, entry.Time) = (Layout.Conditions[matrix.Condition], matrix.Time);
        matrix.Values.CopyTo(entry.Values);

        // Offline nothing is lost by waiting, so a short queue will do.
        var capacity = host.Run.IsLive ? Math.Clamp(QueuedBytes / (Layout.Length * sizeof(double)), 2, 100_000) : 4;
        (_worker ??= new SinkWorker<Entry>(host, (int)capacity, Write, _spares.Enqueue)).Post(entry);
    }

    /// <exception cref="IOException">Something could not be written.</exception>
    public void Finish()
    {
        _worker?.Dispose();
        if (_file is not null)
        {
            host.Run.Outputs.Write(path, file => Seal(Reopened(file)));
            host.Log.Information("Wrote {Path:l}", _file.Name);
        }

        Dispose();
        _worker?.Finish();
    }

    public void Dispose()
    {
        _worker?.Dispose();
        _file?.Dispose();
        _epochs?.Dispose();
    }

    private void Write(Entry entry)
    {
        _entry = entry;
        host.Run.Outputs.Write(path, WriteEntry);
    }

    private void WriteTo(string file)
    {
        if (_file is null || !ReferenceEquals(_written, _entry.Layout) || _epochs!.IsFull)
            Begin(file, _entry.Layout);
        _epochs!.Add(Reopened(file), _entry.Values, _entry.Condition, _entry.Time, seal: host.Run.IsLive);
    }

    private void Begin(string file, MatrixLayout layout)
    {
        var hasEarlier = _epochs is not null || host.Run.Resumes;
        if (_file is not null)
            Seal(Reopened(file));
        _file?.Dispose();
        _epochs?.Dispose();
        (_file, _epochs) = (null, new FifEpochFile(layout.Channels, layout.Axis));

        var goesOn = hasEarlier && File.Exists(file) && _epochs.TryResume(file);
        foreach (var (_, kept) in hasEarlier && !goesOn ? OutputFile.MoveToNumbers([file], name => name) : [])
            host.Log.Information("The epochs so far are kept in {Path:l}", kept);
        host.Run.Outputs.NoteBeginning(file, _epochs.Head);
        (_file, _written) = (Files.OpenToGrow(file, goesOn ? FileMode.Open : FileMode.Create), layout);
    }

    // The run may have moved its files since the last epoch.
    private FileStream Reopened(string file)
    {
        if (_file!.Name != Path.GetFullPath(file))
        {
            var moved = Files.OpenToGrow(file, FileMode.Open);
            _file.Dispose();
            _file = moved;
        }

        return _file;
    }

    private void Seal(FileStream file)
    {
        _epochs!.Seal(file);
        file.Flush(flushToDisk: true);
    }

    private sealed class Entry(MatrixLayout layout)
    {
        public MatrixLayout Layout => layout;

        public double[] Values { get; } = new double[layout.Length];

        public string Condition { get; set; } = "";

        public double Time { get; set; }
    }
}
