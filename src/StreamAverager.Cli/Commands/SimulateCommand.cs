namespace StreamAverager.Cli.Commands;

internal sealed class SimulateCommand : Command
{
    private static readonly SimulationSettings Defaults = new();

    private readonly Option<string> _name = new("--name")
    {
        Description = "The streams are NAME + EEG and NAME + Markers.",
        DefaultValueFactory = _ => Defaults.Name,
    };

    private readonly Option<double?> _seed = CommonOptions.Seed("data");
    private readonly Option<double?> _duration = CommonOptions.Duration("Seconds of data to send. By default, go on until Ctrl-C.");
    private readonly Option<double?> _speed = CommonOptions.Speed();
    private readonly Option<bool> _wait = CommonOptions.Wait();
    private readonly Option<bool> _noBlinks = new("--no-blinks") { Description = "Leave out the blinks." };

    private readonly Option<bool> _induced = new("--induced")
    {
        Description = "After a target, also drop the alpha and add a 20 Hz burst of random phase. Trials are then 3 s apart.",
    };

    private readonly Option<string> _until = new("--until")
    {
        Description = "End the block when a node sends this marker, such as a measure box's target_met.",
        HelpName = "CODE",
    };

    private readonly Option<string> _control = new("--control")
    {
        Description = "The name of the stream that sends that marker. By default, the stream of type Control.",
        HelpName = "NAME",
    };

    private readonly Option<double?> _channels = CommonOptions.Number(
        "--channels", "N", "EEG channels.", Defaults.Channels, Invariant($"a whole number from 1 to {Limits.Channels}"),
        n => double.IsInteger(n) && n is >= 1 and <= Limits.Channels);

    private readonly Option<double?> _rate = CommonOptions.Number(
        "--rate", "HZ", "Samples per second.", Defaults.Rate, "from 50 to 100000", rate => rate is >= 50 and <= 100_000);

    private readonly Option<double?> _p300 = CommonOptions.Number(
        "--p300", "UV", "The height of a target's P300, at Pz and 0.3 s, in microvolts.", Defaults.P300, "a number", double.IsFinite);

    private readonly Option<double?> _noise = CommonOptions.Number(
        "--noise", "X", "Scale the noise and the alpha by this.", Defaults.Noise, "0 or more", x => double.IsFinite(x) && x >= 0);

    private readonly Terminal _terminal;

    public SimulateCommand(Terminal terminal)
        : base("simulate", "Send a simulated oddball experiment on LSL: marker 1 is a standard, 2 a target.")
    {
        _terminal = terminal;
        this.AddAll(_duration, _speed, _wait, _name, _seed, _channels, _rate, _p300, _noise, _noBlinks, _induced, _until, _control);
        SetAction(SimulateAsync);
    }

    private async Task SimulateAsync(ParseResult call, CancellationToken stop)
    {
        var (until, control) = (call.GetValue(_until), call.GetValue(_control));
        if (control is not null && until is null)
            throw new InputException("--control names the stream of a marker to wait for. Give its code with --until.");

        await using var log = LogOptions.Plain(_terminal);
        using var simulation = new OddballSimulation(new SimulationSettings
        {
            Name = call.GetRequiredValue(_name),
            Seed = call.Whole(_seed),
            Channels = call.Whole(_channels),
            Rate = call.Number(_rate),
            Seconds = call.GetValue(_duration) ?? Defaults.Seconds,
            P300 = call.Number(_p300),
            Noise = call.Number(_noise),
            Blinks = !call.GetValue(_noBlinks),
            Induced = call.GetValue(_induced),
        });
        var (lsl, config) = LslOption.Open(_terminal);
        using var player = new Player(lsl, simulation, log);
        var (speed, wait) = (call.Number(_speed), call.GetValue(_wait));
        await (until is null ? player.PlayAsync(speed, wait, stop)
            : MarkerListener.PlayAsync(simulation, PlayAsync, (until, control), config, log));

        async Task PlayAsync(Task subscribed)
        {
            if (wait)
                await subscribed.WaitAsync(stop);
            await player.PlayAsync(speed, wait, stop);
        }
    }
}
