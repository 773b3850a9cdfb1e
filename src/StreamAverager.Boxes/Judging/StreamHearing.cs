using Serilog.Core;

namespace StreamAverager.Boxes;

/// <summary>
/// What was heard of one stream, live or in a recording, for a <see cref="FirstGraph"/>. Its memory is bounded. Not thread-safe.
/// </summary>
public sealed class StreamHearing
{
    private const int SurveySeconds = 30, MostMarkerChannels = 32, MostMarkers = 20_000;

    private readonly MarkerCodes _spelling = new();
    private readonly List<Marker>[] _markers;
    private readonly CodeLine[] _lines;
    private readonly ChannelSurvey _survey;

    /// <summary>Begins with the stream's whole description.</summary>
    public StreamHearing(StreamInfo stream)
    {
        (Stream, Declared) = (stream, StreamChannels.Of(stream, Logger.None));
        Units = new UnitConverter(stream, Declared, trueUnit: null);
        // A signal that declares no rate is surveyed as if it had a usual one.
        _survey = new ChannelSurvey(stream.ChannelCount, stream.Rate > 0 ? stream.Rate : 250, SurveySeconds);
        _lines = IsRegular ? Array.ConvertAll(Declared, _ => new CodeLine(stream.Rate)) : [];
        _markers = IsSignal ? [] : [.. Declared.Take(MostMarkerChannels).Select(_ => new List<Marker>())];
    }

    /// <summary>What the stream says about itself.</summary>
    public StreamInfo Stream { get; }

    internal ChannelInfo[] Declared { get; }

    internal UnitConverter Units { get; }

    internal bool IsRegular => Stream is { Rate: > 0, Format: not SampleFormat.String };

    /// <summary>Whether it holds samples, as opposed to events. It may still hold nothing but codes.</summary>
    internal bool IsSignal => IsRegular || (Stream.Format != SampleFormat.String && IsOfEegType);

    internal bool IsOfEegType => ChannelJudge.IsOfEegType(Stream);

    internal bool WasOnLsl => Stream is not { Uid: "", Hostname: "", SourceId: "" };

    internal long Samples { get; private set; }

    internal double First { get; private set; } = double.NaN;

    internal double Last { get; private set; } = double.NaN;

    /// <summary>The seconds by which the last sample's time was ahead of its arrival; null in most recordings.</summary>
    internal double? StampLead { get; private set; }

    /// <summary>Ask only once all has been heard.</summary>
    internal ChannelJudge Judge => field ??= new ChannelJudge(Stream, Units.Channels, _survey);

    /// <summary>Takes the next samples.</summary>
    public void Add(in RawBlock block)
    {
        if (block.Count == 0)
            return;
        (First, Last) = (double.IsFinite(First) ? First : block.TimeOf(0), block.TimeOf(block.Count - 1));
        (Samples, StampLead) = (Samples + block.Count, Last - block.ArrivedAt);
        if (IsSignal && !_survey.IsComplete)
            _survey.Add(Units.Convert(block.Values.Span));
        for (var channel = 0; channel < _lines.Length; channel++)
            _lines[channel].Add(block, channel);
        for (var channel = 0; channel < _markers.Length; channel++)
        {
            for (var i = 0; i < block.Count && _markers[channel].Count < MostMarkers; i++)
            {
                if (_spelling.Of(Stream, block, (i * block.Channels) + channel, Logger.None) is { } code)
                    _markers[channel].Add(new Marker(code, block.TimeOf(i)));
            }
        }
    }

    /// <summary>Each of its channels that carries codes, or is meant to.</summary>
    internal IEnumerable<TrialSource> Sources(bool isTheSignal)
    {
        foreach (var (channel, markers) in _markers.Index())
            yield return new TrialSource(this, channel, markers, line: null);

        // Beside the signal, only a stream with nothing else in it is searched for codes that it does not describe.
        var isAllCodes = !isTheSignal && Array.TrueForAll(_lines, line => line.IsStepped) && Declared.Length <= 8;
        foreach (var (channel, line) in _lines.Index())
        {
            var isMeant = Declared[channel].CarriesCodes() || (isAllCodes && (Stream.IsMarkers() || Declared is [{ Label: "1" }]));
            var mayBe = (isAllCodes || (isTheSignal && Judge.With(ChannelRole.Other).Contains(channel)))
                && !Declared[channel].IsOtherSensor();
            if ((isMeant || (mayBe && line.IsStepped)) && line.Read() is var reading
                && (isMeant || reading is { IsPulsed: true, Threshold: null }))
                yield return new TrialSource(this, channel, reading.Markers, reading);
        }
    }
}
