using System.Collections.Concurrent;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace StreamAverager.Hosting;

/// <summary>Runs a node on one input of a batch, and sums up how that went.</summary>
internal sealed class BatchRun : ILogEventSink
{
    // How many of a kind get past the log's filter depends on the speed of the run, but the first always does.
    private readonly ConcurrentDictionary<(string? Box, string Template), string> _warnings = [];

    /// <summary>Fills in a result, with its error if the run fails.</summary>
    public static async Task<BatchResult> OfAsync(GraphPlan graph, BatchResult result, string folder, CancellationToken stop)
    {
        var run = new BatchRun();
        try
        {
            await using var log = new LoggerConfiguration().MinimumLevel.Warning().WriteTo.Sink(run).CreateLogger();
            RunStatus status;
            await using (var node = await NodeHost.StartAsync(new(graph) { Input = result.Input, Folder = folder, Log = log }))
                status = await node.RunAsync(stop);
            result = WithQuality(Counted(result, status), graph, folder);
        }
        catch (Exception error) when (!stop.IsCancellationRequested)
        {
            result = Failed(result, error);
        }

        return result with { Warnings = [.. run._warnings.Values.Order(StringComparer.Ordinal)] };
    }

    public void Emit(LogEvent logEvent) =>
        _warnings.TryAdd(
            (logEvent.Properties.GetValueOrDefault(nameof(Box))?.ToString(), logEvent.MessageTemplate.Text), logEvent.ToSentence());

    private static BatchResult Failed(BatchResult result, Exception error) =>
        result with { Error = error.Message.ReplaceLineEndings(" "), IsMistake = error is InputException };

    private static BatchResult Counted(BatchResult result, RunStatus status)
    {
        result = result with { Notes = [.. status.Boxes.SelectMany(box => box.Notes, (box, note) => $"{box.Name}: {note}")] };
        if ((status.Accounts.FirstOrDefault(each => each.IsAveraged) ?? status.Accounts.FirstOrDefault(_ => true)) is { } account)
        {
            result = result with
            {
                Markers = account.Count(Outcome.Received),
                Trials = account.Conditions.ToDictionary(condition => condition, condition => account.Count(Outcome.Arrived, condition)),
                Rejected = account.ByReason(Outcome.Rejected),
                Dropped = account.Count(Outcome.Dropped),
                Repaired = account.ByReason(Outcome.Repaired),
            };
        }

        if (status.Boxes.FirstOrDefault(box => box.Failure is not null) is { Failure: { } failure })
            return Failed(result, failure);
        var summary = string.Join("; ", RunSummary.StatusLines(status).Concat(RunSummary.CodesSeen(status)));
        return status.Accounts.Count > 0 && status.Accounts.All(each => each.Count(Outcome.Arrived) == 0)
            ? Failed(result, new InputException($"No epoch was left to average. {summary}"))
            : result;
    }

    private static BatchResult WithQuality(BatchResult result, GraphPlan graph, string folder)
    {
        var first = graph.Boxes.SelectMany(box => box.Settings.OutputFiles, (_, file) => Path.Combine(folder, file))
            .FirstOrDefault(file => result.Error is null && File.Exists(file) && ErpSetFile.IsOne(file));
        try
        {
            var measures = first is null ? [] : ErpSetFile.Read(first).Conditions.SelectMany(condition => condition.Quality).ToList();
            return result with { BaselineSd = Median(measures, QualityMeasure.BaselineSd), Sme = Median(measures, QualityMeasure.Sme) };
        }
        catch (EmptySetException)
        {
            return result;
        }
    }

    private static double? Median(List<QualityMeasure> measures, string name) =>
        measures.Where(measure => measure.Name.StartsWith(name, StringComparison.Ordinal)).SelectMany(measure => measure.Values)
            .Where(double.IsFinite).ToArray() is [_, ..] values
            ? Numerics.Quantile.Of(values, 0.5)
            : null;
}
