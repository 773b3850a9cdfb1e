namespace StreamAverager.Analysis;

/// <summary>One subject's ERP in one task at one electrode.</summary>
public sealed record PerpRecord(string Task, string Subject, string Electrode, double[] Values);

/// <summary>One subject's ERPs by task and then electrode, in the study's order; null where there is none.</summary>
public sealed record PerpSubject(string Name, double[]?[][] Records);

/// <summary>A study in which every subject has every task, on one time axis. Records are finite and not flat.</summary>
public sealed record PerpData(
    IReadOnlyList<double> Times, IReadOnlyList<string> Tasks, IReadOnlyList<string> Electrodes, IReadOnlyList<PerpSubject> Subjects)
{
    /// <summary>What was left out on reading, in words for the user.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Every record that there is, by task, then subject, then electrode.</summary>
    internal IEnumerable<PerpRecord> Records =>
        from task in Tasks.Index()
        from subject in Subjects
        from electrode in Electrodes.Index()
        let values = subject.Records[task.Index][electrode.Index]
        where values is not null
        select new PerpRecord(task.Item, subject.Name, electrode.Item, values);

    internal PerpData Where(Func<PerpSubject, bool> keep) => this with { Subjects = [.. Subjects.Where(keep)] };

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Subjects.Count} subjects, {Tasks.Count} tasks, {Electrodes.Count} electrodes and {Times.Count} points");
}
