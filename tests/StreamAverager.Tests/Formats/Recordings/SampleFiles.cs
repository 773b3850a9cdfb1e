using System.IO.Compression;
using System.Text;

namespace StreamAverager.Tests;

/// <summary>Writes recordings from their specifications, without the product's code.</summary>
internal static class SampleFiles
{
    public static string Write(this TempFolder folder, string name, byte[] bytes)
    {
        File.WriteAllBytes(folder[name], bytes);
        return folder[name];
    }

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest))
            packer.Write(bytes);
        return packed.ToArray();
    }

    public static byte[] Bytes(Action<BinaryWriter> write)
    {
        using var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(bytes))
            write(writer);
        return bytes.ToArray();
    }

    /// <summary>A header for a.eeg and a.vmrk, with channels Fz at 0.5 µV and Cz at 2 mV, and 100 Hz.</summary>
    public static string Vhdr(string common = "DataFormat=BINARY", string sections = "") => $"""
        Brain Vision Data Exchange Header File Version 1.0
        [Common Infos]
        DataFile=a.eeg
        MarkerFile=a.vmrk
        NumberOfChannels=2
        SamplingInterval=10000
        {common}
        {sections}
        [Channel Infos]
        Ch1=Fz,,0.5,µV
        Ch2=Cz,,2,mV
        """;

    public static string Vmrk(params string[] markers) =>
        "Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n"
        + string.Concat(markers.Select((marker, i) => Invariant($"Mk{i + 1}={marker}\n")));

    /// <summary>An EDF or BDF file with records of one second, in which a digital step is 0.1 µV.</summary>
    public static byte[] Edf(
        int records, EdfColumn[] signals, bool isBdf = false, string? promised = null, string kind = "") => Bytes(file =>
    {
        Field(isBdf ? "\u00FFBIOSEMI" : "0", 168);
        Field("01.01.2500.00.00", 16);
        Field(Invariant($"{256 * (signals.Length + 1)}"), 8);
        Field(kind, 44);
        Field(promised ?? Invariant($"{records}"), 8);
        Field("1", 8);
        Field(Invariant($"{signals.Length}"), 4);
        foreach (var signal in signals)
            Field(signal.Label, 16);
        foreach (var (text, width) in new[] { ("", 80), ("uV", 8), ("-100", 8), ("300", 8), ("-1000", 8), ("3000", 8), ("", 80) })
            Array.ForEach(signals, _ => Field(text, width));
        foreach (var signal in signals)
            Field(Invariant($"{signal.Samples}"), 8);
        Field("", 32 * signals.Length);

        var bytes = isBdf ? 3 : 2;
        for (var record = 0; record < records; record++)
        {
            foreach (var signal in signals)
            {
                if (signal.Annotations is { } text)
                    file.Write([.. Encoding.UTF8.GetBytes(text(record)), .. new byte[signal.Samples * bytes]], 0, signal.Samples * bytes);
                for (var i = 0; signal.Annotations is null && i < signal.Samples; i++)
                    file.Write(BitConverter.GetBytes(signal.Digits((record * signal.Samples) + i)), 0, bytes);
            }
        }

        void Field(string text, int width) => file.Write(Encoding.Latin1.GetBytes(text.PadRight(width)));
    });
}

internal sealed record EdfColumn(string Label, int Samples, Func<int, int> Digits, Func<int, string>? Annotations = null)
{
    public static EdfColumn Notes(Func<int, string> ofRecord) => new("EDF Annotations", 40, _ => 0, ofRecord);
}

/// <summary>An XDF file, built chunk by chunk.</summary>
internal sealed class XdfSample
{
    public XdfSample(string version = "1.0") =>
        Add(1, null, Utf8($"<?xml version=\"1.0\"?><info><version>{version}</version></info>"));

    public List<byte> Bytes { get; } = [.. "XDF:"u8];

    public XdfSample Header(int id, string name, string type, double rate, string format, int channels = 1) => Add(2, id, Utf8(
        Invariant($"<info><name>{name}</name><type>{type}</type><channel_count>{channels}</channel_count>")
        + Invariant($"<nominal_srate>{rate}</nominal_srate><channel_format>{format}</channel_format></info>")));

    public XdfSample Samples(int id, double?[] stamps, Action<BinaryWriter, int> values) => Add(3, id, SampleFiles.Bytes(chunk =>
    {
        chunk.Write((byte)4);
        chunk.Write(stamps.Length);
        foreach (var (i, stamp) in stamps.Index())
        {
            chunk.Write(stamp is null ? [0] : [8, .. BitConverter.GetBytes(stamp.Value)]);
            values(chunk, i);
        }
    }));

    // A short string is written as a byte of length and then UTF-8, which is XDF's form after the width of that length.
    public XdfSample Marker(int id, double stamp, string code) => Samples(id, [stamp], (chunk, _) =>
    {
        chunk.Write((byte)1);
        chunk.Write(code);
    });

    public XdfSample Offset(int id, double time, double offset) =>
        Add(4, id, [.. BitConverter.GetBytes(time), .. BitConverter.GetBytes(offset)]);

    public XdfSample Boundary() => Add(5, null, Convert.FromHexString("43A546DCCBF5410FB30ED5467383CBE4"));

    public XdfSample Footer(int id) => Add(6, id, [.. "<info><sample_count>0</sample_count></info>"u8]);

    public XdfSample Add(short tag, int? id, byte[] content)
    {
        byte[] body = [.. BitConverter.GetBytes(tag), .. id is null ? [] : BitConverter.GetBytes(id.Value), .. content];
        Bytes.AddRange([4, .. BitConverter.GetBytes(body.Length), .. body]);
        return this;
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);
}
