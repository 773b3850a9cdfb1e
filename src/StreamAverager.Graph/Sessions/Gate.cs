using System.Numerics;
using System.Xml.Linq;
using Serilog;
using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>
/// Stands between one of a session's graphs and the network. It is shut while that graph catches up, and again once it has been
/// succeeded. Outlets pass from one gate to the next, so their consumers stay connected.
/// </summary>
internal sealed class Gate(ILsl? network) : ILsl
{
    private readonly List<Lease> _leases = [];
    private volatile bool _isOpen;

    public bool IsOpen => _isOpen;

    public Task<IReadOnlyList<StreamInfo>> ResolveAsync(StreamQuery query, TimeSpan wait, CancellationToken cancellation = default) =>
        network!.ResolveAsync(query, wait, cancellation);

    public Task<IInlet> OpenInletAsync(StreamInfo stream, CancellationToken cancellation = default) =>
        network!.OpenInletAsync(stream, cancellation);

    public IOutlet OpenOutlet(StreamInfo stream)
    {
        lock (_leases)
        {
            _leases.RemoveAll(lease => lease.IsDisposed);
            _leases.Add(new Lease(stream) { Outlet = _isOpen ? network!.OpenOutlet(stream) : null });
            return _leases[^1];
        }
    }

    /// <summary>Opens this gate in place of another. No data may be passing through either graph.</summary>
    public void TakeOver(Gate? earlier, ILogger log)
    {
        earlier?._isOpen = false;
        var inherited = earlier?.Leases() ?? [];
        foreach (var lease in Leases())
        {
            var former = inherited.Find(other => other.Stream.Name == lease.Stream.Name);
            lease.Published = former?.Newest ?? double.NaN;
            // A consumer reads an outlet's description only once, so one that changes needs a new outlet.
            if (former is not null && IsSame(former.Stream, lease.Stream))
                (lease.Outlet, former.Outlet) = (former.Outlet, null);
            else
                Open(lease, log);
        }

        _isOpen = true;
    }

    private static bool IsSame(StreamInfo one, StreamInfo other) =>
        (one.Type, one.ChannelCount, one.Rate, one.Format) == (other.Type, other.ChannelCount, other.Rate, other.Format)
        && XNode.DeepEquals(one.Description, other.Description);

    private List<Lease> Leases()
    {
        lock (_leases)
            return _leases.FindAll(lease => !lease.IsDisposed);
    }

    private void Open(Lease lease, ILogger log)
    {
        try
        {
            lease.Outlet = network!.OpenOutlet(lease.Stream);
            log.Information("Publishing {Stream:l}", lease.Info.ToString());
        }
        catch (LslException error)
        {
            log.Error("Cannot publish '{Stream:l}': {Cause:l}", lease.Stream.Name, error.Message);
        }
    }

    private sealed class Lease(StreamInfo stream) : IOutlet
    {
        private readonly bool _isOfMatrices = stream.Description?.Element("streamaverager") is not null;

        public StreamInfo Stream => stream;

        public IOutlet? Outlet { get; set; }

        public bool IsDisposed { get; private set; }

        /// <summary>The last stamp that was sent.</summary>
        public double Newest { get; private set; } = double.NaN;

        /// <summary>
        /// The last stamp that the earlier graph sent, until this one is past it. A graph that is slower would repeat it.
        /// </summary>
        public double Published { get; set => Newest = field = value; } = double.NaN;

        public StreamInfo Info => Outlet?.Info ?? stream;

        public bool HasConsumers => Outlet is { HasConsumers: true };

        public int Backlog => Outlet?.Backlog ?? 0;

        public long Dropped => Outlet?.Dropped ?? 0;

        public string? Refusal => Outlet?.Refusal;

        public void Push<T>(ReadOnlySpan<T> values, ReadOnlySpan<double> stamps) where T : unmanaged, INumberBase<T>
        {
            if (Outlet is not { } outlet)
                return;
            var old = 0;
            while (old < stamps.Length && IsOld(stamps[old]))
                old++;
            if (old == stamps.Length)
                return;

            // The rows of a matrix belong together.
            old = _isOfMatrices ? 0 : old;
            outlet.Push(values[(old * stream.ChannelCount)..], stamps[old..]);
            (Published, Newest) = (double.NaN, stamps[^1]);
        }

        public void PushText(ReadOnlySpan<string> values, double stamp)
        {
            if (Outlet is null || IsOld(stamp))
                return;
            Outlet.PushText(values, stamp);
            (Published, Newest) = (double.NaN, stamp);
        }

        public void Dispose()
        {
            IsDisposed = true;
            Outlet?.Dispose();
        }

        // Much further back, it is the sender that has started again.
        private bool IsOld(double stamp) => stamp <= Published && Published - stamp < 120;
    }
}
