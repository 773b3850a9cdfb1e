namespace StreamAverager.Formats;

/// <summary>An ERP set without a single average, such as that of a run in which no marker matched.</summary>
public sealed class EmptySetException : InputException
{
    internal EmptySetException(string path) : base($"{path} holds no averages, as no epoch reached them. Leave it out.") { }
}
