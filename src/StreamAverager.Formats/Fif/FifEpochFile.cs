using System.Runtime.InteropServices;
using StreamAverager.Lsl;
using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>
/// A FIF file of single epochs that grows. The list of events follows the epochs, so each new epoch takes its place and
/// <see cref="Seal"/> writes it again. Not thread-safe.
/// </summary>
public sealed class FifEpochFile : IDisposable
{
    private const int SizesLength = 4 * sizeof(int), MostBytes = int.MaxValue - SizesLength, EventWords = 3, LatestSample = 1 << 30;

    private readonly Axis _axis;
    private readonly double[] _scales;
    private readonly float[] _row;
    private readonly byte[] _head;
    private readonly MemoryStream _pending = new();
    private readonly FifWriter _fif;
    private readonly List<string> _names = [];
    private readonly List<int> _events = [];
    private readonly HashSet<int> _taken = [];
    private byte[] _encodedNames = [];
    private double _origin = double.NaN;
    private int _latest;
    private long _length;

    /// <param name="channels">The columns of each epoch.</param>
    /// <param name="axis">Its times.</param>
    public FifEpochFile(IReadOnlyList<ChannelInfo> channels, Axis axis)
    {
        (_axis, _scales, _row, _fif) = (axis, [.. channels.Select(FifWriter.ScaleOf)], new float[axis.Count], new FifWriter(_pending));
        var first = Samples.In(axis.Points[0], axis.Rate);
        _fif.Begin(channels, axis.Rate);
        _fif.Open(FifBlockKind.Processed);
        _fif.Open(FifBlockKind.Epochs);
        _fif.Whole(FifKind.FirstSample, first);
        _fif.Whole(FifKind.LastSample, first + axis.Count - 1);
        _head = _pending.ToArray();
    }

    /// <summary>The first bytes of the file, which stay as they are while it grows.</summary>
    public ReadOnlySpan<byte> Head => _head;

    /// <summary>Whether there is no room for another epoch. FIF keeps all in one tag, which holds 2 GB.</summary>
    public bool IsFull => (Count + 1) * EpochLength > MostBytes;

    private int Count => _events.Count / EventWords;

    private long EpochLength => (long)sizeof(float) * _scales.Length * _row.Length;

    private long End => _head.Length + FifTag.HeaderLength + (Count * EpochLength);

    /// <summary>
    /// Takes over the epochs of a file, to go on with it. False if it is damaged or full, or has other channels or times.
    /// </summary>
    public bool TryResume(string path)
    {
        try
        {
            if (!InputBytes.StartOf(path, _head.Length).SequenceEqual(_head)
                || FifFile.Read(path) is not { IsCutShort: false, Epochs: { } epochs }
                || epochs.All(FifKind.Epoch) is not [var data] || data.Sizes() is not [var count, _, _]
                    || (count + 1L) * EpochLength > MostBytes)
            {
                return false;
            }

            foreach (var (sample, name) in FifRecording.Events(epochs, count))
                Note((int)sample, name);
            return true;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    /// <summary>Writes an epoch after the others. If that fails, the call may be repeated.</summary>
    /// <param name="file">The file.</param>
    /// <param name="values">One row per time.</param>
    /// <param name="condition">Its name in <c>event_id</c>.</param>
    /// <param name="time">The time of its marker, in seconds on any clock.</param>
    /// <param name="seal">Whether to leave the file whole.</param>
    public void Add(Stream file, ReadOnlySpan<double> values, string condition, double time, bool seal)
    {
        var (position, sample) = (End, SampleAt(time));
        _pending.SetLength(0);
        _fif.ByChannel(values, _scales, _row);
        Note(sample, condition);
        try
        {
            Write(file, position, seal);
        }
        catch
        {
            _events.RemoveRange(_events.Count - EventWords, EventWords);
            _taken.Remove(sample);
            throw;
        }
    }

    /// <summary>Makes the file whole.</summary>
    public void Seal(Stream file)
    {
        _pending.SetLength(0);
        Write(file, End, seal: true);
        file.SetLength(_length);
    }

    /// <inheritdoc/>
    public void Dispose() => _pending.Dispose();

    // Events keep their distances. MNE refuses two on one sample, as a marker in two conditions would give.
    private int SampleAt(double time)
    {
        if (!((time - _origin) * _axis.Rate is >= 0 and < LatestSample))
            _origin = time - ((_latest + _axis.Count) / _axis.Rate);
        var sample = (int)Math.Round((time - _origin) * _axis.Rate);
        while (_taken.Contains(sample))
            sample++;
        return sample;
    }

    private void Note(int sample, string condition)
    {
        if (!_names.Contains(condition))
        {
            _names.Add(condition);
            _encodedNames = FifText.EncodeEventNames(_names.Index());
        }

        _taken.Add(sample);
        _latest = Math.Max(_latest, sample);
        _events.AddRange(sample, 0, _names.IndexOf(condition) + 1);
    }

    private void Write(Stream file, long position, bool seal)
    {
        if (seal)
            AppendTail();
        file.Position = position;
        _pending.WriteTo(file);
        _length = file.Position;
        if (!seal && position > _head.Length + FifTag.HeaderLength)
            return;

        _pending.SetLength(0);
        _pending.Write(_head);
        _fif.Header(FifKind.Epoch, FifType.Float | FifType.Matrix, (int)(Count * EpochLength) + SizesLength);
        file.Position = 0;
        _pending.WriteTo(file);
    }

    private void AppendTail()
    {
        _fif.Numbers([_row.Length, _scales.Length, Count, 3]);
        _fif.Open(FifBlockKind.Events);
        _fif.Tag<int>(FifKind.EventList, FifType.Int, CollectionsMarshal.AsSpan(_events));
        _fif.Text(FifKind.Comment, _encodedNames);
        _fif.Close(FifBlockKind.Events);
        _fif.Close(FifBlockKind.Epochs);
        _fif.Close(FifBlockKind.Processed);
        _fif.End();
    }
}
