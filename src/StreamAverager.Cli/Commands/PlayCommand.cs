namespace StreamAverager.Cli.Commands;

internal sealed class PlayCommand : Command
{
    private readonly Argument<string> _recording = new("RECORDING") { Description = "The recording to play." };
    private readonly Option<double?> _speed = CommonOptions.Speed();
    private readonly Option<bool> _wait = CommonOptions.Wait();
    private readonly Terminal _terminal;

    public PlayCommand(Terminal terminal) : base("play", "Send a recording on LSL.")
    {
        _terminal = terminal;
        Add(_recording);
        this.AddAll(_speed, _wait);
        SetAction(PlayAsync);
    }

    private async Task PlayAsync(ParseResult call, CancellationToken stop)
    {
        await using var log = LogOptions.Plain(_terminal);
        using var recording = Recordings.Open(call.GetRequiredValue(_recording), log, _terminal.ProgressPause);
        using var player = new Player(LslOption.Open(_terminal).Lsl, recording, log);
        await player.PlayAsync(call.Number(_speed), call.GetValue(_wait), stop);
    }
}
