namespace StreamAverager.Boxes;

/// <summary>What a box's advice needs to know of the graph around it.</summary>
internal static class Neighbours
{
    /// <summary>The settings of the last box of a type that its input has been through; null if there is none.</summary>
    public static T? Nearest<T>(this BoxPlan box) where T : BoxSettings =>
        box.Upstream.Select(each => each.Settings).OfType<T>().FirstOrDefault();

    /// <summary>Whether <c>check</c> and the start of the run have had advice on it, which need not come twice.</summary>
    public static bool HasWarnings(this BoxPlan box) => box.Settings.Warnings(box).Any();

    /// <summary>Warns if a box looks at frequencies that a decimate box before it has weakened.</summary>
    public static void CheckPassBand(this BoxHost host, double rate, double highest, string remedy)
    {
        var passed = Math.Round(Decimator.PassBand * rate / 2, 3);
        if (highest > passed && host.Plan.Upstream.Any(box => box.Settings is DecimateSettings { Factor: > 1 }))
        {
            host.Advise(Invariant($"The spectrum goes beyond {passed} Hz, above which 'decimate' weakens the signal. ")
                + $"Lower its 'factor', or {remedy}.");
        }
    }
}
