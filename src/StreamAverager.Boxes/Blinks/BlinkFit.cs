namespace StreamAverager.Boxes;

/// <summary>What a calibration found.</summary>
/// <param name="Remover">Null if nothing is to be removed.</param>
/// <param name="Channels">Whether each electrode took part.</param>
internal sealed record BlinkFit(ComponentRemover? Remover, bool[] Channels)
{
    /// <summary>With fewer, a blink's component takes much of the brain's signal with it.</summary>
    public const int FewestChannels = 6;

    public const double FewestSeconds = 10;

    /// <summary>The length of the calibration.</summary>
    public double Seconds { get; init; }

    public IReadOnlyList<BlinkComponent> Components { get; init; } = [];

    /// <summary>Why nothing is removed.</summary>
    public string Obstacle { get; init; } = "";

    public static BlinkFit None(string obstacle) => new(null, []) { Obstacle = obstacle };

    /// <param name="channels">The electrodes that are fit to use.</param>
    /// <param name="waves">Their filtered signals.</param>
    /// <param name="rate">Samples per second.</param>
    /// <param name="nearEyes">The electrodes in which to look for blinks.</param>
    /// <param name="levels">The offset of every electrode.</param>
    public static BlinkFit Of(int[] channels, double[][] waves, double rate, int[] nearEyes, double[] levels)
    {
        if (channels.Length < FewestChannels)
            return None(Invariant($"only {channels.Length} electrodes were working, and ICA needs {FewestChannels}"));
        if (waves[0].Length < 0.9 * FewestSeconds * rate)
            return None(Invariant($"ICA needs {FewestSeconds} s of sound signal"));

        Array.ForEach(waves, wave => Waves.Centre(wave));
        var found = BlinkSearch.In(waves, [.. nearEyes.Select(eye => Array.IndexOf(channels, eye)).Where(index => index >= 0)], rate);
        if (found is [])
            return None("no component is clearly blinks. If the participant hardly blinked, raise 'calibration'");

        // From here on, channels are counted among all the electrodes.
        var places = Enumerable.Range(0, levels.Length).Select(channel => Array.IndexOf(channels, channel)).ToArray();
        double[] silence = new double[waves[0].Length];
        var covariance = Waves.Gram(Array.ConvertAll(places, place => place < 0 ? silence : waves[place]));
        found = found.ConvertAll(blink => blink with
        {
            Pattern = Array.ConvertAll(places, place => place < 0 ? 0 : blink.Pattern[place]),
            Strongest = channels[blink.Strongest],
        });
        var remover = new ComponentRemover(covariance, [.. found.Select(blink => blink.Pattern)], levels);
        return new(remover, Array.ConvertAll(places, place => place >= 0)) { Components = found };
    }

    public static BlinkFit Read(BinaryReader reader) =>
        reader.ReadList(reader.ReadBoolean) is [_, ..] channels ? new(ComponentRemover.Read(reader), [.. channels]) : None("");

    public void Save(BinaryWriter writer)
    {
        writer.WriteList(Channels, writer.Write);
        Remover?.Save(writer);
    }

    /// <summary>A sentence for the log and the ERP set.</summary>
    public string Describe(IReadOnlyList<string> labels)
    {
        var after = Seconds > 0 ? Invariant($" after {Seconds:0.#} s of calibration") : "";
        if (Remover is null)
            return $"Nothing is removed{after}: {Obstacle}.";

        var components = Components.Select(blink =>
            Invariant($"largest at {labels[blink.Strongest]}, up to {blink.Peak:0} µV, correlation {blink.Correlation:0.00}"));
        var leftOut = Spelling.List(labels.Where((_, channel) => !Channels[channel]));
        return Invariant($"Removing {Components.Count} blink component{(Components.Count > 1 ? "s" : "")}{after}: ")
            + $"{string.Join("; ", components)}.{(leftOut is "" ? "" : $" Left out as dead or noisy: {leftOut}.")}";
    }
}
