namespace StreamAverager.OpenVibe;

/// <summary>Every origin of data or stimulations becomes an LSL source, which <c>run --input</c> can feed from a recording.</summary>
internal static class SourceSteps
{
    public const string ServerSignal = "openvibeSignal", ServerMarkers = "openvibeMarkers";

    public static bool IsSource(Step step) => step.Class
        is BoxClass.AcquisitionClient or BoxClass.CsvReader or BoxClass.OldCsvReader or BoxClass.GdfReader or BoxClass.StreamReader;

    public static Flow Data(Step step, ScenarioStream type)
    {
        var stream = ("stream", StreamOf(step, ServerSignal, "data"));
        var chunk = step.Class == BoxClass.CsvReader && step.Importer.Folder.Find(step.Settings[0]) is { } file ? CsvChunk.Of(file) : null;
        if (type == ScenarioStream.Signal)
            return new Flow(step.AddBox("eeg", "lsl-inlet", stream), FlowKind.Signal) { ChunkSeconds = chunk?.Seconds };

        if (chunk is null && type != ScenarioStream.FeatureVector)
            step.Warn("The size of its matrices is not in the scenario. Set 'chunk' to the number of values that each channel has.");
        return new Flow(step.AddBox("matrices", "lsl-inlet", stream, ("chunk", (double)(chunk?.Samples ?? 1))), FlowKind.OtherMatrices);
    }

    public static Flow Markers(Step step) =>
        new(step.AddBox("markers", "lsl-markers", ("stream", StreamOf(step, ServerMarkers, "stimulations"))), FlowKind.Markers);

    /// <summary>The <c>stream</c> setting; null for the default.</summary>
    private static object? StreamOf(Step step, string onServer, string content)
    {
        if (step.Class == BoxClass.AcquisitionClient)
        {
            step.Note("Turn on the acquisition server's LSL output, or change 'stream' to read the amplifier's own.");
            return ("name", onServer);
        }

        if (!IsSource(step))
        {
            var name = step.Importer.Draft.Unique("stream", $"openvibe-{content}");
            step.Warn($"Its {content} must come over LSL, as the stream {name}. Keep it running in OpenViBE with an LSL Export.");
            return ("name", name);
        }

        var file = Yaml.OneLine(step.Settings[0]);
        if (step.Class is BoxClass.CsvReader or BoxClass.GdfReader)
            step.Note($"It read {file}. Give that file to 'streamavg run' with --input.");
        else
            step.Warn($"It read {file}, which --input does not take. Convert that with OpenViBE's CSV File Writer, or run live.");
        return null;
    }
}
