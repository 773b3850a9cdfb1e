using System.Buffers;
using System.Text;

namespace StreamAverager.Formats;

/// <summary>A BrainVision data file in text: a line per sample or, if vectorized, a line per channel.</summary>
internal sealed class BrainVisionText : ISampleStore
{
    private const string Section = "ASCII Infos";

    private readonly FileWindow _file;
    private readonly bool _decimalComma, _isVectorized;
    private readonly int _channels, _skippedColumns;
    private readonly SearchValues<byte> _blanks;

    // One for each channel if vectorized, or else one for all.
    private readonly List<Cursor> _cursors = [];

    public BrainVisionText(BrainVisionHeader header, string path, ReadReport report)
    {
        _decimalComma = header.Ini.Choice(Section, "DecimalSymbol", ".", ",") is ",";
        _blanks = SearchValues.Create(_decimalComma ? " \t\r;"u8 : " \t\r;,"u8);
        _skippedColumns = (int)(header.Ini.Whole(Section, "SkipColumns", 0, int.MaxValue) ?? 0);
        var skippedLines = header.Ini.Whole(Section, "SkipLines", 0, int.MaxValue) ?? 0;
        (_isVectorized, _channels, _file) = (header.IsVectorized, header.Channels.Length, new FileWindow(path));
        try
        {
            Samples = Math.Min(Survey(skippedLines, report), header.Samples ?? long.MaxValue);
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public long Samples { get; }

    public void Read(long first, Span<double> rows)
    {
        for (var i = 0; i < rows.Length; i++)
            rows[i] = _cursors[_isVectorized ? i % _channels : 0].NextValue();
    }

    public void Dispose() => _file.Dispose();

    // Finds where the lines start and checks their lengths, so that reading can take value after value.
    private long Survey(long skippedLines, ReadReport report)
    {
        var cursor = new Cursor(this, position: _file.At(0, (int)Math.Min(3, _file.Length)) is [0xEF, 0xBB, 0xBF] ? 3 : 0, line: 1);
        long lines = 0, length = _channels, shortfall = 0;
        for (; !cursor.IsAtEnd; report.Scanned((double)cursor.Position / _file.Length))
        {
            var (position, line) = (cursor.Position, cursor.Line);
            var values = cursor.PassLine();
            if (line <= skippedLines || values == 0)
                continue;

            values -= _skippedColumns;
            length = _isVectorized && lines == 0 ? values : length;
            if (shortfall > 0 || values > length || (_isVectorized && lines == _channels))
                throw new InputException(Invariant($"{_file.Path}, near line {line}: the values do not fit {_channels} channels."));
            if (_isVectorized || lines == 0)
                _cursors.Add(new Cursor(this, position, line));
            (lines, shortfall) = (lines + 1, length - values);
        }

        if (_isVectorized && lines < _channels)
            throw new InputException(Invariant($"{_file.Path} has lines for {lines} of its {_channels} channels, so no sample is whole."));
        if (shortfall > 0)
            report.Warn($"{_file.Path} is cut short within its last line. The whole samples are read.");
        return Math.Max(_isVectorized ? length - shortfall : lines - Math.Sign(shortfall), 0);
    }

    /// <summary>A place in the text, with a buffer of its own, since a line may be as long as the recording.</summary>
    private sealed class Cursor(BrainVisionText text, long position, long line)
    {
        private const int LongestWord = 128;

        private readonly byte[] _buffer = new byte[1024];
        private int _next, _filled;
        private long _column;

        public long Position { get; private set; } = position;

        public long Line { get; private set; } = line;

        public bool IsAtEnd => Position >= text._file.Length;

        /// <summary>Moves to the next line, and counts the words on the way.</summary>
        public long PassLine()
        {
            long words = 0;
            while (!NextWord().IsEmpty)
                words++;
            return words;
        }

        public double NextValue()
        {
            var word = NextWord();
            while ((word.IsEmpty && !IsAtEnd) || (!word.IsEmpty && _column <= text._skippedColumns))
                word = NextWord();
            Span<char> characters = stackalloc char[LongestWord];
            characters = characters[..Encoding.Latin1.GetChars(word, characters)];
            return !word.IsEmpty && Numbers.TryParse(characters, text._decimalComma, out var value)
                ? value
                : throw new InputException(Invariant($"{text._file.Path}, line {Line}: '{characters.ToString()}' is not a number. ")
                    + "Check DecimalSymbol, SkipLines and SkipColumns in the header.");
        }

        // Empty at the end of a line, which it then passes.
        private ReadOnlySpan<byte> NextWord()
        {
            while (Ahead() is [var first, ..] ahead)
            {
                if (first == '\n')
                {
                    (Line, _column) = (Line + 1, 0);
                    return Take(ahead, 1)[..0];
                }

                if (text._blanks.Contains(first))
                {
                    Take(ahead, 1);
                    continue;
                }

                var length = 1;
                while (length < Math.Min(ahead.Length, LongestWord) && ahead[length] != '\n' && !text._blanks.Contains(ahead[length]))
                    length++;
                _column++;
                return Take(ahead, length);
            }

            return [];
        }

        private ReadOnlySpan<byte> Take(ReadOnlySpan<byte> ahead, int count)
        {
            (_next, Position) = (_next + count, Position + count);
            return ahead[..count];
        }

        private ReadOnlySpan<byte> Ahead()
        {
            if (_filled - _next < LongestWord)
            {
                (_next, _filled) = (0, (int)Math.Min(_buffer.Length, text._file.Length - Position));
                text._file.At(Position, _filled).CopyTo(_buffer);
            }

            return _buffer.AsSpan(_next.._filled);
        }
    }
}
