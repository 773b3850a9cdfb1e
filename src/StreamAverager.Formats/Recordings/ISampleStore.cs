namespace StreamAverager.Formats;

/// <summary>The stored values of a regular signal, back to back.</summary>
internal interface ISampleStore : IDisposable
{
    /// <summary>How many whole samples there are.</summary>
    long Samples { get; }

    /// <summary>Fills rows with the samples from <paramref name="first"/> on. Each call continues the last.</summary>
    void Read(long first, Span<double> rows);
}
