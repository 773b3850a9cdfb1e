namespace StreamAverager.Lsl;

/// <summary>A peer, a connection or an <c>lsl_api.cfg</c> failed. The message says how.</summary>
/// <param name="message">What went wrong.</param>
/// <param name="inner">The failure behind it, if any.</param>
public sealed class LslException(string message, Exception? inner = null) : IOException(message, inner);
