namespace StreamAverager.Graph;

/// <summary>Why a marker gave no epoch. The words appear in summaries and ERP sets.</summary>
public static class DropReason
{
    /// <summary>The epoch begins before the signal does.</summary>
    public const string BeforeStart = "before_start";
    /// <summary>The marker came after its samples had gone.</summary>
    public const string TooLate = "too_late";
    /// <summary>The signal has a gap within the epoch.</summary>
    public const string Gap = "gap";
    /// <summary>The epoch holds NaN or an infinity.</summary>
    public const string NotFinite = "not_finite";
    /// <summary>The marker's stamp is not a number.</summary>
    public const string InvalidTime = "invalid_time";
    /// <summary>A limit was reached.</summary>
    public const string Overflow = "overflow";
    /// <summary>The signal's channels or rate changed.</summary>
    public const string LayoutChanged = "layout_changed";
    /// <summary>The recording marks a part of the epoch as bad.</summary>
    public const string MarkedBad = "marked_bad";
    /// <summary>The stamps stepped back, so the marker's time occurs twice.</summary>
    public const string DoubledTime = "doubled_time";
    /// <summary>The marker has no onset of its own to be aligned to.</summary>
    public const string NoOnset = "no_onset";
    internal const string Restart = "restart";
    internal const string BoxFailed = "box_failed";

    /// <summary>A reason in words; one that is not known, as it is.</summary>
    public static string Explain(string reason) => reason switch
    {
        BeforeStart => "the epoch begins before the signal does",
        TooLate => "the marker came after its samples had left the history",
        Gap => "the signal has a gap within the epoch",
        NotFinite => "the epoch holds NaN or infinite values",
        InvalidTime => "the marker's stamp is not a number",
        Overflow => "a limit on waiting markers, conditions or memory was reached",
        LayoutChanged => "the signal's channels or rate changed",
        MarkedBad => "the epoch touches a span that is marked as bad",
        DoubledTime => "the stamps stepped back, so the marker's time occurs twice",
        NoOnset => "the marker has no onset of 'align_to' near it",
        Restart => "the node stopped while the marker was waiting for its samples, or a box was holding them back",
        BoxFailed => "a box had failed",
        _ => reason,
    };
}
