using System.ComponentModel;
using StreamAverager.Graph;

namespace ExamplePlugin;

[BoxType("reject-drift", StreamKind.Matrices)]
[Description("Rejects an epoch in which a channel ends far from where it began.")]
internal sealed record RejectDriftSettings : BoxSettings
{
    [Input(StreamKind.Matrices), Description("The epochs.")]
    public required string Input { get; init; }

    [Description("The most microvolts between the first sample and the last.")]
    public double Limit { get; init; } = 100;

    public override Box Create() => new RejectDrift(Limit);
}

internal sealed class RejectDrift(double limit) : Box
{
    private MatrixLayout _layout = null!;

    public override void OnLayout(MatrixLayout layout) => Emit(_layout = layout);

    public override void OnMatrix(in Matrix matrix)
    {
        var last = matrix.Values[^_layout.Channels.Count..];
        for (var channel = 0; channel < last.Length; channel++)
        {
            if (Math.Abs(last[channel] - matrix.Values[channel]) > limit)
            {
                Reject(matrix, "drift", _layout.Channels[channel].Label);
                return;
            }
        }

        Emit(matrix);
    }
}
