namespace StreamAverager.Formats;

/// <summary>Opens a BrainVision header with its data and marker files.</summary>
internal static class BrainVisionRecording
{
    public static bool Fits(FileStart file) => BrainVisionHeader.PathOf(file) is not null;

    public static FileRecording Open(string path, ReadReport report)
    {
        path = BrainVisionHeader.PathOf(new(path))!;
        var header = new BrainVisionHeader(path);
        var dataPath = header.FileOf("DataFile", ".eeg", report)
            ?? throw new InputException($"{path} has no data file. Put the one that its DataFile line names in the same folder.");
        var markerPath = header.FileOf("MarkerFile", header.HasExtraValue ? ".amrk" : ".vmrk", report);
        ISampleStore data = header.IsBinary
            ? new BrainVisionBinary(header, dataPath, report)
            : new BrainVisionText(header, dataPath, report);
        try
        {
            if (data.Samples < header.Samples)
                report.Warn(Invariant($"{dataPath} is cut short: its header gives {header.Samples} samples, and it has {data.Samples}."));
            var timeline = markerPath is null ? new(header.Rate) : BrainVisionMarkers.Read(markerPath, header.Rate, data.Samples, report);
            return new StoredRecording(
                path, RecordedStreams.Signal(path, header.Rate, header.Channels), data, timeline, report, header.Resolutions);
        }
        catch
        {
            data.Dispose();
            throw;
        }
    }
}
