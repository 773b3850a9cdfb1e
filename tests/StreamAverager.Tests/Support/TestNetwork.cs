namespace StreamAverager.Tests;

/// <summary>An LSL network on loopback that one test has to itself. It closes what it opened.</summary>
internal sealed class TestNetwork : IDisposable
{
    private static int _count;

    private readonly List<IDisposable> _opened = [];

    public TestNetwork(int? firstPort = null, int ports = 16)
    {
        // Below the ports that systems hand out by themselves.
        var basePort = firstPort ?? 20_000 + (Interlocked.Increment(ref _count) % 600 * 20);
        Config = LslConfig.Loopback with
        {
            SessionId = Guid.NewGuid().ToString("N"),
            MulticastPort = basePort,
            BasePort = basePort + 1,
            PortRange = ports
        };
        Lsl = new ManagedLsl(Config);
    }

    public LslConfig Config { get; }

    public ILsl Lsl { get; }

    /// <summary>The same network as an lsl_api.cfg, for other processes.</summary>
    public string ConfigText => Invariant($$"""
        [ports]
        IPv6 = disable
        MulticastPort = {{Config.MulticastPort}}
        BasePort = {{Config.BasePort}}
        PortRange = {{Config.PortRange}}
        [multicast]
        ResolveScope = machine
        ListenAddress = 127.0.0.1
        [lab]
        KnownPeers = {127.0.0.1}
        SessionID = {{Config.SessionId}}
        [log]
        level = -2
        """);

    public static async Task<StreamInfo> FindAsync(ILsl lsl, string name)
    {
        IReadOnlyList<StreamInfo> found = [];

        // The shared port reaches only one outlet, and liblsl asks on the outlets' own ports only after half a second.
        var milliseconds = 50;
        await Wait.Until(
            async () => (found = await lsl.ResolveAsync(
                new StreamQuery(name), TimeSpan.FromMilliseconds(milliseconds = Math.Min(2 * milliseconds, 1500)))).Count > 0,
            $"stream {name}");
        return found[0];
    }

    /// <summary>Reads exactly this many numeric samples.</summary>
    public static Task<(double[] Values, double[] Stamps)> PullAsync(IInlet inlet, int samples) => Wait.For(() =>
    {
        var width = inlet.Info.ChannelCount;
        var (values, stamps) = (new double[samples * width], new double[samples]);
        for (var got = 0; got < samples;)
            got += inlet.Pull(values.AsSpan(got * width), stamps.AsSpan(got)) is > 0 and var count
                ? count
                : throw new EndOfStreamException();
        return (values, stamps);
    });

    public IOutlet Publish(StreamInfo stream) => Keep(Lsl.OpenOutlet(stream));

    public async Task<IInlet> SubscribeAsync(string name) => Keep(await Lsl.OpenInletAsync(await FindAsync(Lsl, name)));

    public T Keep<T>(T resource) where T : IDisposable
    {
        _opened.Insert(0, resource);
        return resource;
    }

    public void Dispose() => _opened.ForEach(resource => resource.Dispose());
}
