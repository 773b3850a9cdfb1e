namespace StreamAverager.Formats;

/// <summary>Where a reader says what it had to leave out, and how far it has got.</summary>
/// <param name="warn">Gets each warning once.</param>
/// <param name="progress">Gets what is being done and the fraction of it that is done, often.</param>
public sealed class ReadReport(Action<string>? warn = null, Action<string, double>? progress = null)
{
    private const int MostWarnings = 20;

    private readonly HashSet<string> _said = [];

    /// <summary>Gets what the user should know, though nothing is wrong.</summary>
    public Action<string>? Inform { get; init; }

    internal void Note(string message) => Inform?.Invoke(message);

    internal void Warn(string message)
    {
        // The streams of one file are read separately, and each meets the same damage.
        if (_said.Count <= MostWarnings && _said.Add(message))
            warn?.Invoke(_said.Count > MostWarnings ? "The recording has further faults, which are not listed." : message);
    }

    internal void WarnOfSlower(string path, IEnumerable<string> labels)
    {
        if (labels.ToList() is [_, ..] slower)
            Warn($"{path}: these channels are slower than the rest, and hold each value until their next: {Spelling.List(slower)}.");
    }

    internal void DoubtCodePage(string path)
    {
        if (CodePage.DoubtAbout(path) is { } doubt)
            Warn(doubt);
    }

    /// <summary>A first pass over the file, before any sample is given out.</summary>
    internal void Scanned(double fraction) => progress?.Invoke("Scanning", fraction);

    internal void Read(double fraction) => progress?.Invoke("Reading", fraction);
}
