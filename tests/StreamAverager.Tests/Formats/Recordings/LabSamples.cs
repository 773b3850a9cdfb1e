using System.IO.Compression;
using System.Text;
using PureHDF;
using Fields = System.Collections.Generic.OrderedDictionary<string, StreamAverager.Formats.MatValue>;

namespace StreamAverager.Tests;

/// <summary>
/// Small files of the formats that we only read. Each has two channels whose values count up from 0, and the code 7 on sample 3.
/// </summary>
internal static class LabSamples
{
    public const int Length = 12;

    private static double[] Values => [.. Enumerable.Range(0, 2 * Length).Select(i => (double)i)];

    /// <summary>A .set with its samples inside.</summary>
    public static byte[] Set(bool isPacked, int trials = 1)
    {
        using var file = new MemoryStream();
        MatFile.Write(file, "EEG", MatValue.Structs(new Fields
        {
            ["nbchan"] = 2,
            ["trials"] = trials,
            ["pnts"] = Length / trials,
            ["srate"] = 10,
            ["xmin"] = trials > 1 ? -0.3 : 0,
            ["data"] = MatValue.Numbers(Values, 2, Length / trials, trials),
            ["chanlocs"] = MatValue.Structs(new Fields { ["labels"] = "Fz" }, new Fields { ["labels"] = "Cz" }),
            ["event"] = MatValue.Structs(new Fields { ["type"] = 7, ["latency"] = 4 }),
        }));
        return isPacked ? file.ToArray() : Unpacked(file.ToArray());
    }

    /// <summary>A .set of version 7.3 in the structures that MATLAB uses, with packed tiles. make_matlab_set.py wrote it.</summary>
    public static byte[] MatlabSet() =>
        File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Formats", "Recordings", "matlab_set.bin"));

    /// <summary>The same in HDF5's newer structures. With a length of 0, the texts of attributes are in a heap.</summary>
    public static byte[] Hdf5Set(int textLength = 4)
    {
        H5Dataset[] items = [Text("Fz"), Text("Cz")];
        var hdf5 = new H5File
        {
            ["#refs#"] = new H5Group { ["a"] = items[0], ["b"] = items[1] },
            ["EEG"] = new H5Group
            {
                ["nbchan"] = Number(2),
                ["trials"] = Number(1),
                ["pnts"] = Number(Length),
                ["srate"] = Number(10),
                ["data"] = new H5Dataset(Values, fileDims: [Length, 2]),
                ["chanlocs"] = new H5Group { ["labels"] = Array.ConvertAll(items, item => new H5ObjectReference(item)) },
                ["event"] = new H5Group { ["type"] = Number(7), ["latency"] = Number(4) },
            },
        };
        using var file = new MemoryStream();
        hdf5.Write(file, new H5WriteOptions(DefaultStringLength: textLength, UserBlockSize: 512));
        return [.. Encoding.ASCII.GetBytes("MATLAB 7.3 MAT-file".PadRight(124)), 0, 2, .. "IM"u8, .. file.ToArray()[128..]];

        static H5Dataset Number(double value) => new(new[] { value });

        static H5Dataset Text(string text) =>
            new(text.Select(letter => (ushort)letter).ToArray()) { Attributes = { ["MATLAB_class"] = "char" } };
    }

    /// <summary>Records of four samples of 16 bits. In version 2 the header has a block to spare, and the events' rate is 0.</summary>
    public static byte[] Gdf(string version) => SampleFiles.Bytes(file =>
    {
        var isOld = version[0] == '1';
        Text($"GDF {version}", 184);
        file.Write(isOld ? 768L : 4);
        Text("", 44);
        file.Write(Length / 4L);
        file.Write(version is "2.51" ? BitConverter.GetBytes(0.4) : [2, 0, 0, 0, 5, 0, 0, 0]);
        file.Write(2);
        Text("Fz".PadRight(16) + "Cz", 192);
        Text("uV      uV", 16);
        foreach (var (limit, isDigital) in new[] { (-100, false), (100, false), (-200, true), (200, true) })
            Twice(isDigital && isOld ? BitConverter.GetBytes((long)limit) : BitConverter.GetBytes((double)limit));
        Text("", 160);
        Twice(BitConverter.GetBytes(4));
        Twice(BitConverter.GetBytes(3));
        Text("", isOld ? 64 : 320);
        foreach (var value in Values.Chunk(8).SelectMany(record => record.OrderBy(value => value % 2)))
            file.Write((short)(2 * value));
        file.Write(isOld ? [1, 10, 0, 0, 1, 0, 0, 0, 4, 0, 0, 0, 7, 0] : new byte[] { 1, 1, 0, 0, 0, 0, 0, 0, 4, 0, 0, 0, 7, 0 });

        void Text(string text, int length) => file.Write(Encoding.ASCII.GetBytes(text.PadRight(length, '\0')));

        void Twice(byte[] bytes) => file.Write([.. bytes, .. bytes]);
    });

    /// <summary>A MAT-file of one compressed variable, without the compression.</summary>
    public static byte[] Unpacked(byte[] packed)
    {
        using var plain = new MemoryStream();
        plain.Write(packed, 0, 128);
        using (var zlib = new ZLibStream(new MemoryStream(packed[136..]), CompressionMode.Decompress))
            zlib.CopyTo(plain);
        return plain.ToArray();
    }
}
