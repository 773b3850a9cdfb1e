using System.Runtime.InteropServices;
using StreamAverager.Cli;

namespace StreamAverager.Tests;

/// <summary>What only Windows does, with the system calls replaced.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class WindowsTests
{
    [Test]
    public async Task A_short_hold_on_a_file_is_waited_out()
    {
        using var lab = new Lab(Lab.Averaging);
        var refusals = 0;
        _ = new TestDisk { OnReplace = _ => Refuse(++refusals % 5 != 0) };

        var call = await lab.RunAsync("--input", MixedDataTests.Table(lab, "in.csv", 10));

        Assert.That(call.ExitCode, Is.Zero, call.Error);
        Assert.That(Directory.GetFiles(lab.Folder.Root, "erp*.csv").Select(Lab.AverageIn), Is.EqualTo(new[] { (1, 10.0) }));
    }

    [Test]
    public async Task A_file_that_stays_open_is_named_and_a_run_saves_beside_it()
    {
        using var lab = new Lab(Lab.Averaging);
        var input = MixedDataTests.Table(lab, "in.csv", 10);
        await lab.RunAsync("--input", input, "--set", $"table.path={lab["s1.csv"]}");
        _ = new TestDisk { OnReplace = file => Refuse(Path.GetFileName(file) is "erp.csv" or "ga.csv") };

        var calls = await Task.WhenAll(lab.RunAsync("--input", input), Call.RunAsync("grand-average", lab["s1.csv"], "-o", lab["ga.csv"]));

        Assert.That(calls.Select(call => call.ExitCode), Is.All.EqualTo(1));
        Assert.That(Lab.AverageIn(lab["erp-1.csv"]), Is.EqualTo((1, 10.0)));
        Assert.That(calls[1].Error, Does.Contain("ga.csv cannot be replaced. Another program may have it open"));
    }

    [Test]
    public async Task Closing_the_window_waits_for_the_files_and_Ctrl_Break_stops_as_Ctrl_C_does()
    {
        var terminal = new Terminal(TextWriter.Null, TextWriter.Null);
        using Signals closing = new(terminal, isWindows: true, new TestClock()), breaking = new(terminal, isWindows: true, new TestClock());
        using var unix = new Signals(terminal, isWindows: false, new TestClock());

        var handler = Wait.For(() => Send(closing, PosixSignal.SIGHUP));
        await Wait.Until(() => closing.Stop.IsCancellationRequested);

        Assert.That((Send(breaking, PosixSignal.SIGQUIT), breaking.Stop.IsCancellationRequested), Is.EqualTo((true, true)));
        Assert.That(breaking.Handled.Except(unix.Handled), Is.EqualTo(new[] { PosixSignal.SIGQUIT }));
        Assert.That(handler.IsCompleted, Is.False);
        closing.Dispose();
        Assert.That(await handler);
    }

    [Test]
    public void Only_a_late_second_interrupt_ends_the_process_and_it_says_what_is_unfinished()
    {
        using var screen = new StringWriter();
        var clock = new TestClock();
        using var signals = new Signals(new Terminal(screen, screen), isWindows: false, clock) { Unfinished = () => ["erp.csv"] };

        Assert.That(Send(signals, PosixSignal.SIGINT));
        clock.Advance(1.9);
        Assert.That((Send(signals, PosixSignal.SIGINT), screen.ToString()), Is.EqualTo((true, "")));
        clock.Advance(0.2);
        Assert.That((Send(signals, PosixSignal.SIGTERM), Send(signals, PosixSignal.SIGINT)), Is.EqualTo((true, false)));
        Assert.That(screen.ToString(), Does.Contain("not finished: erp.csv"));
    }

    /// <summary>Whether the process goes on.</summary>
    private static bool Send(Signals signals, PosixSignal signal)
    {
        var context = new PosixSignalContext(signal);
        signals.Handle(context);
        return context.Cancel;
    }

    private static void Refuse(bool isHeld)
    {
        if (isHeld)
            throw new UnauthorizedAccessException("Access to the path is denied.");
    }
}
