using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>Gathers records by their names, in any order, and checks that they make a study.</summary>
internal sealed class PerpDataBuilder(PerpInput input)
{
    private const int FewestPoints = 3;
    private const string LeaveOut = "Leave the subject out, or choose tasks with --task.";

    // Beyond these, sums of squares leave the range of a double.
    private const double Largest = 1e100, Smallest = 1e-100;

    private readonly Dictionary<(string Subject, string Task), Block> _blocks = [];
    private readonly List<string> _gaps = [], _warnings = [];

    public void Warn(params IEnumerable<string> warnings) => _warnings.AddRange(warnings);

    /// <summary>Adds one subject's task, which has a wave for each electrode, with NaN where a value is missing.</summary>
    public void Add(string subject, string task, IReadOnlyList<double> times, IEnumerable<(string Electrode, double[] Values)> waves)
    {
        var block = new Block(subject, task, times, new(StringComparer.OrdinalIgnoreCase));
        if (!_blocks.TryAdd((subject, task), block))
            throw new InputException($"Subject '{subject}' has task '{task}' twice. Give each subject once.");
        foreach (var (electrode, values) in waves)
        {
            if (!block.Waves.TryAdd(electrode, values))
                throw new InputException($"Subject '{subject}' has two electrodes called '{electrode}'. Rename one.");
        }
    }

    public PerpData Build()
    {
        if (_blocks.Count == 0)
            throw new InputException($"There are no records in {Spelling.List(input.Expand())}.");

        var tasks = ChooseTasks();
        var electrodes = ChooseElectrodes();
        var names = _blocks.Keys.Select(key => key.Subject).Distinct();
        var subjects = names.Select(name => tasks.ConvertAll(task => BlockOf(name, task))).ToList();
        var times = SharedTimes([.. subjects.SelectMany(blocks => blocks)]);
        var data = new PerpData(times, tasks, electrodes, subjects.ConvertAll(blocks => ToSubject(blocks, electrodes)));
        if (_gaps.Count > 0)
            Warn($"Records that lack some values are left out: {Spelling.List(_gaps)}.");
        return data with { Warnings = _warnings };
    }

    private List<string> ChooseTasks()
    {
        var all = _blocks.Keys.Select(key => key.Task).Distinct().ToList();
        return input.Tasks.Count > 0 ? [.. input.Tasks.Select(name => all[ErpMatching.Find("task", name, all)]).Distinct()] : all;
    }

    private List<string> ChooseElectrodes()
    {
        var all = _blocks.Values.SelectMany(block => block.Waves.Keys).Distinct(StringComparer.OrdinalIgnoreCase).ToList();
        return input.Exclude.Except(all, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown
            ? throw new InputException($"There is no electrode '{unknown}' to exclude. {Spelling.Hint(unknown, all)}")
            : [.. all.Except(input.Exclude, StringComparer.OrdinalIgnoreCase)];
    }

    private Block BlockOf(string subject, string task) => _blocks.GetValueOrDefault((subject, task)) is { Waves.Count: > 0 } block
        ? block
        : throw new InputException($"Subject '{subject}' has no data for task '{task}'. {LeaveOut}");

    // The axis that most have is taken for right, so that the message names the odd one even if it comes first.
    private static IReadOnlyList<double> SharedTimes(List<Block> blocks)
    {
        var usual = blocks.GroupBy(block => (block.Times.Count, block.Times[0], block.Times[^1])).MaxBy(same => same.Count())!.First();
        if (blocks.Find(block => !ErpMatching.IsSame(usual.Times, block.Times)) is { } odd)
        {
            var how = odd.Extent == usual.Extent
                ? "its points are spaced differently from those of"
                : $"it has {odd.Extent}, against {usual.Extent} in";
            throw new InputException($"There is another time axis in {odd}: {how} {usual}. All records need the same times.");
        }

        return usual.Times.Count >= FewestPoints
            ? usual.Times
            : throw new InputException(Invariant($"The records have {usual.Extent}. They need at least {FewestPoints} points."));
    }

    private PerpSubject ToSubject(List<Block> blocks, List<string> electrodes) => new(blocks[0].Subject, [.. blocks.Select(block =>
    {
        double[]?[] records = [.. electrodes.Select(electrode => RecordOf(block, electrode))];
        return Array.Exists(records, record => record is not null)
            ? records
            : throw new InputException($"No electrode has all its values in {block}. {LeaveOut}");
    })]);

    private double[]? RecordOf(Block block, string electrode)
    {
        if (!block.Waves.TryGetValue(electrode, out var values) || Array.TrueForAll(values, double.IsNaN))
            return null;
        if (Array.Exists(values, double.IsNaN))
        {
            _gaps.Add($"{block.Subject} {block.Task} {electrode}");
            return null;
        }

        var (low, high) = (values.Min(), values.Max());
        if (Math.Max(-low, high) > Largest)
            throw new InputException($"Electrode '{electrode}' has an infinite or huge value in {block}. Correct it, or make it NA.");
        return high - low > Smallest
            ? values
            : throw new InputException($"Electrode '{electrode}' is flat in {block}. Make it NA there, or leave it out with --exclude.");
    }

    private sealed record Block(string Subject, string Task, IReadOnlyList<double> Times, OrderedDictionary<string, double[]> Waves)
    {
        public string Extent => Invariant($"{Times.Count} points from {Times[0]:0.#####} to {Times[^1]:0.#####} s");

        public override string ToString() => $"task '{Task}' of subject '{Subject}'";
    }
}
