using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>Averages each channel over the sets that have it. The channels that the same sets have are averaged in one go.</summary>
internal static class ChannelGroups
{
    private const string Advice = " Or add --allow-missing-channels, which averages each channel over the sets that have it.";

    /// <summary>The counts are those of the channels that most sets have, and a note tells of the others.</summary>
    public static ErpSet Combine(IReadOnlyList<ErpSet> sets, GrandAverageOptions options, Action<string> warn)
    {
        var aligned = SetAlignment.Align(sets, options.AllowMissingChannels, Advice);
        var channels = aligned[0].Channels;
        int[][] columns = [.. sets.Select(set => ErpMatching.Order(set.Channels, channels))];
        var groups = Enumerable.Range(0, channels.Count)
            .GroupBy(channel => string.Concat(columns.Select(own => own[channel] < 0 ? '0' : '1')))
            .OrderByDescending(group => group.Key.Count('1'));

        ErpSet? whole = null;
        List<BoxNote> notes = [];
        foreach (var group in groups)
        {
            var hasThem = aligned.Index().ToLookup(set => columns[set.Index][group.First()] >= 0, set => set.Item);
            string[] labels = [.. group.Select(channel => channels[channel])];
            var part = new GrandAverager([.. hasThem[true].Select(set => set.WithChannels(labels))], options, warn).Combine()
                .WithChannels(channels);
            whole = whole is null ? part : Overlay(whole, part, [.. group]);
            if (Spelling.List(hasThem[false].Select(set => set.Source)) is not "" and var lacking)
                notes.Add(new("grand-average",
                    Invariant($"{Spelling.List(labels)}: missing from {lacking}, and averaged over the other {part.Members.Count}.")));
        }

        notes.ForEach(note => warn(note.Text));
        return whole! with { Members = [.. sets.Select(set => set.Source)], Notes = notes };
    }

    private static ErpSet Overlay(ErpSet whole, ErpSet part, int[] columns)
    {
        foreach (var average in whole.Conditions)
        {
            if (part.Find(average.Name) is not { IsNull: false } source)
                continue;
            Copy(source.Mean, average.Mean);
            Copy(source.Error, average.Error);
            Copy(source.Low, average.Low);
            Copy(source.Up, average.Up);
            foreach (var measure in average.Quality)
                Copy(source.Like(measure)?.Values ?? [], measure.Values);
        }

        return whole;

        void Copy(double[] from, double[] to)
        {
            for (var row = 0; row < Math.Min(from.Length, to.Length); row += whole.Channels.Count)
                Array.ForEach(columns, column => to[row + column] = from[row + column]);
        }
    }
}
