using System.Buffers.Binary;
using System.Numerics;
using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>A channel of a FIF file.</summary>
/// <param name="Index">Its place among the file's channels.</param>
/// <param name="Info">What it is. A voltage is in microvolts.</param>
/// <param name="Scale">What a stored 1 is in that unit.</param>
/// <param name="Range">A further factor, which applies only to continuous data.</param>
/// <param name="Location">Where it is: to the right, to the front and up. Zero or NaN if that is not known.</param>
internal sealed record FifChannel(int Index, ChannelInfo Info, double Scale, double Range, Vector3 Location)
{
    public const int Length = 96, NameLength = 16, Volts = 107, NoUnit = -1;

    // Offsets in the stored record.
    public const int KindAt = 8, RangeAt = 12, ScaleAt = 16, CoilAt = 20, LocationAt = 24, UnitAt = 72, NameAt = 80;

    /// <summary>FIF's numbers for the types of channel.</summary>
    public static IReadOnlyDictionary<string, int> Kinds { get; } = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase)
    {
        ["MEG"] = 1,
        ["EEG"] = 2,
        ["stim"] = 3,
        ["EOG"] = 202,
        ["MEG reference"] = 301,
        ["EMG"] = 302,
        ["ECG"] = 402,
        ["misc"] = 502,
        ["resp"] = 602,
        ["sEEG"] = 802,
        ["DBS"] = 803,
        ["ECoG"] = 902,
    };

    public required string ShortName { get; init; }

    public bool IsMeg => Info.Type.StartsWith("MEG", StringComparison.Ordinal);

    /// <param name="index">Its place.</param>
    /// <param name="record">Its tag's data.</param>
    /// <param name="longName">Its name, if the file has it in full elsewhere.</param>
    public static FifChannel Of(int index, byte[] record, string? longName)
    {
        if (record.Length != Length)
            throw new InvalidDataException("a channel's description has the wrong length");
        var type = Kinds.FirstOrDefault(kind => kind.Value == Whole(KindAt)).Key ?? "misc";
        var isVoltage = Whole(UnitAt) == Volts && type is not "stim";
        var shortName = FifText.Decode(record.AsSpan(NameAt));
        var name = longName is { Length: > 0 } ? longName : shortName;
        var info = new ChannelInfo(name, isVoltage ? Units.Microvolts : type is "stim" ? "" : Units.Arbitrary, type);
        var location = new Vector3(Real(LocationAt), Real(LocationAt + 4), Real(LocationAt + 8));
        return new(index, info, Real(ScaleAt) * (isVoltage ? 1e6 : 1), Real(RangeAt), location) { ShortName = shortName };

        int Whole(int at) => BinaryPrimitives.ReadInt32BigEndian(record.AsSpan(at));

        float Real(int at) => BinaryPrimitives.ReadSingleBigEndian(record.AsSpan(at));
    }
}
