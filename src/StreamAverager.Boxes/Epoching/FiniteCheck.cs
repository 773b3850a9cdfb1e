using System.Numerics.Tensors;

namespace StreamAverager.Boxes;

/// <summary>Stops an epoch with a NaN or an infinity where it is cut, since one would spoil a cumulative average for good.</summary>
internal static class FiniteCheck
{
    /// <summary>Counts and reports an epoch that does not pass.</summary>
    public static bool Passes(BoxHost host, MatrixLayout layout, ReadOnlySpan<double> values, int condition)
    {
        if (TensorPrimitives.IsFiniteAll(values))
            return true;

        var at = 0;
        while (double.IsFinite(values[at]))
            at++;
        var channel = layout.Channels[at % layout.Channels.Count].Label;
        host.Count(Outcome.Dropped, layout.Conditions[condition], DropReason.NotFinite);
        host.Count(Outcome.Blamed, reason: channel);
        host.Log.Warning(
            "Dropped an epoch because channel {Channel:l} holds NaN or infinite values. If it always does, exclude it with 'select', "
            + "or set 'keep_non_finite' and put a repair box behind",
            channel);
        return false;
    }
}
