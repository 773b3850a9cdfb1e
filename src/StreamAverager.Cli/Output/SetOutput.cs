using StreamAverager.Analysis;

namespace StreamAverager.Cli;

/// <summary>Where the average of several sets goes: to a file, to a pipe as CSV, or to a person as a summary.</summary>
internal sealed class SetOutput
{
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "Save an ERP set (.csv), a file for ERPLAB (.erp) or MNE (-ave.fif), or ERPLAB's text files (.txt).",
        HelpName = "FILE",
    };

    private readonly Option<bool> _timeRows =
        new("--time-rows") { Description = "In the text export, make each row a time point and not a channel." };

    private readonly Terminal _terminal;

    public SetOutput(Command command, Terminal terminal)
    {
        _terminal = terminal;
        command.AddAll(_output, _timeRows);
    }

    /// <summary>Writes it, unless that would replace one of the inputs, and then its warnings.</summary>
    public void Write(ParseResult call, GrandAverage grand, string?[] inputs)
    {
        var output = call.GetValue(_output);
        if (call.GetValue(_timeRows) && output?.EndsWith(".txt", StringComparison.OrdinalIgnoreCase) != true)
            throw new InputException("--time-rows is for ERPLAB's text export. Add -o NAME.txt.");

        if (output is null && _terminal.IsInteractive)
            ShowSummary(grand);
        else if (output is null or "-")
            ErpSetFile.WriteTable(_terminal.Out, grand.Set);
        else
            Save(grand, output, !call.GetValue(_timeRows), inputs);
        _terminal.Warn(grand.Warnings);
    }

    private void Save(GrandAverage grand, string output, bool channelsInRows, string?[] inputs)
    {
        var (files, write) = grand.Output(output, channelsInRows);
        foreach (var file in files)
            OutputFile.Check(file, inputs);
        write();
        var sets = grand.Set.Members.Count + grand.Set.Runs.Count;
        _terminal.Note(Invariant($"Wrote the average of {sets} {(sets == 1 ? "set" : "sets")} to {Spelling.List(files)}."));
    }

    // Thousands of points tell a person little, so a terminal gets a row for each waveform.
    private void ShowSummary(GrandAverage grand)
    {
        string[] columns = ["condition", "sensor", "sets", "n", "peak", $"peak {grand.Axis.Name}", "se", "baseline sd"];
        ResultTable.Print(_terminal, path: null, columns, table =>
        {
            foreach (var peak in grand.Peaks())
                table.Row(peak.Condition, peak.Channel, peak.Sets, peak.Epochs, peak.Value, peak.At, peak.Error, peak.Noise);
        });
        _terminal.Note("This is a summary. Save the waveforms with -o FILE, or print them with -o -.");
    }
}
