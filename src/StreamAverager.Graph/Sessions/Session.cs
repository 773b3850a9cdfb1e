using Serilog;
using StreamAverager.Formats;
using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>
/// One participant's visit in one folder. The raw recording is the truth, and all results follow from it: after a crash or a change
/// of settings, a new graph replays it, catches up and takes over, while the recording goes on.
/// </summary>
public sealed partial class Session : IGraphRunner
{
    private const long LittleRoom = 1_000_000_000;

    private static readonly TimeSpan TidyInterval = TimeSpan.FromMilliseconds(500), DiskPatience = TimeSpan.FromSeconds(10);

    private readonly RunContext _context;
    private readonly SessionFolder _folder;
    private readonly Admission _admission;
    private readonly StateKeeper _state;
    private readonly Relay _relay;
    private readonly Lock _recordTurn = new();

    // Saves and resets take turns with each other, and with the switch from one graph to the next.
    private readonly SemaphoreSlim _keeping = new(0, 1);
    private readonly CancellationTokenSource _ending = new();
    private readonly DateTimeOffset _started;
    private volatile SessionRun _current;
    private SessionRecord _record;
    private SessionRecord? _saved;
    private IReadOnlyList<string> _failures = [];

    /// <summary>Takes the context's folder as a new session, or as one to resume, and starts the boxes.</summary>
    /// <param name="context">The graph and its surroundings.</param>
    /// <param name="log">A sink of the context's log.</param>
    /// <param name="continues">Whether a session that was finished, or cut short long ago, may go on.</param>
    /// <exception cref="InputException">The folder cannot be this run's session. Nothing in it has been changed.</exception>
    public Session(RunContext context, SessionLog log, bool continues)
    {
        (_folder, _started) = (new SessionFolder(context.Folder), context.Clock.GetLocalNow());
        _admission = new Admission(_folder, context, continues);
        _record = _admission.Record;
        _context = context with { Session = _record.Label };
        _context.Outputs = new OutputFiles(_context);
        _state = new StateKeeper(Path.Combine(_folder[SessionFolder.StateName], "state.bin"), context.Log);
        try
        {
            _past = _admission is { Resumes: true, StartsOver: false } ? OpenPast(int.MaxValue, null, _record.Resets, Log, _ => { }) : [];
            _current = new SessionRun(ContextOf(_admission.Graph, _record), _admission.Resumes ? NewStage() : null, Claim);
            _folder.Write(_saved = _record);
            _folder.Write(_admission.Graph);
            if (_admission.StartsOver)
                _folder.Parts.ToList().ForEach(part => OutputFiles.Tell(Log, OutputFile.MoveAside(part.Path)));
            _relay = new Relay(_context, _record, _current.Run, () => ResetAsync().GetAwaiter().GetResult());
            log.Open(_context, _folder[SessionFolder.LogName]);
        }
        catch (Exception error)
        {
            Dispose();
            _admission.Withdraw();
            if (Files.IsFailure(error))
                throw _admission.Unusable(error);
            throw;
        }
    }

    /// <inheritdoc/>
    public ILogger Log => _context.Log;

    /// <inheritdoc/>
    public IRetuner? Retuner => _context.IsLive ? this : null;

    /// <summary>Where the report goes.</summary>
    public string ReportPath => _folder[SessionFolder.ReportName];

    /// <summary>The files of its averages, once it has ended.</summary>
    public IReadOnlyList<string> ErpSets { get; private set; } = [];

    /// <inheritdoc/>
    public IEnumerable<string> UnfinishedFiles => _current.Run.UnfinishedFiles.Concat(_relay.File is { } raw ? [raw.Path] : []);

    /// <inheritdoc/>
    public Task RunLiveAsync(LslConfig config, CancellationToken cancellation) => RunAsync(_context.LiveFeed(config), cancellation);

    /// <inheritdoc/>
    public Task ReplayAsync(double? seconds, CancellationToken cancellation) => RunAsync(_context.ReplayFeed(seconds), cancellation);

    /// <inheritdoc/>
    public async Task<RunStatus> StatusAsync()
    {
        var status = await _current.Run.StatusAsync();
        UnwritableFile[] unwritable = [.. _context.Outputs.Unwritable, .. status.Unwritable];
        return status with { Started = _started, Failures = _failures, Unwritable = unwritable };
    }

