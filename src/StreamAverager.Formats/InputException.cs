namespace StreamAverager.Formats;

/// <summary>A mistake in what the user gave: a call, a graph or a file. The message names the cause and the fix.</summary>
/// <param name="message">What is wrong and what to do about it.</param>
/// <param name="inner">The failure that showed it, if any.</param>
public class InputException(string message, Exception? inner = null) : Exception(message, inner);
