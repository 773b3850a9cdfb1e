namespace StreamAverager.OpenVibe;

/// <summary>In OpenViBE a continuous signal and epochs are one type of stream. Here they go to different boxes.</summary>
internal enum FlowKind { Signal, Epochs, OtherMatrices, Markers }

/// <summary>The output of a box of the new graph.</summary>
internal sealed record Flow(string Box, FlowKind Kind)
{
    /// <summary>How long the chunks of a signal were in OpenViBE, if that is known.</summary>
    public double? ChunkSeconds { get; init; }
}
