namespace StreamAverager.Formats;

/// <summary>Writes a recording as the FIF file that MNE's read_raw opens.</summary>
internal static class FifRawWriter
{
    public static void Write(string path, JoinedRecording recording, ReadReport report) => FifWriter.Replace(path, fif =>
    {
        fif.Begin(recording.Channels, recording.Rate, recording.Bad);
        fif.Block(FifBlockKind.Raw, () =>
        {
            fif.Whole(FifKind.FirstSample, 0);
            recording.CopySamples([.. recording.Channels.Select(FifWriter.ScaleOf)], rows => fif.Tag(FifKind.Buffer, FifType.Float, rows));
        });

        var events = recording.Events(FifRecording.Seam, seamLead: 0);
        if (events.Count > 0)
            fif.Block(FifBlockKind.Annotations, () => Annotate(fif, events, (float)recording.Rate));
        fif.End();
        if (FifAverageWriter.DoubtAbout(
            recording.Channels.Select(channel => channel.Label).Concat(events.Select(each => each.Code))) is { } doubt)
            report.Warn(doubt);
    });

    // By the rate as it is stored, and in double precision, so that even a late onset stays on its sample.
    private static void Annotate(FifWriter fif, List<PlacedEvent> events, double rate)
    {
        fif.Tag<double>(FifKind.Onsets, FifType.Double, [.. events.Select(each => each.Position / rate)]);
        fif.Tag<double>(FifKind.Ends, FifType.Double, [.. events.Select(each => (each.Position + each.Samples) / rate)]);
        fif.Text(FifKind.Comment, FifText.EncodeList(events.Select(each => each.Code)));
    }
}
