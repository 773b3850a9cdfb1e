namespace StreamAverager.Graph;

/// <summary>Whether someone has lately asked for a view. Samples are kept for it only so long. Any thread may use it.</summary>
internal sealed class Interest
{
    // A browser lets a hidden tab ask only once a minute.
    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(2);

    private long _renewed = long.MinValue;

    public void Renew(TimeProvider clock) => Volatile.Write(ref _renewed, clock.GetTimestamp());

    public bool IsAlive(TimeProvider clock) =>
        Volatile.Read(ref _renewed) is not long.MinValue and var renewed && clock.GetElapsedTime(renewed) < Lifetime;
}
