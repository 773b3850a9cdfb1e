using Serilog;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>What an offline run reads: recordings and sessions in turn, as one run with breaks.</summary>
public sealed class Replay : IDisposable
{
    private readonly List<string> _sessions = [];

    private Replay() { }

    internal List<ReplayPart> Parts { get; } = [];

    /// <summary>The session, if that is all that is read.</summary>
    internal SessionLabel? Session { get; private set; }

    /// <summary>Opens every input, so that a mistake in the last is found before the first is read.</summary>
    /// <param name="inputs">Recordings, and folders of sessions.</param>
    /// <param name="open">Opens one file.</param>
    /// <param name="log">Hears of parts that are left out.</param>
    /// <exception cref="InputException">One cannot be read, or is given twice.</exception>
    public static Replay Open(IReadOnlyList<string> inputs, Func<string, IRecording> open, ILogger log)
    {
        var replay = new Replay();
        try
        {
            foreach (var input in inputs)
            {
                if (SessionFolder.IsAt(input))
                    replay.AddSession(new SessionFolder(input), open, log, isAlone: inputs.Count == 1);
                else
                    replay.Parts.Add(new ReplayPart(open(input)) { Path = input });
            }

            replay.Check(log);
            return replay;
        }
        catch
        {
            replay.Dispose();
            throw;
        }
    }

    /// <inheritdoc/>
    public void Dispose() => Parts.ForEach(part => part.Recording.Dispose());

    internal bool Reads(string file) => Parts.Exists(part => Files.LookSame(part.Path, file));

    /// <summary>Whether a file is one that a session has already.</summary>
    internal bool IsInSession(string file) => File.Exists(file) && _sessions.Exists(folder => SessionFolder.Contains(folder, file));

    private void AddSession(SessionFolder folder, Func<string, IRecording> open, ILogger log, bool isAlone)
    {
        var (record, before) = (folder.Read(), Parts.Count);
        foreach (var missing in folder.MissingParts(record))
            log.Warn($"{missing} is missing from the session, so its trials are left out.");
        Parts.AddRange(folder.OpenParts(record.Resets, open, log));
        if (Parts.Count == before)
            throw new InputException($"The session {folder.Path} holds no recording. No stream came while it ran.");
        _sessions.Add(folder.Path);
        Session = isAlone ? record.Label : null;
    }

    private void Check(ILogger log)
    {
        if (Parts.GroupBy(part => PathNames.Real(part.Path)).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw new InputException($"{twice.Last().Path} is given twice, so its trials would count twice. Leave one out.");
        foreach (var path in Parts.Where(part => !part.IsOfSession).Select(part => part.Path))
        {
            if (Recording.PartsBeside(path).Where(part => !Reads(part)).ToList() is not [_, ..] further)
                continue;
            var folder = Path.GetDirectoryName(path) is { Length: > 0 } name ? name : ".";
            log.Warn($"{Spelling.List(further)} may continue {path}, and will not be read. "
                + (SessionFolder.IsAt(folder) ? $"For the whole session, use --input {folder}." : "To read all, give each with --input."));
        }
    }
}