    /// <inheritdoc/>
    public Task<ResultsLook?> LookAsync(string? box = null) => _current.Run.LookAsync(box);

    /// <inheritdoc/>
    public Task<SignalLook?> SignalAsync(string? box, double seconds, int columns) => _current.Run.SignalAsync(box, seconds, columns);

    /// <inheritdoc/>
    public Task<TrialsLook> TrialsAsync(string? box, string? channel) => _current.Run.TrialsAsync(box, channel);

    /// <inheritdoc/>
    public Task<IReadOnlyList<string>> SaveAsync() => InTurnAsync(() => _current.Run.SaveAsync());

    /// <inheritdoc/>
    public Task<IReadOnlyList<string>> ResetAsync() => InTurnAsync(async () =>
    {
        var files = _relay.Reset(_current.Run);
        await Task.Run(() =>
        {
            // The place of the reset must be in the recording, and the reset in the record, before it is answered.
            _relay.File?.TrySync(DiskPatience);
            TrySaveRecord();
        });
        return await files;
    });

    /// <inheritdoc/>
    public void Dispose()
    {
        _past?.ForEach(part => part.Recording.Dispose());
        _current?.Dispose();
        _relay?.Dispose();
        _context.Outputs.Dispose();
        _state.Dispose();
        _admission.Dispose();
        _keeping.Dispose();
        _changing.Dispose();
        _ending.Dispose();
    }

    /// <summary>The time, in whole seconds.</summary>
    internal static DateTimeOffset Now(RunContext run)
    {
        var now = run.Clock.GetLocalNow();
        return now.AddTicks(-(now.Ticks % TimeSpan.TicksPerSecond));
    }

    private RunContext ContextOf(GraphPlan graph, SessionRecord record) => _context with { Graph = graph, Notes = record.Notes };

    private void Claim(IReadOnlyList<Node> nodes)
    {
        foreach (var node in nodes)
        {
            if (Clearance.FilesOf(node).Find(_folder.Reserves) is { } file)
                throw Clearance.Mistake(node, $"the session itself writes {file}. Use --set {node.Name}.path=ANOTHER.");
        }

        Clearance.Claim(nodes, _context.Outputs, _admission.Resumes ? IsOwn : null);
        if (!_context.Outputs.TryClaim(_folder[SessionFolder.RawName]))
            throw new InputException($"{_folder[SessionFolder.RawName]} is being written by another node. Stop that one first.");

        // A file elsewhere may be another participant's by now.
        bool IsOwn(Node box, string file) => box.Box is IRecorder || SessionFolder.Contains(_folder.Path, file);
    }

    private async Task RunAsync(IFeed feed, CancellationToken stop)
    {
        var ended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var stopping = stop.Register(() => _ = _ending.CancelAsync());
        Amend(record => record with { End = null });
        TrySaveRecord();
        _current.Start(_relay.Hurry);
        if (_admission.Resumes)
            _relay.Cut();
        else
            _relay.Switch(_current.Run, () => TakeOver(_current));
        Log.Information(
            _admission is { Resumes: true, StartsOver: false }
                ? "Resuming the session {Folder:l}, which began at {Start:yyyy-MM-dd HH:mm}"
                : "The session is {Folder:l}",
            Path.GetFullPath(_folder.Path), _record.Start);

        if (_folder.FreeBytes is < LittleRoom and var free)
            Log.Warning("The session's disk has only {Megabytes:0} MB free. An hour of 64 channels at 1 kHz takes 1,000", free / 1e6);

        var feeding = feed.RunAsync(_relay, _ending.Token);
        Task[] chores = [KeepTidyAsync(ended.Task), _state.KeepAsync(ended.Task)];
        var hasCaughtUp = false;
        try
        {
            await (_admission.Resumes ? ResumeAsync() : Task.CompletedTask);
            _keeping.Release();
            _changing.Release();
            hasCaughtUp = true;
            await feeding;
        }
        catch (OperationCanceledException) when (_ending.IsCancellationRequested)
        {
            // Being stopped is how a live run ends.
        }
        finally
        {
            await _ending.CancelAsync();
            await feeding.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await EndAsync(hasCaughtUp, isFinished: !feeding.IsFaulted);
            ended.SetResult();
            await Task.WhenAll(chores);
        }
    }

