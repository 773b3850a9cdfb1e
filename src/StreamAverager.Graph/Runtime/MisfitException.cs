namespace StreamAverager.Graph;

/// <summary>A setting does not fit the layout that a stream has changed to. Its box rests until one fits, and the run goes on.</summary>
internal sealed class MisfitException(string message, Exception cause) : Exception(message, cause);
