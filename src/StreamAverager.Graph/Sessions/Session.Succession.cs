using Serilog;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

// How one graph takes over from another, or from one that crashed.
public sealed partial class Session : IRetuner
{
    private const string StagePrefix = "next-", ReplacedName = "replaced";

    // The parts that were there when the session was resumed.
    private readonly List<ReplayPart> _past;
    private readonly SemaphoreSlim _changing = new(0, 1);
    private int _stages;

    GraphPlan IRetuner.Graph => _current.Run.Context.Graph;

    async Task<(RunStatus Before, RunStatus After)> IRetuner.ApplyAsync(SettingsChange change, Action<double> progress)
    {
        await _changing.WaitAsync();
        var (earlier, before) = (_current, _record.Changes);
        SessionRun? next = null;
        try
        {
            Check(change.Graph, earlier.Run.Context.Graph);
            // The change is on record first, so that a resume after a crash uses it.
            Amend(record => record with { Changes = [.. before, new(Now(_context), change.Overrides, GraphFingerprint.Of(change.Graph))] });
            if (!TrySaveRecord())
                throw new IOException($"The change cannot be put on record in {_folder[SessionFolder.RecordName]}. Is the disk full?");

            Log.Information("Averaging the session anew with {Change:l}", string.Join(", ", change.Overrides));
            (next = new SessionRun(ContextOf(change.Graph, _record), NewStage(), claim: _ => { })).Start(_relay.Hurry);
            await OnOwnThread(() => ReplayRecording(next, progress));
            return await InTurnAsync(() => SucceedAsync(earlier, next));
        }
        catch (Exception error) when (_current == earlier)
        {
            _relay.CallOff();
            Amend(record => record with { Changes = before });
            TrySaveRecord();
            await (next?.AbandonAsync() ?? Task.CompletedTask);
            next?.Dispose();
            var cause = error is OperationCanceledException ? new InputException("The session is ending.") : error;
            Log.Warning("The settings stay as they were. {Cause:l}", cause.Message);
            if (cause != error)
                throw cause;
            throw;
        }
        finally
        {
            _changing.Release();
        }
    }

    private static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Throws what has stopped a box of the new graph, unless that box of the old one has stopped too.</summary>
    private static void ThrowIfWorse(RunStatus? before, RunStatus after)
    {
        var stopped = before?.Boxes.Where(box => box.Failure is not null).Select(box => box.Name).ToHashSet() ?? [];
        if (after.Boxes.FirstOrDefault(box => box.Failure is not null && !stopped.Contains(box.Name)) is { Failure: { } cause } box)
            throw new InputException(cause is InputException or MisfitException ? cause.Message : $"{box.Name}: {cause.Message}", cause);
    }

    private void Check(GraphPlan changed, GraphPlan running)
    {
        _ending.Token.ThrowIfCancellationRequested();
        var recorded = running.Boxes.Where(NeedsArrivals).Select(box => box.Name).ToList();
        if (changed.Boxes.FirstOrDefault(box => NeedsArrivals(box) && !recorded.Contains(box.Name)) is { } source)
            throw new InputException($"{source.Name}: the times of arrival that this needs were not recorded. It takes a new session.");

        static bool NeedsArrivals(BoxPlan box) => box.Inputs is [] && box.Settings.Create() is SourceBox { UsesArrivalTimes: true };
    }

    private Stage NewStage()
    {
        var state = _folder[SessionFolder.StateName];
        if (_stages == 0)
            Array.ForEach(Directory.GetDirectories(state, StagePrefix + "*"), left => Directory.Delete(left, recursive: true));
        return new Stage(Path.Combine(state, Invariant($"{StagePrefix}{++_stages}")), Path.Combine(state, ReplacedName));
    }

