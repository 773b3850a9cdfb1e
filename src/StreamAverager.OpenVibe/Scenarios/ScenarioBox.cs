namespace StreamAverager.OpenVibe;

/// <summary>OpenViBE's ids of stream types. Those that carry no data, such as channel positions, have no name here.</summary>
internal enum ScenarioStream : ulong
{
    Signal = 0x5ba36127_195feae1,
    Stimulations = 0x6f752dd0_082a321e,
    Matrix = 0x544a003e_6dcba5f6,
    Spectrum = 0x1f261c0a_593bf6bd,
    FeatureVector = 0x17341935_152ff448,
    TimeFrequency = 0x5a90816b_ff2aff72,
}

/// <summary>One box of an OpenViBE scenario.</summary>
internal sealed class ScenarioBox
{
    /// <summary>Free text, which says nothing sure about what the box does.</summary>
    public required string Name { get; init; }

    public required ulong ClassId { get; init; }

    /// <summary>By position, since their names changed between versions.</summary>
    public required IReadOnlyList<string> Settings { get; init; }

    public required IReadOnlyList<ScenarioStream> Inputs { get; init; }

    public required IReadOnlyList<ScenarioStream> Outputs { get; init; }

    public bool IsDisabled { get; init; }

    /// <summary>The file whose values replace <see cref="Settings"/>, if there is one.</summary>
    public string? SettingsFile { get; init; }

    /// <summary>What feeds each connected input.</summary>
    public Dictionary<int, ScenarioOutput> Links { get; } = [];
}

/// <summary>One output of a box.</summary>
internal sealed record ScenarioOutput(ScenarioBox Box, int Index)
{
    public ScenarioStream Type => Box.Outputs[Index];
}
