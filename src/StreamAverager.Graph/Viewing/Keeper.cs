using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>
/// Saves and resets a run's averages on request. The graph's own writers come first. What they do not keep, because there is none or
/// it cannot write, goes to a numbered ERP set in the results folder.
/// </summary>
internal sealed class Keeper(GraphRun run) : IDisposable
{
    private static readonly TimeSpan WriterPatience = TimeSpan.FromSeconds(10);

    private readonly SemaphoreSlim _turn = new(1);
    private readonly Queue<(string Box, ErpSet Set)> _unsaved = [];
    private volatile ResetRecord _lastReset = new(0, []);

    public ResetRecord LastReset => _lastReset;

    public static string FileNameOf(string box) => string.Join('_', box.Split(Path.GetInvalidFileNameChars())) + ".csv";

    /// <summary>A copy of a box's results; null if it holds none. Call it on the thread that owns the node.</summary>
    public static LatestResults? ResultsOf(Node node)
    {
        if (node is not { Box: IHoldsResults holder, Layout: MatrixLayout layout })
            return null;
        var results = new LatestResults(layout);
        holder.CopyResults(results);
        return results.IsEmpty ? null : results;
    }

    /// <summary>The epochs in each condition of the first box that has some, in words.</summary>
    public static string CountsOf(IReadOnlyList<Node> nodes) =>
        nodes.Select(ResultsOf).FirstOrDefault(results => results is not null) is { } first
            ? Spelling.List(first.View().Conditions.Select(condition => Invariant($"{condition.Name}: {condition.Count}")))
            : "none so far";

    /// <summary>A box's results as a set, with the counts since the last reset.</summary>
    public ErpSet? SetOf(Node node) =>
        ResultsOf(node) is { } results ? node.Host.Describe(results, _lastReset.CountedSince(node.Host.Account)) : null;

    public void Dispose()
    {
        _turn.Wait();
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

    // One turn on the pipeline's thread, so that no epoch can come between the copy and the clearing.
    private Taken Take(IReadOnlyList<Node> nodes, bool clears)
    {
        var sets = new List<(Node Box, ErpSet Set, bool IsUnsent)>();
        foreach (var node in nodes)
        {
            if (SetOf(node) is { } set)
                sets.Add((node, set, clears && ((IHoldsResults)node.Box).HasUnsentResults));
        }

        Action<Box> call = clears ? box => box.OnReset() : box => box.OnSaveRequested();
        var writes = new List<(Node Box, Task<string?> File)>();
        foreach (var node in nodes)
        {
            if (node.Box is IWritesResults writer)
                writes.Add((node.Inputs[0].From, writer.FileFromAsync(() => node.Call(call))));
            else
                node.Call(call);
        }

        return new Taken(sets, writes, Account.AllOf(nodes));
    }

    public async Task<IReadOnlyList<string>> KeepAsync(bool clears)
    {
        await _turn.WaitAsync();
        try
        {
            var isMuted = run.Context.IsMuted;
            var parts = await run.CollectAsync<Taken>(nodes => [Take(nodes, clears)]);
            if (clears)
            {
                _lastReset = new ResetRecord(_lastReset.Number + 1, [.. parts.SelectMany(part => part.Accounts)]);
                run.Context.Log.Information("The averages start again at the monitor's request");
            }

            var writes = parts.SelectMany(part => part.Writes).ToList();
            await Task.WhenAny(Task.WhenAll(writes.Select(write => write.File)), Task.Delay(WriterPatience));
            writes.RemoveAll(write => write.File is not { IsCompletedSuccessfully: true, Result: not null });
            // What a session's past resets cleared was kept at the time.
            foreach (var (box, set, isUnsent) in parts.SelectMany(part => part.Sets).Where(_ => !isMuted))
            {
                if (!writes.Exists(write => write.Box == box) || isUnsent)
                    _unsaved.Enqueue((box.Name, set));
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
            var like = Path.Combine("results", FileNameOf(box));
            return run.Context.Outputs.Rescue(like, file => ErpSetFile.Write(file, set));
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            throw new IOException(
                $"The averages of {box} are not saved, and are held until the next save or the end. {error.Message}", error);
        }
    }

    private sealed record Taken(
        List<(Node Box, ErpSet Set, bool IsUnsent)> Sets, List<(Node Box, Task<string?> File)> Writes, List<Account> Accounts);
}
