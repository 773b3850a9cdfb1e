using Serilog;
using StreamAverager.Boxes;

namespace StreamAverager.Cli;

/// <summary>Listens for one marker from a node, as a stimulus program would that ends its block when the data are good enough.</summary>
internal sealed class MarkerListener(ILsl lsl, LslConfig config, StreamQuery query, string code, ILogger log)
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(200);

    private readonly CodePattern _code = new([code]);
    private readonly TaskCompletionSource _subscribed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Completes once a marker could no longer be missed.</summary>
    public Task Subscribed => _subscribed.Task;

    /// <summary>Completes when the marker has come. A stream that is lost is looked for again.</summary>
    public async Task HearAsync(CancellationToken stop)
    {
        for (var finder = new StreamFinder(lsl, config, query, log); ; await Task.Delay(RetryPause, stop))
        {
            var stream = await finder.FindAsync(stop);
            if (stream.Format != SampleFormat.String)
                throw new InputException($"'{stream.Name}' carries numbers. Name the stream that publishes a measure box's markers.");
            try
            {
                using var inlet = await lsl.OpenInletAsync(stream, stop);
                await using var closing = stop.Register(inlet.Dispose);
                log.Information("Listening for '{Code:l}' on {Stream:l}", code, stream.ToString());
                _subscribed.TrySetResult();
                if (await Task.Factory.StartNew(() => Hears(inlet), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default))
                    return;
            }
            catch (LslException error)
            {
                log.Warning("Lost '{Stream:l}': {Cause:l}", stream.Name, error.Message);
            }
        }
    }

    private bool Hears(IInlet inlet)
    {
        var sample = new string[inlet.Info.ChannelCount];
        while (inlet.PullText(sample, out _))
        {
            if (_code.Matches(sample[0]))
                return true;
        }

        return false;
    }
}
