using StreamAverager.Boxes;

namespace StreamAverager.Monitor;

/// <summary>
/// Saves and resets a run's averages on request. The graph's own writers come first. What they do not keep, because there is none or
/// it cannot write, goes to a numbered ERP set in <paramref name="folder"/>.
/// </summary>
internal sealed class Keeper(GraphRun run, string folder) : IAsyncDisposable
{
    private static readonly TimeSpan WriterPatience = TimeSpan.FromSeconds(10);

    private readonly SemaphoreSlim _turn = new(1);
    private readonly Queue<(string Box, ErpSet Set)> _unsaved = [];
    private volatile ResetRecord _lastReset = new(0, []);

    public ResetRecord LastReset => _lastReset;

    /// <summary>Gives the files once they are on disk.</summary>
    public Task<List<string>> SaveAsync() => KeepAsync(clears: false);

    /// <summary>Clears every box, and gives the files that hold what was cleared once they are on disk.</summary>
    public Task<List<string>> ResetAsync() => KeepAsync(clears: true);

    public async ValueTask DisposeAsync()
    {
        await _turn.WaitAsync();
        try
        {
            WriteUnsaved();
        }
        catch (IOException error)
        {
            run.Context.Log.Error("{Cause:l}", error.Message);
        }

        _turn.Dispose();
    }

    // A window that is not full yet has given nothing out, so no writer has it.
    private static bool HoldsBack(Node box, ErpSet set) =>
        box.Plan.Settings is AverageSettings { Mode: AverageMode.Moving or AverageMode.Block, Count: var size }
        && set.Conditions.Any(average => average.Count > 0 && average.Count < size);

    // One turn on the pipeline's thread, so that no epoch can come between the copy and the clearing.
    private Taken Take(IReadOnlyList<Node> nodes, bool clears)
    {
        var sets = new List<(Node Box, ErpSet Set)>();
        foreach (var node in nodes)
        {
            if (node is not { Box: IHoldsResults holder, Layout: MatrixLayout layout })
                continue;
            var results = new LatestResults(layout);
            holder.CopyResults(results);
            if (!results.IsEmpty)
                sets.Add((node, results.ToErpSet(_lastReset.CountedSince(Account.Behind(node))) with { Notes = [.. node.NotesBehind] }));
        }

        Action<Box> call = clears ? box => box.OnReset() : box => box.OnSaveRequested();
        var writes = new List<(Node Box, Task<string?> File)>();
        foreach (var node in nodes)
        {
            if (node.Box is ErpSetSink sink)
                writes.Add((node.Inputs[0].From, sink.FileFromAsync(call)));
            else
                node.Call(call);
        }

        return new Taken(sets, writes, Account.AllOf(nodes));
    }

    private async Task<List<string>> KeepAsync(bool clears)
    {
        await _turn.WaitAsync();
        try
        {
            var parts = await run.CollectAsync<Taken>(nodes => [Take(nodes, clears)]);
            if (clears)
            {
                _lastReset = new ResetRecord(_lastReset.Number + 1, [.. parts.SelectMany(part => part.Accounts)]);
                run.Context.Log.Information("The averages start again at the monitor's request");
            }

            var writes = parts.SelectMany(part => part.Writes).ToList();
            await Task.WhenAny(Task.WhenAll(writes.Select(write => write.File)), Task.Delay(WriterPatience));
            writes.RemoveAll(write => write.File is not { IsCompletedSuccessfully: true, Result: not null });
            foreach (var (box, set) in parts.SelectMany(part => part.Sets))
            {
                if (!writes.Exists(write => write.Box == box) || (clears && HoldsBack(box, set)))
                    _unsaved.Enqueue((box.Name, set with { Graph = run.Context.Graph.Text, Overrides = run.Context.Graph.Overrides }));
            }

            return [.. writes.Select(write => write.File.Result!), .. WriteUnsaved()];
        }
        finally
        {
            _turn.Release();
        }
    }

    private List<string> WriteUnsaved()
    {
        var files = new List<string>();
        for (; _unsaved.TryPeek(out var next); _unsaved.Dequeue())
        {
            files.Add(Write(next.Box, next.Set));
            run.Context.Log.Information("The averages of {Name:l} are kept in {Path:l}", next.Box, files[^1]);
        }

        return files;
    }

    private string Write(string box, ErpSet set)
    {
        try
        {
            return WriteInto(folder);
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            run.Context.Log.Warning("Cannot write in {Folder:l}, so trying a temporary folder: {Cause:l}", folder, error.Message);
        }

        try
        {
            return WriteInto(Directory.CreateTempSubdirectory("streamavg-").FullName);
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            throw new IOException(
                $"The averages of {box} are not saved, and are held until the next save or the end. {error.Message}", error);
        }

        string WriteInto(string place)
        {
            var file = ErpSetFile.FreeNameAfter(Path.Combine(place, string.Join('_', box.Split(Path.GetInvalidFileNameChars())) + ".csv"));
            ErpSetFile.Write(file, set);
            return Path.GetFullPath(file);
        }
    }

    private sealed record Taken(List<(Node Box, ErpSet Set)> Sets, List<(Node Box, Task<string?> File)> Writes, List<Account> Accounts);
}
