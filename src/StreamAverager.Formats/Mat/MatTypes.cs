namespace StreamAverager.Formats;

/// <summary>How the bytes of an element of a level 5 MAT-file are to be read.</summary>
internal enum MatType
{
    Int8 = 1,
    UInt8 = 2,
    Int16 = 3,
    UInt16 = 4,
    Int32 = 5,
    UInt32 = 6,
    Single = 7,
    Double = 9,
    Int64 = 12,
    UInt64 = 13,
    Matrix = 14,
    Compressed = 15,
    Utf8 = 16,
    Utf16 = 17,
    Utf32 = 18,
}

/// <summary>What MATLAB takes an array for. The classes from <see cref="Double"/> to <see cref="UInt64"/> are the numeric ones.</summary>
internal enum MatClass
{
    Cell = 1,
    Struct = 2,
    Char = 4,
    Double = 6,
    UInt64 = 15,
}