    private List<ReplayPart> OpenPast(
        int last, long? length, IReadOnlyList<SessionRecord.Reset> resets, ILogger log, Action<double> progress)
    {
        var (total, done) = (_folder.Parts.Sum(part => (double)new FileInfo(part.Path).Length), 0.0);
        var parts = _folder.OpenParts(resets, Open, log, last);
        return length is null ? parts : [.. parts[..^1], parts[^1] with { Length = length }];

        IRecording Open(string file)
        {
            var (from, share) = (done, new FileInfo(file).Length / total);
            done += share;
            return Recording.Open(file, new ReadReport(log.Warn, Show));

            void Show(string step, double fraction) => progress(step is "Reading" ? Math.Min(from + (share * fraction), 1) : 0);
        }
    }

    private void ReplayRecording(SessionRun next, Action<double> progress)
    {
        var (last, length, resets) = _relay.Cut();
        if (_relay.File is { } file && !file.TrySync(DiskPatience))
            throw new IOException($"{file.Path} is not all on the disk, so the session cannot be averaged anew. Is the disk full?");
        Replay(OpenPast(last, length, resets, Serilog.Core.Logger.None, progress), next, _ending.Token);
    }

    private void Replay(List<ReplayPart> parts, SessionRun next, CancellationToken stop)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, next.Run.Aborted);
        try
        {
            new RecordingFeed(parts) { IsCatchingUp = true }.Run(next.Run, either.Token);
            _relay.CatchUp(next.Run);
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            // The status says which setting did not fit.
        }
        finally
        {
            parts.ForEach(part => part.Recording.Dispose());
        }

        if (next.Run.Aborted.IsCancellationRequested)
            ThrowIfWorse(null, next.Run.StatusAsync().GetAwaiter().GetResult());
    }

    // A stop does not cut this short, or the files would be left without the trials of the past.
    private async Task ResumeAsync()
    {
        await OnOwnThread(() => Replay(_past, _current, CancellationToken.None));
        var listed = _past.Count > 0 ? _folder.CountTrials() : 0;
        var accounts = (await SucceedAsync(null, _current)).After.Accounts;
        var found = accounts.Select(account => account.Count(Outcome.Received) + account.Count(Outcome.Repeated)).DefaultIfEmpty().Max();
        if (found < listed)
        {
            Log.Warning(
                "The last {Missing} trials never reached the recording, and no longer count. The earlier results are in {Folder:l}",
                listed - found, Path.Combine(_folder[SessionFolder.StateName], ReplacedName));
        }

        var counts = await _current.Run.CollectAsync<string>(nodes => [Keeper.CountsOf(nodes)]);
        if (_past.Count > 0)
            Log.Information("The session has resumed with all the trials of its recording ({Epochs:l})", string.Join("; ", counts));
    }

    private async Task<(RunStatus Before, RunStatus After)> SucceedAsync(SessionRun? earlier, SessionRun next)
    {
        RunStatus? before = null, after = null;
        await next.WriteAsync();
        await OnOwnThread(() =>
        {
            _relay.CatchUp(next.Run);
            _relay.Switch(next.Run, () =>
            {
                // Each answers only when it has worked off all that it was given.
                (before, after) = (earlier?.Run.StatusAsync().GetAwaiter().GetResult(), next.Run.StatusAsync().GetAwaiter().GetResult());
                if (before is not null)
                    ThrowIfWorse(before, after);
                next.Gate.TakeOver(earlier?.Gate, Log);
                _current = next;
            });
        });

        TakeOver(next);
        await (earlier?.EndAsync() ?? Task.CompletedTask);
        earlier?.Dispose();
        next.PutInPlace(isFirstTry: true);
        foreach (var warning in next.Run.Context.Graph.Warnings)
            Log.Warn(warning);
        if (earlier is not null)
            SaveGraph(next.Run.Context.Graph);
        return (before ?? after!, after!);
    }

    private void SaveGraph(GraphPlan graph)
    {
        Log.Information("The new settings are in force");
        try
        {
            _folder.Write(graph);
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            Log.Warning("The change is on record, but not in {Path:l}. {Cause:l}", _folder[SessionFolder.GraphName], error.Message);
        }
    }
}
