namespace StreamAverager.Cli.Commands;

internal sealed class ConvertCommand : Command
{
    private readonly Argument<string> _input = new("FILE") { Description = "A recording, or averages." };

    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "For a recording: NAME_raw.fif or NAME.set. For averages: NAME-ave.fif, NAME.erp or NAME.csv.",
        HelpName = "FILE",
        Required = true,
    };

    private readonly Option<string> _stream = new("--stream")
    {
        Description = "The signal to take from a recording of several. By default, the one of type EEG.",
        HelpName = "NAME",
    };

    private readonly Terminal _terminal;

    public ConvertCommand(Terminal terminal) : base("convert", "Write a recording or averages for MNE, EEGLAB or ERPLAB.")
    {
        _terminal = terminal;
        Add(_input);
        this.AddAll(_output, _stream);
        SetAction(ConvertAsync);
    }

    private async Task ConvertAsync(ParseResult call, CancellationToken stop)
    {
        await using var log = LogOptions.Plain(_terminal);
        var input = call.GetRequiredValue(_input);
        var report = Recordings.ReportOn(input, log, _terminal.ProgressPause);
        var files = Conversion.Run(input, call.GetRequiredValue(_output), call.GetValue(_stream), report, stop);
        log.Information("Wrote {Files:l}", string.Join(" and ", files));
    }
}