    /// <summary>Makes a graph the one that the session shows and saves.</summary>
    private void TakeOver(SessionRun run)
    {
        _current = run;
        _state.Follow(run.Run);
        run.Run.Aborted.Register(() => _ = _ending.CancelAsync());
    }

    /// <summary>Keeps the record up to date, and tries again to replace the files that were held.</summary>
    private async Task KeepTidyAsync(Task ended)
    {
        while (await Task.WhenAny(ended, Task.Delay(TidyInterval)) != ended)
        {
            TrySaveRecord();
            if (_keeping.CurrentCount > 0)
                await InTurnAsync(() => Task.FromResult(_current.PutInPlace(isFirstTry: false)));
        }
    }

    private async Task EndAsync(bool hasCaughtUp, bool isFinished)
    {
        List<string> failures = [.. _relay.Finish()];
        if (hasCaughtUp)
        {
            await _changing.WaitAsync();
            failures.AddRange(await InTurnAsync(EndGraphAsync));
            _changing.Release();
        }
        else
        {
            await _current.AbandonAsync();
        }

        // A graph that proved wrong has finished nothing. If it never had a trial, the next try may be with another.
        var status = await _current.Run.StatusAsync();
        var hadTrials = (!hasCaughtUp && _past.Count > 0)
            || status.Accounts.Any(account => account.Count(Outcome.Arrived) + account.Count(Outcome.Rejected) > 0);
        if (hasCaughtUp && isFinished && !_current.Run.Aborted.IsCancellationRequested)
            Amend(record => record with { End = Now(_context) });
        else if (!hadTrials)
            Amend(record => record with { Boxes = null });
        // Only a change that a crash kept from being refused can fail to fit the past.
        else if (!hasCaughtUp && _current.Run.Aborted.IsCancellationRequested)
            Amend(record => record with { Changes = [.. record.Changes.SkipLast(1)] });
        _failures = TrySaveRecord() ? failures : [.. failures, $"{_folder[SessionFolder.RecordName]} could not be written."];
    }

    private async Task<List<string>> EndGraphAsync()
    {
        var (run, failures) = (_current.Run, await _current.EndAsync());
        if (!_current.PutInPlace(isFirstTry: false))
            failures.Add($"Another program has kept files of {_folder.Path} from being replaced. The log says which.");
        ErpSets = [.. run.Nodes
            .Where(node => node is { Box: IWritesResults, Inputs: [{ Layout: MatrixLayout { Averaging: not null } }, ..] })
            .SelectMany(node => Clearance.FilesOf(node).Take(1))];

        // A session keeps its averages even if the graph has no writer for them.
        if (ErpSets is [] && run.Nodes.Select(run.Keeper.SetOf).FirstOrDefault(set => set is not null) is { } set)
        {
            try
            {
                var isTaken = run.Nodes.SelectMany(Clearance.FilesOf).Any(file => Path.GetFileNameWithoutExtension(file) is "erp");
                ErpSets = [_folder[isTaken ? "averages.csv" : "erp.csv"]];
                ErpSetFile.Write(ErpSets[0], set);
            }
            catch (Exception error) when (Files.IsFailure(error))
            {
                failures.Add($"{ErpSets[0]} could not be written. {error.Message}");
            }
        }

        return failures;
    }

    private async Task<T> InTurnAsync<T>(Func<Task<T>> work)
    {
        await _keeping.WaitAsync();
        try
        {
            return await work();
        }
        finally
        {
            _keeping.Release();
        }
    }

    private void Amend(Func<SessionRecord, SessionRecord> change)
    {
        lock (_recordTurn)
            _record = change(_record);
    }

    private bool TrySaveRecord()
    {
        lock (_recordTurn)
        {
            try
            {
                if (!ReferenceEquals(_record = _relay.Complete(_record), _saved))
                    _context.Outputs.WriteAt(_folder[SessionFolder.RecordName], _ => _folder.Write(_record));
                _saved = _record;
                return true;
            }
            catch (Exception error) when (Files.IsFailure(error))
            {
                Log.Warning("Cannot write {Path:l}: {Cause:l} This will be tried again", _folder[SessionFolder.RecordName], error.Message);
                return false;
            }
        }
    }
}
