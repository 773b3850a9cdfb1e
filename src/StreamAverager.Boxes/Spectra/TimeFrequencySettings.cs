namespace StreamAverager.Boxes;

[BoxType("time-frequency", StreamKind.Matrices, Averages = true)]
[Description("Keeps the mean power and the inter-trial coherence of each condition's epochs, from Morlet wavelets.")]
internal sealed record TimeFrequencySettings : BoxSettings
{
    [Input(StreamKind.Matrices), Description("The epochs.")]
    public required string Input { get; init; }

    [Input(StreamKind.Markers), Description("The markers that reset_on reads. By default those that cut the epochs.")]
    public string? Markers { get; init; }

    [Description("Hertz: a rising list such as [6, 10, 20], or { from: 4, to: 40, step: 2 }.")]
    public required FrequencySettings Frequencies { get; init; }

    [Description("The wavelets' width: one number, one for each frequency, or two that rise evenly from first to last. By default 7.")]
    public IReadOnlyList<double>? Cycles { get; init; }

    [Description("Give power as the change in decibels from its mean over these seconds, such as [-0.5, -0.2].")]
    public StretchSettings? Baseline { get; init; }

    [Description("Marker codes, ranges or wildcards at which all conditions start again, with the first epoch at or after the marker.")]
    public IReadOnlyList<string>? ResetOn { get; init; }

    public override bool ImpliesMarkers => ResetOn is not null && Markers is null;

    public override Box Create() => new TimeFrequencyBox(this);

    public override IEnumerable<Problem> Problems()
    {
        var hertz = Frequencies?.ToList();
        if (Frequencies is not null && hertz is null)
        {
            yield return new("frequencies", Invariant(
                $"'frequencies' must be 1 to {FrequencySettings.Most} rising numbers above 0, as in [6, 10] or {{ from: 4, to: 40 }}."));
        }

        if (Cycles is not null && !Cycles.All(cycles => cycles >= 1))
            yield return new("cycles", "'cycles' must be 1 or more. From 3 to 10 is usual.");
        if (Cycles is { Count: not (1 or 2) } && hertz is not null && Cycles.Count != hertz.Count)
            yield return new("cycles", Invariant($"'cycles' must be one number, two, or one for each of the {hertz.Count} frequencies."));
        if (Baseline is { IsSound: false })
            yield return new("baseline", "'baseline' must be a start and a later end in seconds, such as [-0.5, -0.2].");
        foreach (var problem in ResettingBox.Problems(ResetOn))
            yield return problem;
    }

    public override IEnumerable<Problem> Warnings(BoxPlan box)
    {
        if (EpochBehind(box) is not var (start, end))
            yield break;
        var fit = new WaveletFit(Wavelets(), start, end);
        if (fit.TooLong() is { } refusal)
            yield return new("frequencies", refusal);
        else if (fit.Spoilt(Baseline) is { } doubt)
            yield return new("baseline", doubt);
    }

    /// <summary>The seconds that the epochs span, if the graph says.</summary>
    internal static (double Start, double End)? EpochBehind(BoxPlan box) => box.Settings switch
    {
        EpochSettings epoch => (epoch.Start, epoch.End),
        WindowSettings window => (0, window.Length),
        _ => box.Inputs is [var input, ..] ? EpochBehind(input.From) : null,
    };

    internal Morlet[] Wavelets()
    {
        var hertz = Frequencies.ToList()!;
        return [.. hertz.Select((frequency, i) => new Morlet(frequency, Cycles switch
        {
            null => 7,
            [var first, var last] when i > 0 => double.Lerp(first, last, (frequency - hertz[0]) / (hertz[^1] - hertz[0])),
            [var all] => all,
            _ => Cycles[i],
        }))];
    }
}

internal sealed record FrequencySettings
{
    internal const int Most = 1000;

    [Shorthand, Description("Each frequency. A bare list stands for this.")]
    public IReadOnlyList<double>? Values { get; init; }

    [Description("The first frequency of an even row.")]
    public double? From { get; init; }

    [Description("The frequency at which it ends.")]
    public double? To { get; init; }

    [Range(0, double.MaxValue, MinimumIsExclusive = true), Description("Hertz from each to the next.")]
    public double Step { get; init; } = 1;

    /// <summary>Null unless they are a rising row.</summary>
    internal IReadOnlyList<double>? ToList()
    {
        IReadOnlyList<double> hertz = (Values, From, To) switch
        {
            ({ } values, null, null) => values,
            (null, { } from, { } to) =>
                [.. Enumerable.Range(0, Most + 1).Select(i => Math.Round(from + (i * Step), 9)).TakeWhile(frequency => frequency <= to)],
            _ => [],
        };
        return hertz is [> 0, ..] and { Count: <= Most } && hertz.Zip(hertz.Skip(1)).All(pair => pair.First < pair.Second) ? hertz : null;
    }
}

internal sealed record StretchSettings
{
    [Shorthand, Description("The start and the end. A bare list stands for this.")]
    public IReadOnlyList<double>? Between { get; init; }

    [Description("Seconds from the marker.")]
    public double? Start { get; init; }

    [Description("Seconds from the marker.")]
    public double? End { get; init; }

    internal (double Start, double End) Seconds => (Between, Start, End) switch
    {
        ([var start, var end], null, null) => (start, end),
        (null, { } start, { } end) => (start, end),
        _ => (double.NaN, double.NaN),
    };

    internal bool IsSound => Seconds.Start <= Seconds.End;
}
