using System.Text.Json;
using System.Text.Json.Nodes;

namespace StreamAverager.Monitor;

/// <summary>Lets one change of settings run at a time, and knows how it is going. Any thread may use it.</summary>
internal sealed class Retuning
{
    private int _isBusy;
    private volatile RetuningView _view = new(0, null, null);

    public RetuningView View => _view;

    /// <summary>Reads a change. Text is taken as <c>--set</c> takes it, and any other JSON is YAML too.</summary>
    /// <exception cref="InputException">It is not a JSON object.</exception>
    public static List<(string Key, string Value)> Parse(ReadOnlyMemory<byte> body)
    {
        try
        {
            using var json = JsonDocument.Parse(body, new() { AllowDuplicateProperties = false });
            return [.. json.RootElement.EnumerateObject().Select(entry =>
                (entry.Name, entry.Value.ValueKind == JsonValueKind.String ? entry.Value.GetString()! : entry.Value.GetRawText()))];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException("""Send a JSON object with each key once, such as {"clean.peak_to_peak": 150}.""", error);
        }
    }

    /// <summary>Null if another change is under way. A client that goes away does not stop it.</summary>
    /// <exception cref="InputException">The change is refused, and nothing has changed.</exception>
    public async Task<RetunedView?> ApplyAsync(IRetuner retuner, IReadOnlyList<(string Key, string Value)> values)
    {
        if (Interlocked.Exchange(ref _isBusy, 1) == 1)
            return null;
        try
        {
            var change = SettingsChange.Of(retuner.Graph, values);
            _view = _view with { Progress = 0 };
            var (before, after) = await retuner.ApplyAsync(change, share => _view = _view with { Progress = share });
            _view = new(_view.Changes + 1, null, new RetunedView(change.Overrides, [.. Compare(before, after)]));
            return _view.Last;
        }
        finally
        {
            _view = _view with { Progress = null };
            Volatile.Write(ref _isBusy, 0);
        }
    }

    private static IEnumerable<KeptView> Compare(RunStatus before, RunStatus after)
    {
        var (then, now) = (Kept(before), Kept(after));
        return now.Keys.Union(then.Keys)
            .Select(key => new KeptView(key.Box, key.Condition, then.GetValueOrDefault(key), now.GetValueOrDefault(key)));

        static Dictionary<(string Box, string Condition), long> Kept(RunStatus status) => status.AccountsSinceReset
            .SelectMany(account => account.Conditions, (account, name) => ((account.To, name), account.Count(Outcome.Arrived, name)))
            .ToDictionary();
    }
}

/// <param name="Changes">How many have been made through this monitor.</param>
/// <param name="Progress">The share of the session that has been replayed; null unless a change is under way.</param>
/// <param name="Last">What the last one did.</param>
internal sealed record RetuningView(int Changes, double? Progress, RetunedView? Last);

/// <summary>The answer to POST /api/settings.</summary>
internal sealed record RetunedView(IReadOnlyList<string> Changed, IReadOnlyList<KeptView> Trials);

internal sealed record KeptView(string Box, string Condition, long Before, long After);

/// <summary>One entry of GET /api/settings.</summary>
internal sealed record SettingView(string Key, string Box, string Name, JsonNode? Value, string? Text, string? Remedy, JsonObject Schema)
{
    public static SettingView Of(TunableSetting setting) =>
        new(setting.Key, setting.Box, setting.Name, setting.Value, setting.Text, setting.Remedy, setting.Schema);
}
