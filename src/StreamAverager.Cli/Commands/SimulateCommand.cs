namespace StreamAverager.Cli.Commands;

internal sealed class SimulateCommand : Command
{
    private static readonly SimulationSettings Defaults = new();

    private readonly Option<string> _name = new("--name") { Description = "The streams are NAME + EEG and NAME + Markers.", DefaultValueFactory = _ => Defaults.Name };
    private readonly Option<int> _seed = new("--seed") { Description = "The same seed gives the same data.", DefaultValueFactory = _ => Defaults.Seed };
    private readonly Option<double?> _duration = CommonOptions.Duration("Seconds of data to send. By default, go on until Ctrl-C.");
    private readonly Option<double?> _speed = CommonOptions.Speed();
    private readonly Option<bool> _wait = CommonOptions.Wait();
    private readonly Option<bool> _noBlinks = new("--no-blinks") { Description = "Leave out the blinks." };

    private readonly Option<double?> _channels = CommonOptions.Number(
        "--channels", "N", "EEG channels.", Defaults.Channels, Invariant($"a whole number from 1 to {Limits.Channels}"), n => double.IsInteger(n) && n is >= 1 and <= Limits.Channels);

    private readonly Option<double?> _rate = CommonOptions.Number(
        "--rate", "HZ", "Samples per second.", Defaults.Rate, "from 50 to 100000", rate => rate is >= 50 and <= 100_000);

    private readonly Option<double?> _p300 = CommonOptions.Number(
        "--p300", "UV", "The height of a target's P300, at Pz and 0.3 s, in microvolts.", Defaults.P300, "a number", double.IsFinite);

    private readonly Option<double?> _noise = CommonOptions.Number(
        "--noise", "X", "Scale the noise and the alpha by this.", Defaults.Noise, "0 or more", scale => double.IsFinite(scale) && scale >= 0);

    private readonly Terminal _terminal;

    public SimulateCommand(Terminal terminal) : base("simulate", "Send a simulated oddball experiment on LSL: marker 1 is a standard, 2 a target.")
    {
        _terminal = terminal;
        foreach (var option in new Option[] { _duration, _speed, _wait, _name, _seed, _channels, _rate, _p300, _noise, _noBlinks })
            Add(option);
        SetAction(SimulateAsync);
    }

    private async Task SimulateAsync(ParseResult call, CancellationToken stop)
    {
        await using var log = LogOptions.Plain(_terminal);
        using var simulation = new OddballSimulation(new SimulationSettings
        {
            Name = call.GetRequiredValue(_name),
            Seed = call.GetValue(_seed),
            Channels = (int)call.GetValue(_channels)!.Value,
            Rate = call.GetValue(_rate)!.Value,
            Seconds = call.GetValue(_duration) ?? Defaults.Seconds,
            P300 = call.GetValue(_p300)!.Value,
            Noise = call.GetValue(_noise)!.Value,
            Blinks = !call.GetValue(_noBlinks),
        });
        using var player = new Player(LslOption.Open(_terminal).Lsl, simulation, log);
        await player.PlayAsync(call.GetValue(_speed)!.Value, call.GetValue(_wait), stop);
    }
}
