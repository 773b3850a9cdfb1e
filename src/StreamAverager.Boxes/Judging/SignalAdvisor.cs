using Serilog;

namespace StreamAverager.Boxes;

/// <summary>
/// Tells the user of a running graph what <c>init</c> would have done otherwise, once it has seen a second of the signal.
/// </summary>
internal sealed class SignalAdvisor
{
    private readonly StreamInfo _stream;
    private readonly IReadOnlyList<ChannelInfo> _channels;
    private readonly ChannelRoutes _routes;
    private readonly ChannelSurvey _survey;
    private readonly ILogger _log;

    public SignalAdvisor(StreamInfo stream, IReadOnlyList<ChannelInfo> channels, double rate, ChannelRoutes routes, ILogger log)
    {
        (_stream, _channels, _routes, _survey, _log) = (stream, channels, routes, new(channels.Count, rate, seconds: 1), log);
        if (ChannelJudge.IsOfEegType(stream) && !HasVoltages
            && channels.FirstOrDefault(channel => !channel.CarriesCodes()) is { } first)
        {
            log.Warning("The unit '{Unit:l}' is no known voltage, so nothing is converted. Set 'unit' to the true one", first.Unit);
        }

        if (LagOf(stream) is not 0 and var lag
            && routes.Markers.Find(box => box.Settings is LslMarkersSettings { Delay: 0 }) is { } markers)
        {
            log.Warn(Invariant($"The stream says that its stamps are {lag} s late. So set 'delay: {lag}' on '{markers.Name}'"));
        }
    }

    private bool HasVoltages => _channels.Any(channel => channel.Unit == Units.Microvolts);

    /// <summary>The seconds by which a stream says that its stamps are late. A <c>compensated_lag</c> has been taken off already.</summary>
    public static double LagOf(StreamInfo stream) =>
        stream.Description.Element("synchronization")?.Element("offset_mean")?.Value.Trim() is { } text
        && Numbers.TryParse(text, text.Contains(','), out var seconds) && Math.Abs(seconds) < 5 ? seconds : 0;

    public void Add(ReadOnlySpan<double> values)
    {
        if (_survey.IsComplete)
            return;
        _survey.Add(values);
        if (!_survey.IsComplete)
            return;

        var judge = new ChannelJudge(_stream, _channels, _survey);
        if (HasVoltages && judge.DoubtAboutUnit() is { } doubt)
            _log.Warn(doubt);

        // A channel that does not move harms no epoch, and one second is too short to call it anything but flat.
        var strays = judge.With(ChannelRole.Other).FindAll(i => _routes.Averaged.Contains(i) && _survey.MotionOf(i) != Motion.Still);
        if (judge.HasLivelyEeg && strays.Count > 0 && strays.Count < _routes.Averaged.Count)
            _log.Warn($"These are averaged but do not seem to be EEG: {judge.Explain(strays)}. Set 'channels' of a select box");
    }
}
