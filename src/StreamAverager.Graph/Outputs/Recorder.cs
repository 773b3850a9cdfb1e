using System.Buffers;
using System.Xml.Linq;
using Serilog;
using StreamAverager.Formats;
using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>
/// Makes one XDF file. The blocks of the sources go into it in the order in which they came, which is what lets a replay repeat the
/// run. One thread at a time may use it, and none waits for the disk.
/// </summary>
public sealed class Recorder : IDisposable
{
    private const int BlockBytes = 256 << 10, MostWaitingBytes = 256 << 20;

    private readonly ILogger _log;
    private readonly ArrayBufferWriter<byte> _block = new();
    private readonly byte[] _fileHeader;

    // The streams of which something may still be unwritten.
    private readonly List<Entry> _entries = [];
    private XdfTrack? _lastSource;
    private uint _streams;

    /// <summary>Records in one of a box's output files or, if the run carries on from an earlier one, in its next part.</summary>
    public Recorder(BoxHost host, string path) : this(host.Run, host.Run.Outputs.PartFor(path), host.Log) { }

    internal Recorder(RunContext run, string file, ILogger log)
    {
        (_log, File) = (log, new GrowingFile(run, file, Growth.Recording, log));
        _block.WriteFileHeader(run.Clock.GetLocalNow(), isInArrivalOrder: true);
        _fileHeader = _block.WrittenSpan.ToArray();
    }

    /// <summary>The data that was thrown away because too much was waiting for the disk.</summary>
    internal double LostSeconds { get; private set; }

    internal GrowingFile File { get; }

    /// <summary>Begins a stream. Each connection and each layout is one of its own.</summary>
    /// <param name="stream">Its description.</param>
    /// <param name="source">The box that found it; null for a processed stream.</param>
    public XdfTrack Begin(StreamInfo stream, SourceBox? source = null)
    {
        Collect();
        var at = _block.WrittenCount;
        var track = new XdfTrack(++_streams, stream, _block, source?.Search);
        _entries.Add(new Entry(track, _block.WrittenSpan[at..].ToArray(), File.Length + at));
        Send();
        return track;
    }

    /// <summary>Records a source's block as it came, and its time of arrival if the results depend on that.</summary>
    public void Add(XdfTrack track, in RawBlock block, bool keepsArrival)
    {
        if (_lastSource != track && _lastSource is not null)
            Collect(_lastSource);
        (_lastSource = track).Add(block, keepsArrival);
        SendIfFull(track);
    }

    /// <summary>Ends a stream, with <paramref name="more"/> in its footer.</summary>
    public void End(XdfTrack track, XElement? more = null)
    {
        Collect();
        track.End(_block, more);
        _entries.Find(entry => entry.Track == track)!.End = File.Length + _block.WrittenCount;
    }

    /// <summary>Keeps what waits in a track small.</summary>
    public void SendIfFull(XdfTrack track)
    {
        if (track.WaitingBytes + _block.WrittenCount >= BlockBytes)
            Send();
    }

    /// <summary>Hands all that has been added to the thread that writes. Call it a few times a second.</summary>
    public void Send()
    {
        Collect();
        if (_block.WrittenCount == 0)
            return;
        _block.WriteBoundary();
        File.Append(_block.WrittenSpan);
        _block.ResetWrittenCount();
        if (_entries.Exists(static entry => entry.End is not null) && File.Written is var written)
            _entries.RemoveAll(entry => entry.End <= written);
    }

    /// <summary>Closes the file, once its streams have been ended. What the disk will not take goes to a temporary folder.</summary>
    /// <exception cref="IOException">The file is not whole.</exception>
    public void Finish()
    {
        Send();
        var trouble = File.Finish() is var (cause, unwritten) ? $"{cause.Message.TrimEnd('.')}.{Rescue(unwritten)}" : "";
        var loss = LostSeconds > 0 ? Invariant($" {LostSeconds:0.#} s of data were lost while the disk was not keeping up.") : "";
        if (trouble + loss is not "")
            throw new IOException($"{File.Path} could not be written whole. {(trouble + loss).Trim()}");
        _log.Information("Wrote {Path:l}", Path.GetFullPath(File.Path));
    }

    /// <inheritdoc/>
    public void Dispose() => File.Dispose();

    private void Collect()
    {
        foreach (var entry in _entries)
            Collect(entry.Track);
    }

    private void Collect(XdfTrack track)
    {
        if (File.Length - File.Written < MostWaitingBytes)
        {
            track.Collect(_block);
        }
        else if (track.WaitingBytes > 0 && track.Discard() is var samples && track.Stream.Rate > 0)
        {
            var entry = _entries.Find(entry => entry.Track == track)!;
            LostSeconds = Math.Max(LostSeconds, entry.LostSeconds += samples / track.Stream.Rate);
            _log.Warning("The disk is not keeping up: {Seconds:0.#} s of data were not recorded", LostSeconds);
        }
    }

    private string Rescue(byte[] unwritten)
    {
        if (unwritten is [])
            return "";
        var entries = _entries.FindAll(entry => !(entry.End <= File.Written));
        var bytesPerSecond = entries.Select(entry => entry.Track.Stream).DistinctBy(stream => stream.Name)
            .Sum(stream => stream.Rate * (1 + sizeof(double) + (stream.ChannelCount * stream.Format.Width())));
        var amount = bytesPerSecond > 0 ? Invariant($"last {unwritten.Length / bytesPerSecond:0.#} s of data") : "last events";
        try
        {
            var file = OutputFiles.InTemporaryFolder(File.Path);
            entries.ForEach(entry => entry.Track.RepeatOffset(_block));
            Files.Replace(file, stream =>
            {
                stream.Write(File.Written > 0 ? _fileHeader : []);
                entries.FindAll(entry => entry.Start < File.Written).ForEach(entry => stream.Write(entry.Header));
                stream.Write(unwritten);
                stream.Write(_block.WrittenSpan);
            });
            return $" The {amount} are in {file}. Move that file to a safe place.";
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            return $" The {amount} are lost, since the temporary folder would not take them either.";
        }
    }

    private sealed record Entry(XdfTrack Track, byte[] Header, long Start)
    {
        public long? End { get; set; }

        public double LostSeconds { get; set; }
    }
}
