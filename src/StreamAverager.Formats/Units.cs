namespace StreamAverager.Formats;

/// <summary>The many spellings of voltage units.</summary>
public static class Units
{
    /// <summary>The unit of every voltage in a graph.</summary>
    public const string Microvolts = "microvolts";

    /// <summary>The unit of a channel that is known to be no voltage. One without a unit would be taken for microvolts.</summary>
    internal const string Arbitrary = "arbitrary";

    /// <summary>Microvolts in one of this unit; null if it is not a voltage.</summary>
    public static double? ToMicrovolts(string unit) => unit.Trim().ToLowerInvariant().TrimEnd('s') switch
    {
        // MNE-LSL declares the power of ten.
        "v" or "volt" or "0" => 1e6,
        "mv" or "millivolt" or "-3" => 1e3,
        "uv" or "\u00B5v" or "\u03BCv" or "muv" or "microv" or "microvolt" or "micro volt" or "uvolt" or "\u00B5volt" or "-6" => 1,
        "nv" or "nanovolt" or "-9" => 1e-3,
        _ => null,
    };
}
