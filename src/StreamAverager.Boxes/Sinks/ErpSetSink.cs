namespace StreamAverager.Boxes;

/// <summary>
/// A box that keeps the newest average of each condition in a file. It rewrites the file every few seconds, off the pipeline's thread.
/// When the averages start again, the earlier ones go to a numbered file first.
/// </summary>
internal abstract class ErpSetSink(string path, QualitySettings? quality) : Box, IWritesResults, IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2), LongestPause = TimeSpan.FromSeconds(10);

    // Writing a large set must not take more than this share of a core.
    private const double MostLoad = 0.05;

    private SinkWorker<Action> _worker = null!;
    private LatestResults? _results;
    private QualityGatherer? _quality;
    private Account? _accountAtReset;
    private long _nextWrite;
    private volatile bool _isStale, _isEnding;
    private string? _written;

    public override long LostResults => _worker.Lost;

    public IReadOnlyList<string> Caveats { get; private set; } = [];

    private string FilePath => Host.Run.OutputPath(path);

    /// <summary>Whether the averages from before a reset or a change of layout would be lost without a file of their own.</summary>
    protected virtual bool KeepsEarlierSets => true;

    /// <summary>Whether the pointwise SEM of an average without an interval would reach the file.</summary>
    protected virtual bool StoresGatheredError => true;

    /// <summary>Whether <see cref="Write"/> writes the results themselves, and not only a description of them.</summary>
    protected virtual bool CanBeRescued => true;

    // A set from before a reset is the only copy, so the queue never drops one.
    public override void OnStart() => _worker = new SinkWorker<Action>(Host, Host.Run.IsLive ? int.MaxValue : 64, job => job());

    public override void OnLayout(MatrixLayout layout)
    {
        if (_results is not null)
            OnReset();
        _quality = new QualityGatherer(Host, layout, quality ?? new(), StoresGatheredError);
        _results = new LatestResults(layout);
    }

    public override void OnMatrix(in Matrix matrix)
    {
        _results!.Put(matrix);
        _isStale = true;
    }

    public override void OnTick()
    {
        if (_isStale && _worker.IsIdle && Host.Run.Clock.GetTimestamp() >= Volatile.Read(ref _nextWrite))
            PostRefresh();
    }

    public override void OnReset()
    {
        _quality?.Reset();
        if (_results is null || !KeepsEarlierSets)
            return;

        // A session's sets add up to its table of trials, so there even a block that lost every trial keeps its counts.
        var earlier = Snapshot();
        if (!_results.IsEmpty || (earlier.Session is not null && earlier.Conditions.Any(HasLosses)))
        {
            _worker.Post(() => Keep(earlier));
            _isStale = true;
        }

        _results.Clear();
        _accountAtReset = Host.Account;
    }

    public override void OnEnd()
    {
        _isEnding = true;
        _worker.Dispose();
        // A run that saw no marker leaves no file, which would only stand in the way of the next try. After a reset the file is
        // written even if empty, or it would keep an outdated copy of the averages that now have a numbered one.
        if (_results is not null && (!_results.IsEmpty || Host.Account.Count(Outcome.Received) > 0))
            WriteLast(Snapshot());
        _worker.Finish();
    }

    public override void Save(BinaryWriter writer)
    {
        _results!.Save(writer);
        _quality!.Save(writer);
        Account.Save(_accountAtReset, writer);
    }

    public override void Restore(BinaryReader reader)
    {
        _results!.Restore(reader);
        _quality!.Restore(reader);
        _accountAtReset = Account.Read(reader);
        _isStale = !_results.IsEmpty;
    }

    public virtual void Dispose() => _worker?.Dispose();

    public override void OnSaveRequested()
    {
        if (_results is { IsEmpty: false })
            PostRefresh();
    }

    public Task<string?> FileFromAsync(Action makeCall)
    {
        var done = new TaskCompletionSource<string?>(TaskCreationOptions.RunContinuationsAsynchronously);
        _worker.Post(() => _written = null);
        makeCall();
        _worker.Post(() => done.SetResult(_written));
        return done.Task;
    }

    /// <summary>Replaces a file, or a pair of them, atomically. Called on any thread.</summary>
    protected abstract void Write(string file, ErpSet set);

    private ErpSet Snapshot() => _quality!.Describe(Host.Describe(_results!, Host.Account.Since(_accountAtReset)));

    private static bool HasLosses(ErpCondition condition) => condition.Rejected.Count + condition.Dropped.Count > 0;

    private void PostRefresh()
    {
        var set = Snapshot();
        _isStale = false;
        _worker.Post(() => Refresh(set));
    }

    private void Refresh(ErpSet set)
    {
        var began = Host.Run.Clock.GetTimestamp();
        try
        {
            Host.Run.Outputs.Write(path, file => Write(file, set));
            _written = Path.GetFullPath(FilePath);
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            // The next try takes fresher averages than these.
            _isStale = true;
            Log.Warning(
                "Cannot write {Path:l}: {Cause:l} Free some disk space, or close the program that has it open. "
                + "Averaging goes on, and this will be tried again",
                FilePath, error.Message.TrimEnd('.') + ".");
        }

        var pause = Math.Clamp(
            Host.Run.Clock.GetElapsedTime(began).TotalSeconds / MostLoad, Interval.TotalSeconds, LongestPause.TotalSeconds);
        Volatile.Write(ref _nextWrite, began + (long)(pause * Host.Run.Clock.TimestampFrequency));
    }

    private void Keep(ErpSet earlier) =>
        Log.Information("The averages so far are kept in {Path:l}", _isEnding ? Rescue(earlier) : WriteUnderNewName(earlier));

    private void WriteLast(ErpSet set)
    {
        if (KeepsEarlierSets && set.Averaging is { Mode: not "cumulative" and var mode })
        {
            Caveats = [.. set.Conditions.Where(each => each.Count < each.Accepted).Select(each => Invariant(
                $"{path} holds only {each.Count} of the {each.Accepted} epochs of '{each.Name}', because the mode is {mode}. ")
                + "'mode: cumulative' keeps all")];
        }

        try
        {
            Host.Run.Outputs.Write(path, file => Write(file, set));
            Log.Information("Wrote {Path:l}", Path.GetFullPath(FilePath));
        }
        catch (Exception error) when (Files.IsFailure(error) && CanBeRescued)
        {
            throw new IOException($"{FilePath} could not be written: {error.Message} The results are in {Rescue(set)}.", error);
        }
    }

    private string Rescue(ErpSet set) => _written = Host.Run.Outputs.Rescue(path, file => Write(file, set));

    // While the run lasts, a failure here is tried again.
    private string WriteUnderNewName(ErpSet set)
    {
        var name = "";
        Host.Run.Outputs.Write(path, file => Write(name = ErpSetFile.FreeNameAfter(file), set));
        return _written = Path.GetFullPath(name);
    }
}
