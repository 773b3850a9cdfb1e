namespace StreamAverager.Hosting;

/// <summary>One graph over many recordings. It may be run again at any time, and does only what is not done.</summary>
public sealed class Batch
{
    private readonly BatchOptions _options;
    private readonly List<BatchJob> _jobs;
    private readonly List<string> _warnings = [];

    // Inputs that failed and are there no more, such as a name that was mistyped.
    private readonly List<string> _gone;

    /// <summary>Finds the inputs and names their folders. It writes nothing.</summary>
    /// <exception cref="InputException">There is no input, or the results would have no place of their own.</exception>
    public Batch(BatchOptions options)
    {
        var (number, shards) = (_options = options).Shard;
        if (number < 1 || number > shards || options.Jobs < 1)
            throw new ArgumentOutOfRangeException(nameof(options), "Jobs and shards are numbered from 1.");
        CheckOutputs();

        // In one order, however each shard's shell lists them.
        List<string> inputs = [.. RecordingPaths.Expand(options.Inputs, options.Folder, _warnings.Add).Order(StringComparer.Ordinal)];
        var all = PathNames.Shortest(inputs, '-').Zip(inputs, (name, input) => new BatchJob(options, name, input)).ToList();
        _jobs = [.. all.Where((_, i) => i % shards == number - 1)];
        _jobs.ForEach(job => job.CheckFolder());

        var others = (Directory.Exists(options.Folder) ? BatchSummary.ResultsIn(options.Folder) : [])
            .ExceptBy(all.Select(job => job.Name), result => result.Name)
            .ToLookup(result => result.Error is not null && !Path.Exists(result.Input), result => result.Name);
        _gone = number == 1 ? [.. others[true]] : [];
        if (Spelling.List(others[false]) is not "" and var earlier)
            _warnings.Add($"{options.Folder} also holds {earlier}, from an earlier batch. They stay as they are, and count with the rest.");
    }

    /// <summary>How many inputs this shard has.</summary>
    public int Count => _jobs.Count;

    /// <summary>What finding them had to say.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>The table with a row for each input.</summary>
    public string SummaryPath => Path.Combine(_options.Folder, BatchSummary.FileName);

    /// <summary>Runs the inputs that are new, changed or failed. One that fails does not stop the others.</summary>
    /// <param name="done">Hears of each input, one at a time, and of whether it was finished before.</param>
    /// <param name="stop">Gives up the inputs that are not finished.</param>
    public async Task RunAsync(Action<BatchResult, bool> done, CancellationToken stop = default)
    {
        Directory.CreateDirectory(_options.Folder);
        _gone.ForEach(name => BatchRecord.RemoveFailure(Path.Combine(_options.Folder, name)));
        var turn = new Lock();
        try
        {
            // The longest first, so that no core is left with a long one at the end.
            var parallel = new ParallelOptions { MaxDegreeOfParallelism = _options.Jobs, CancellationToken = stop };
            await Parallel.ForEachAsync(_jobs.OrderByDescending(job => job.Size), parallel, async (job, token) =>
            {
                var finished = job.Finished();
                var result = finished ?? await job.RunAsync(token);
                lock (turn)
                    done(result, finished is not null);
            });
        }
        finally
        {
            await BatchSummary.WriteAsync(_options.Folder, _options.Shard.Number);
        }
    }

    private void CheckOutputs()
    {
        if (string.IsNullOrWhiteSpace(_options.Folder) || File.Exists(_options.Folder))
            throw new InputException($"'{_options.Folder}' is not a folder. Name one for the results with -o.");
        BatchSummary.CheckRoomIn(_options.Folder);

        var outputs = _options.Graph.Boxes.SelectMany(box => box.Settings.OutputFiles, (box, file) => (Box: box.Name, File: file)).ToList();
        if (outputs.Count == 0)
            throw new InputException("The graph writes no file, so a batch would keep nothing. Add a csv-writer.");
        foreach (var (box, file) in outputs.Where(output => !BatchRecord.StaysInside(output.File) || output.File == BatchRecord.FileName))
            throw new InputException(
                $"{box}: {file} is no place for each input's own file. Use --set {box}.path=erp{Path.GetExtension(file)}.");
    }
}
