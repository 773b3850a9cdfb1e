using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>Reads the tables that BIDS keeps with a recording.</summary>
internal static class BidsTables
{
    /// <summary>The rows of an events.tsv in order of their onsets, which are seconds from the first sample.</summary>
    public static List<RecordedEvent> Events(string path)
    {
        using var table = TableReader.Open(path);
        var (onset, type, value) = (table.Require("onset"), table.Find("trial_type", "stim_type"), table.Find("value"));
        var (duration, rows) = (table.Find("duration"), new List<(double Onset, double Seconds, string Type, string Value)>());
        while (table.Read())
        {
            var seconds = duration is { } column && table.TryNumber(column, out var stated) && stated > 0 ? stated : 0;
            if (table.Number(onset) is var time && double.IsFinite(time))
                rows.Add((time, seconds, Cell(table, type), Cell(table, value)));
        }

        if (rows.TrueForAll(row => row.Type is ""))
            rows = rows.ConvertAll(row => row with { Type = row.Value });

        // As in MNE-BIDS, a type that stands for several values is split by them.
        var isSplit = rows.GroupBy(row => row.Type).ToDictionary(same => same.Key, same => same.DistinctBy(row => row.Value).Count() > 1);
        return [.. from row in rows
                   where row.Type is not ""
                   orderby row.Onset
                   let code = isSplit[row.Type] ? $"{row.Type}/{(row.Value is "" ? "na" : row.Value)}" : row.Type
                   select new RecordedEvent(row.Onset, code, row.Seconds)];
    }

    /// <summary>A signal with the types and the bad channels of a channels.tsv.</summary>
    public static StreamInfo Describe(StreamInfo signal, string path)
    {
        using var table = TableReader.Open(path);
        var (name, type, status) = (table.Require("name"), table.Find("type"), table.Find("status"));
        var (names, rows) = (new List<string>(), new List<(string Type, bool IsBad)>());
        while (table.Read())
        {
            names.Add(table.Text(name));
            rows.Add((Cell(table, type), Cell(table, status).Equals("bad", StringComparison.OrdinalIgnoreCase)));
        }

        var channels = signal.Channels;
        var found = channels.Zip(ErpMatching.Order(names, [.. channels.Select(channel => channel.Label)]),
            (channel, row) => (Channel: channel, Row: row < 0 ? (Type: "", IsBad: false) : rows[row])).ToList();
        return signal
            .WithChannels(found.Select(pair => pair.Row.Type is "" ? pair.Channel : pair.Channel with { Type = pair.Row.Type }))
            .WithBadChannels(found.Where(pair => pair.Row.IsBad).Select(pair => pair.Channel.Label));
    }

    private static string Cell(TableReader table, int? column) =>
        column is not { } index || table.Span(index).Equals("n/a", StringComparison.OrdinalIgnoreCase) ? "" : table.Code(index);
}
