namespace StreamAverager.Formats;

/// <summary>Opens a recording in whichever format it has.</summary>
internal static class Recording
{
    /// <exception cref="InputException">The file is missing or is not a recording.</exception>
    public static IRecording Open(string path) => new CsvRecording(path);
}
