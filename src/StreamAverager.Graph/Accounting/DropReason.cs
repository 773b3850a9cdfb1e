namespace StreamAverager.Graph;

/// <summary>Why a marker gave no epoch. The words appear in summaries and ERP sets.</summary>
internal static class DropReason
{
    public const string BeforeStart = "before_start";
    public const string TooLate = "too_late";
    public const string Gap = "gap";
    public const string NotFinite = "not_finite";
    public const string InvalidTime = "invalid_time";
    public const string Overflow = "overflow";
    public const string LayoutChanged = "layout_changed";
    public const string Restart = "restart";
    public const string BoxFailed = "box_failed";

    public static string Explain(string reason) => reason switch
    {
        BeforeStart => "the epoch begins before the signal does",
        TooLate => "the marker came after its samples had left the history",
        Gap => "the signal has a gap within the epoch",
        NotFinite => "the epoch holds NaN or infinite values",
        InvalidTime => "the marker's stamp is not a number",
        Overflow => "a limit on waiting markers, conditions or memory was reached",
        LayoutChanged => "the signal's channels or rate changed",
        Restart => "the node stopped while the marker was waiting for its samples, or a box was holding them back",
        BoxFailed => "a box had failed",
        _ => reason,
    };
}
