namespace StreamAverager.OpenVibe;

/// <summary>Channel selector and Reference channel.</summary>
internal static class ChannelSteps
{
    public static Flow Select(Step step, Flow input)
    {
        // The oldest scenarios have the list alone.
        var action = step.Settings.All.Count > 1 ? step.Settings.Choice(1, "action", ["Select", "Reject", "Select EEG"]) : "Select";
        if (action == "Select EEG")
            return step.PassOver(input, "Which channels are EEG is not known here. List them in a select box.");
        if (action == "Select" && step.Settings[0] == ":")
        {
            step.Note("It keeps every channel, so it needs no box.");
            return input;
        }

        if (Expand(step.Settings[0]) is not { Count: > 0 } channels)
            return step.PassOver(input, $"Its list '{Yaml.OneLine(step.Settings[0])}' depends on the stream. Add a select box.");
        if (action == "Select" && channels.Distinct().Count() < channels.Count)
            step.Warn("It repeats channels. Here each is kept once.");
        return step.Add("select", "select", input, (action == "Select" ? "channels" : "exclude", channels.Distinct()));
    }

    public static Flow Reference(Step step, Flow input)
    {
        var channel = step.Settings[0];
        if (!IsFixed(channel))
            return step.PassOver(input, $"Its channel '{Yaml.OneLine(channel)}' depends on the stream. Name it in a reference box.");

        step.Note("OpenViBE drops the reference channel afterwards.");
        string[] reference = [channel];
        return step.Add("select", "select", step.Add("reference", "reference", input, ("to", reference)), ("exclude", reference));
    }

    // A negative number counts from the last channel, and a $ begins a token of OpenViBE's configuration.
    private static bool IsFixed(string channel) =>
        channel != "" && !channel.Contains('$') && !(int.TryParse(channel, out var number) && number < 1);

    /// <summary>Null if the list takes the stream's labels or their number to work out.</summary>
    private static List<string>? Expand(string list)
    {
        var channels = new List<string>();
        foreach (var item in list.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (item.Split(':') is [_] && IsFixed(item))
                channels.Add(item);
            else if (item.Split(':') is [var from, var to] && NumberOf(from is "" ? "1" : from) is { } first
                && NumberOf(to) is { } last && first <= last)
                channels.AddRange(Enumerable.Range(first, last - first + 1).Select(number => Invariant($"{number}")));
            else
                return null;

            if (channels.Count > Limits.Channels)
                return null;
        }

        return channels;
    }

    private static int? NumberOf(string text) =>
        int.TryParse(text, out var number) && number is >= 1 and <= Limits.Channels ? number : null;
}
