namespace StreamAverager.Boxes;

/// <summary>Turns a setting's list of channels into indices.</summary>
internal static class ChannelChoice
{
    public static int[] IndicesOf(this Layout layout, IEnumerable<string> labels, string setting) =>
        [.. labels.Select(label => layout.IndexOf(label, setting)).Distinct()];

    /// <summary>The trigger and status channels, which cleaning leaves alone.</summary>
    public static int[] CodeChannels(this Layout layout) =>
        [.. Enumerable.Range(0, layout.Channels.Count).Where(i => layout.Channels[i].CarriesCodes())];

    public static int[] AllBut(this Layout layout, IEnumerable<int> indices) =>
        [.. Enumerable.Range(0, layout.Channels.Count).Except(indices)];
}
