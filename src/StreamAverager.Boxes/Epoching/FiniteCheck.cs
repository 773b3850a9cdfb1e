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

        var (first, isAlone) = (-1, true);
        for (var at = 0; at < values.Length; at++)
        {
            if (double.IsFinite(values[at]))
                continue;
            first = first < 0 ? at % layout.Channels.Count : first;
            isAlone &= first == at % layout.Channels.Count;
        }

        var channel = SignalFaults.Behind(host).SourceOfNotFinite(layout.Channels[first].Label, isAlone);
        host.Count(Outcome.Dropped, layout.Conditions[condition], DropReason.NotFinite);
        host.Count(Outcome.Blamed, reason: channel);
        host.Log.Warning(
            "Dropped an epoch because channel {Channel:l} holds NaN or infinite values. If it always does, exclude it with 'select', "
            + "or set 'keep_non_finite' and put a repair box behind",
            channel);
        return false;
    }
}
