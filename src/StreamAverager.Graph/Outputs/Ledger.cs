using System.IO.Hashing;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>
/// Knows the files that a run with saved state has written, by a checksum of how each begins. A file is noted before it is in place,
/// so no crash leaves one of the run's own unknown. Any thread may use it.
/// </summary>
internal sealed class Ledger(string path)
{
    private const int AdoptedBytes = 64 << 10;

    // The version before the newest may still be the one on disk.
    private readonly Dictionary<string, Mark[]> _marks = [];
    private List<Mark>? _inherited;

    /// <summary>Whether an earlier part of the run wrote a file. If so, it stays known.</summary>
    public bool Recognises(string file)
    {
        lock (_marks)
        {
            Mark[] fitting = [.. (_inherited ??= Read()).Where(mark => Mark.Of(file, mark.Length) == mark)];
            _marks[Path.GetFullPath(file)] = fitting;
            return fitting.Length > 0;
        }
    }

    /// <summary>Takes a file for the run's own without proof.</summary>
    public void Adopt(string file) => Note(file, Mark.Of(file, AdoptedBytes));

    public void Note(string file, ReadOnlySpan<byte> beginning) => Note(file, new Mark(beginning.Length, XxHash64.HashToUInt64(beginning)));

    public void NoteReplacement(string replacement, string file) => Note(file, Mark.Of(replacement, long.MaxValue));

    private void Note(string file, Mark mark)
    {
        lock (_marks)
        {
            file = Path.GetFullPath(file);
            _marks[file] = [.. _marks.GetValueOrDefault(file, []).Append(mark).Distinct().TakeLast(2)];
            using var bytes = new MemoryStream();
            using var writer = new BinaryWriter(bytes);
            writer.WriteList([.. _marks.Values.SelectMany(marks => marks)], each =>
            {
                writer.Write(each.Length);
                writer.Write(each.Hash);
            });
            try
            {
                StateFile.Write(path, [bytes.ToArray()]);
            }
            catch (Exception error) when (Files.IsFailure(error))
            {
                // At worst a resumed run moves a file of its own aside.
            }
        }
    }

    private List<Mark> Read()
    {
        try
        {
            using var reader = new BinaryReader(StateFile.Read(path, out _));
            return reader.ReadList(() => new Mark(reader.ReadInt64(), reader.ReadUInt64()));
        }
        catch (Exception error) when (Files.IsFailure(error) || error is InvalidDataException)
        {
            return [];
        }
    }

    private readonly record struct Mark(long Length, ulong Hash)
    {
        public static Mark Of(string file, long most)
        {
            using var stream = Files.OpenInput(file);
            var (hash, length) = (new XxHash64(), 0L);
            Span<byte> block = stackalloc byte[4096];
            for (int count; (count = stream.Read(block[..(int)Math.Min(block.Length, most - length)])) > 0; length += count)
                hash.Append(block[..count]);
            return new(length, hash.GetCurrentHashAsUInt64());
        }
    }
}
