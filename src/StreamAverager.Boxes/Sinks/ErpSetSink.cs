namespace StreamAverager.Boxes;

/// <summary>
/// A box that keeps the newest average of each condition in a file. It rewrites the file every few seconds, off the pipeline's thread.
/// When the averages start again, the earlier ones go to a numbered file first.
/// </summary>
internal abstract class ErpSetSink(string path, QualitySettings? quality) : Box, IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    // Writing a large set must not take more than this share of a core.
    private const double MostLoad = 0.05;

    private SinkWorker<Action> _worker = null!;
    private LatestResults? _results;
    private QualityGatherer? _quality;
    private Account? _accountAtReset;
    private long _nextWrite;
    private volatile bool _isStale, _isEnding;
    private string? _written;

    internal override long LostResults => _worker.Lost;

    /// <summary>Whether the averages from before a reset or a change of layout would be lost without a file of their own.</summary>
    protected virtual bool KeepsEarlierSets => true;

    /// <summary>Whether the pointwise SEM of an average without an interval would reach the file.</summary>
    protected virtual bool StoresGatheredError => true;

    /// <summary>Whether <see cref="Write"/> writes the results themselves, and not only a description of them.</summary>
    protected virtual bool CanBeRescued => true;

    public override void OnStart() => _worker = new SinkWorker<Action>(Node, capacity: 64, job => job());

    public override void OnLayout(MatrixLayout layout)
    {
        if (_results is not null)
            OnReset();
        _quality?.Dispose();
        _quality = new QualityGatherer(Node, layout, quality ?? new(), StoresGatheredError);
        _results = new LatestResults(layout);
    }

    public override void OnMatrix(in Matrix matrix)
    {
        _results!.Put(matrix);
        _isStale = true;
    }

    public override void OnTick()
    {
        if (_isStale && _worker.IsIdle && Context.Clock.GetTimestamp() >= Volatile.Read(ref _nextWrite))
            OnSaveRequested();
    }

    public override void OnReset()
    {
        _quality?.Reset();
        if (_results is null || !KeepsEarlierSets)
            return;
        if (!_results.IsEmpty && Snapshot() is var earlier)
            _worker.Post(() => Keep(earlier));
        _results.Clear();
        _accountAtReset = Account.Behind(Node);
    }

    public override void OnEnd()
    {
        _isEnding = true;
        _worker.Dispose();
        // A run that saw no marker leaves no file, which would only stand in the way of the next try. After a reset the file is
        // written even if empty, or it would keep an outdated copy of the averages that now have a numbered one.
        if (_results is not null && (!_results.IsEmpty || Account.Behind(Node).Count(Outcome.Received) > 0))
            WriteLast(Snapshot());
        _worker.Finish();
    }

    public override void Save(BinaryWriter writer)
    {
        _results!.Save(writer);
        _quality!.Save(writer);
        writer.WriteList(_accountAtReset?.Entries ?? [], entry => entry.Save(writer));
    }

    public override void Restore(BinaryReader reader)
    {
        _results!.Restore(reader);
        _quality!.Restore(reader);
        _accountAtReset = new Account("", "", reader.ReadList(() => TallyEntry.Read(reader)));
        _isStale = !_results.IsEmpty;
    }

    public virtual void Dispose()
    {
        _worker?.Dispose();
        _quality?.Dispose();
    }

    internal override void OnSaveRequested()
    {
        if (_results is not { IsEmpty: false })
            return;
        var set = Snapshot();
        _isStale = false;
        _worker.Post(() => Refresh(set));
    }

    /// <summary>Makes a call that may write a set, and gives its file once that is on disk; null if none was written.</summary>
    internal Task<string?> FileFromAsync(Action<Box> call)
    {
        var done = new TaskCompletionSource<string?>(TaskCreationOptions.RunContinuationsAsynchronously);
        _worker.Post(() => _written = null);
        Node.Call(call);
        _worker.Post(() => done.SetResult(_written));
        return done.Task;
    }

    /// <summary>Replaces a file, or a pair of them, atomically. Called on any thread.</summary>
    protected abstract void Write(string file, ErpSet set);

    private ErpSet Snapshot() => _quality!.Describe(_results!.ToErpSet(Account.Behind(Node).Since(_accountAtReset))) with
    {
        Graph = Context.Graph.Text,
        Overrides = Context.Graph.Overrides,
        Notes = [.. Node.NotesBehind],
    };

    private void Refresh(ErpSet set)
    {
        var began = Context.Clock.GetTimestamp();
        try
        {
            Write(path, set);
            _written = Path.GetFullPath(path);
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            // The next try takes fresher averages than these.
            _isStale = true;
            Log.Warning(
                "Cannot write {Path:l}: {Cause:l} Free some disk space, or close the program that has it open. "
                + "Averaging goes on, and this will be tried again",
                path, error.Message.TrimEnd('.') + ".");
        }

        var pause = Math.Max(Interval.TotalSeconds, Context.Clock.GetElapsedTime(began).TotalSeconds / MostLoad);
        Volatile.Write(ref _nextWrite, began + (long)(pause * Context.Clock.TimestampFrequency));
    }

    private void Keep(ErpSet earlier) =>
        Log.Information("The averages so far are kept in {Path:l}", _isEnding ? Rescue(earlier) : WriteUnderNewName(path, earlier));

    private void WriteLast(ErpSet set)
    {
        try
        {
            Write(path, set);
            Log.Information("Wrote {Path:l}", Path.GetFullPath(path));
        }
        catch (Exception error) when (Files.IsFailure(error) && CanBeRescued)
        {
            throw new IOException($"{path} could not be written: {error.Message} The results are in {Rescue(set)}.", error);
        }
    }

    // There will be no later try, so any place is better than none.
    private string Rescue(ErpSet set)
    {
        try
        {
            return WriteUnderNewName(path, set);
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            return WriteUnderNewName(Path.Combine(Directory.CreateTempSubdirectory("streamavg-").FullName, Path.GetFileName(path)), set);
        }
    }

    private string WriteUnderNewName(string like, ErpSet set)
    {
        var file = ErpSetFile.FreeNameAfter(like);
        Write(file, set);
        return _written = Path.GetFullPath(file);
    }
}
