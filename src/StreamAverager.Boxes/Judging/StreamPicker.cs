namespace StreamAverager.Boxes;

/// <summary>Chooses the signal and the source of its trials among what was heard. It refuses to guess between equals.</summary>
internal static class StreamPicker
{
    /// <exception cref="InputException">There is none, or there are several.</exception>
    public static StreamHearing Signal(IReadOnlyList<StreamHearing> heard, string? wanted)
    {
        var signals = heard.Where(stream => stream.IsSignal && (wanted is null || IsCalled(stream.Stream, wanted))).ToList();
        var best = signals.GroupBy(stream => (
                HasEeg: stream.Judge.With(ChannelRole.Eeg).Count > 0 && !stream.Stream.IsMarkers(),
                IsOwn: !stream.Stream.SourceId.StartsWith("streamavg:", StringComparison.Ordinal),
                // A stream of codes may call itself EEG too, but it hardly moves.
                Moves: stream.Judge.HasLivelyEeg || stream.Declared.Length > 1,
                SaysEeg: stream.IsOfEegType || stream.Declared.Any(ChannelJudge.IsOfEegType)
                    || stream.Declared.Count(ChannelJudge.HasSite) > 1,
                HasSamples: stream.Samples > 0))
            .MaxBy(group => group.Key)?.ToList();
        return best switch
        {
            [var only] when only.Judge.With(ChannelRole.Eeg).Count > 0 => only,
            null when wanted is not null => throw new InputException($"No signal is called '{wanted}'. There are: {List(heard)}."),
            null or [_] => throw new InputException($"No stream is a signal with EEG: {List(heard)}."),
            _ => throw new InputException(
                $"Several streams could be the EEG: {List(best)}. Choose with --signal and a name, source_id or hostname."),
        };
    }

    /// <returns>Null if nothing is even meant to carry codes.</returns>
    /// <exception cref="InputException">There are several.</exception>
    public static TrialSource? Trials(List<TrialSource> sources, string? wanted)
    {
        var called = sources.FindAll(source => wanted is null || IsCalled(source.Heard.Stream, wanted) || source.Label == wanted);
        if (called is [])
            return wanted is null
                ? null
                : throw new InputException($"No source of markers is called '{wanted}'. There are: {List(sources)}.");

        var evidence = called.Max(source => source.Evidence);
        // Of the channels of one stream of events, which all come together, the label tells.
        var best = called.Where(source => source.Evidence == evidence)
            .GroupBy(source => (source.Heard, source.Line is null ? -1 : source.Channel))
            .Select(stream => stream.MaxBy(source => (source.IsCalledCode, source.Kinds.Count <= source.Markers.Count / 2))!)
            .ToList();

        // A channel of the signal itself has the truest times, unless another source tells the same events apart far better.
        var first = best.MaxBy(source =>
            (source.Line is null ? source.Kinds.Count : (1.5 * source.Kinds.Count) + 1, source.Markers.Count))!;
        if (best is [_] || (evidence != Evidence.Silent && best.TrueForAll(other => other.ComesWith(first) || first.ComesWith(other))))
            return first;
        throw new InputException(
            (evidence == Evidence.Silent
                ? $"No marker was heard on any of: {List(best)}. Run some trials while init listens, or choose"
                : $"Several sources of markers could carry the trials: {List(best)}. Choose")
            + " one with --markers and its stream's name or its channel's label.");
    }

    public static string List(IEnumerable<TrialSource> sources) =>
        sources.Take(20).Select(source => source.Describe()).ToList() is [_, ..] all ? string.Join("; ", all) : "none";

    private static string List(IEnumerable<StreamHearing> streams) => Spelling.List(streams.Select(stream => stream.Stream.ToString()));

    private static bool IsCalled(StreamInfo stream, string name) =>
        name == stream.Name || name == stream.SourceId || name == stream.Hostname;
}
