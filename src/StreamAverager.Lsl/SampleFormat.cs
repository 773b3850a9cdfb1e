using System.Diagnostics.CodeAnalysis;

namespace StreamAverager.Lsl;

/// <summary>How a stream's values are encoded. The numbers are liblsl's.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "These are the protocol's own names.")]
public enum SampleFormat
{
    /// <summary>Single-precision numbers.</summary>
    Float32 = 1,

    /// <summary>Double-precision numbers.</summary>
    Double64 = 2,

    /// <summary>UTF-8 text.</summary>
    String = 3,

    /// <summary>32-bit integers.</summary>
    Int32 = 4,

    /// <summary>16-bit integers.</summary>
    Int16 = 5,

    /// <summary>8-bit integers.</summary>
    Int8 = 6,

    /// <summary>64-bit integers.</summary>
    Int64 = 7,
}

/// <summary>The sizes and names of the formats.</summary>
public static class SampleFormats
{
    /// <summary>Bytes in one value; 0 for text.</summary>
    public static int Width(this SampleFormat format) => format switch
    {
        SampleFormat.Int8 => 1,
        SampleFormat.Int16 => 2,
        SampleFormat.Float32 or SampleFormat.Int32 => 4,
        SampleFormat.Double64 or SampleFormat.Int64 => 8,
        _ => 0,
    };

    /// <summary>The name that a description gives it.</summary>
    public static string WireName(this SampleFormat format) => format.ToString().ToLowerInvariant();
}
