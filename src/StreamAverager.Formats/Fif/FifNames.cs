namespace StreamAverager.Formats;

/// <summary>What a tag of a FIF file holds. Tags of other kinds are passed over.</summary>
internal enum FifKind
{
    FileId = 100,
    DirectoryPointer = 101,
    BlockStart = 104,
    BlockEnd = 105,
    Nothing = 108,
    ReferenceRole = 115,
    ReferenceName = 118,
    ChannelCount = 200,
    Rate = 201,
    Channel = 203,
    Date = 204,
    Comment = 206,
    Averaged = 207,
    FirstSample = 208,
    LastSample = 209,
    AspectKind = 210,
    LowPass = 219,
    HighPass = 223,
    SampleCount = 228,
    FirstTime = 229,
    LongName = 258,
    Buffer = 300,
    SkippedBuffers = 301,
    Epoch = 302,
    SkippedSamples = 303,
    ChannelNames = 3507,
    IsApplied = 3560,
    EventList = 3561,

    /// <summary>In annotations, their onsets. Elsewhere, the start of the baseline.</summary>
    Onsets = 3568,
    Ends = 3569,
}

/// <summary>What a block of a FIF file holds.</summary>
internal enum FifBlockKind
{
    Measurement = 100,
    Info = 101,
    Raw = 102,
    Processed = 103,
    Evoked = 104,
    Aspect = 105,
    Continuous = 112,
    Channel = 113,
    Reference = 118,
    ShieldedRaw = 119,
    ShieldedAspect = 120,
    Projector = 314,
    BadChannels = 359,
    Events = 361,
    Epochs = 373,
    Annotations = 3810,
}

/// <summary>How the bytes of a tag are to be read. They are big-endian.</summary>
internal enum FifType
{
    Void = 0,
    Short = 2,
    Int = 3,
    Float = 4,
    Double = 5,
    Text = 10,
    PackedShort = 16,
    Channel = 30,
    Id = 31,

    /// <summary>Added to a type of number. The values are row-major, and their sizes follow them, last first, and then the rank.</summary>
    Matrix = 0x40000000,
}

/// <summary>What the values of an average's block are.</summary>
internal enum FifAspect
{
    Average = 100,
    StandardError = 101,
}
