using System.Globalization;

namespace StreamAverager.Tests;

/// <summary>
/// Plays random days against a model that only counts. Each participant's pulses have a height of their own, so an average that holds
/// two of them shows it. LAB_DAYS sets the number of days. Every tenth has real processes; on the others a kill is the folder put back
/// as it was between two system calls.
/// </summary>
[Parallelizable(ParallelScope.All)]
public sealed class LabDayTests
{
    private const int Steps = 12;

    private static IEnumerable<int> Days =>
        Enumerable.Range(1, int.Parse(Environment.GetEnvironmentVariable("LAB_DAYS") ?? "4", CultureInfo.InvariantCulture));

    [TestCaseSource(nameof(Days))]
    public async Task No_recording_is_lost_and_no_average_is_mixed(int seed)
    {
        await using var day = new Day(new Random(seed), hasSessions: seed % 3 != 0, hasProcesses: seed % 10 == 0);
        for (var step = 0; step < Steps; step++)
            await day.StepAsync();
        await day.CheckAsync();
    }

    private sealed class Day(Random random, bool hasSessions, bool hasProcesses) : IAsyncDisposable
    {
        private readonly TestDisk _disk = new();
        private readonly Lab _lab = new(hasSessions ? Lab.Averaging : Lab.Recording, hasSessions);
        private readonly List<byte[]> _recorded = [];
        private readonly List<double> _sent = [];

        // For each participant, the good trials between resets.
        private readonly List<List<int>> _blocks = [[0]];
        private readonly Dictionary<int, string> _limits = [];
        private LabNode? _node;
        private bool _isFinished;

        private int Participant => _blocks.Count;

        private string[] Options => hasSessions ? ["--session", SessionOf(Participant)] : ["--state", _lab["st"]];

        private IEnumerable<string> Recordings => Directory.GetFiles(_lab.Folder.Root, "raw*.xdf", SearchOption.AllDirectories);

        public async Task StepAsync()
        {
            if (_node is null)
                await StartAsync();
            var (trials, isBad) = (random.Next(4), random.Next(4) == 0);
            await _node!.SendAsync(trials, isBad ? 1000 : 10 * Participant);
            _sent.AddRange(Enumerable.Repeat(isBad ? 1000.0 : 10 * Participant, trials));
            _blocks[^1][^1] += isBad ? 0 : trials;
            switch (random.Next(9))
            {
                case 0: await StopAsync(); break;
                case 1: await KillAsync(); break;
                case 2:
                    await _node.ExpectAsync("api/reset");
                    _blocks[^1].Add(0);
                    await (random.Next(3) == 0 ? KillAsync() : Task.CompletedTask);
                    break;
                case 3:
                    Assert.That((await _lab.RunAsync([.. Options, "--overwrite"])).ExitCode, Is.EqualTo(2));
                    break;
                case 4:
                    _lab.RestartSenders(rewinds: random.Next(2) == 0);
                    await _node.ConnectAsync();
                    break;
                case 5 when hasSessions:
                    _limits[Participant] = Invariant($"{random.Next(300, 900)}");
                    await _node.ExpectAsync("api/settings", $$"""{ "clean.peak_to_peak": {{_limits[Participant]}} }""");
                    break;
            }
        }

        public async Task CheckAsync()
        {
            if (_node is null && !_isFinished)
                await StartAsync();
            await (_node is null ? Task.CompletedTask : StopAsync());

            var now = Recordings.Select(Lab.BytesOf).ToList();
            Assert.That(_recorded.TrueForAll(then => now.Exists(bytes => bytes.AsSpan().StartsWith(then))), "A recording was lost.");
            Assert.That(Recordings.SelectMany(Lab.PulsesIn).Order(), Is.EqualTo(_sent.Order()));
            foreach (var (n, pulse) in Directory.GetFiles(_lab.Folder.Root, "erp*.csv", SearchOption.AllDirectories).Select(Lab.AverageIn))
                Assert.That(n == 0 || (pulse % 10 == 0 && n <= _blocks[((int)pulse / 10) - 1].Max()), Invariant($"{n} of {pulse}"));
            for (var participant = 1; hasSessions && participant <= Participant; participant++)
            {
                var limit = _limits.GetValueOrDefault(participant, "500");
                await SessionTests.AssertConsistentAsync(_lab, SessionOf(participant), "--set", $"clean.peak_to_peak={limit}");
                Assert.That(
                    Directory.GetFiles(SessionOf(participant), "erp*.csv").Select(Lab.AverageIn).Where(set => set.N > 0),
                    Is.EquivalentTo(_blocks[participant - 1].Where(n => n > 0).Select(n => (n, 10.0 * participant))));
            }
        }

        public async ValueTask DisposeAsync()
        {
            await (_node?.DisposeAsync() ?? default);
            _lab.Dispose();
        }

        private string SessionOf(int participant) => _lab[Invariant($"p{participant}")];

        private async Task StartAsync()
        {
            var (isNext, overwrites) = (_isFinished && random.Next(3) > 0, random.Next(2) == 0);
            if (_isFinished && hasSessions)
                Assert.That((await _lab.RunAsync([.. Options, "--overwrite"])).ExitCode, Is.EqualTo(2));
            if (isNext)
                _blocks.Add([0]);
            string[] options = (hasSessions, _isFinished, isNext) switch
            {
                (true, true, false) => [.. Options, "--continue"],
                (false, true, _) => isNext ? [.. Options, "--overwrite"] : Options,
                _ => overwrites ? [.. Options, "--overwrite"] : Options,
            };
            (_node, _isFinished) = (await (hasProcesses ? _lab.LaunchAsync(options) : _lab.StartAsync(options)), false);
        }

        private async Task StopAsync()
        {
            Assert.That(await _node!.StopAsync(), Is.Zero, _node.Text);
            await _node.DisposeAsync();
            (_node, _isFinished) = (null, true);
            _recorded.AddRange(Recordings.Select(Lab.BytesOf));
            if (File.Exists(_lab["erp.csv"]) && Lab.AverageIn(_lab["erp.csv"]) is { N: > 0 } average && _blocks[^1].Sum() > 0)
                Assert.That((average.Pulse, average.N <= _blocks[^1][^1]), Is.EqualTo((10.0 * Participant, true)));
        }

        private async Task KillAsync()
        {
            // What has not reached the disk is lost, which the model could not know.
            await Wait.Until(IsAllRecorded);
            var files = new Dictionary<string, byte[]>();
            if (!hasProcesses)
                _disk.WhileStill(() => files = Lab.FilesIn(_lab.Folder.Root));
            await _node!.DisposeAsync();
            _node = null;
            if (!hasProcesses)
            {
                Array.ForEach(Directory.GetFiles(_lab.Folder.Root, "*", SearchOption.AllDirectories), File.Delete);
                foreach (var (name, bytes) in files)
                    File.WriteAllBytes(_lab[name], bytes);
            }

            _recorded.AddRange(Recordings.Select(Lab.BytesOf));
        }

        private bool IsAllRecorded()
        {
            try
            {
                var streams = Recordings.SelectMany(file => Contents.Of(file).Streams).ToList();
                return streams.Sum(stream => stream.Stamps.Count) == _sent.Count * (Lab.Rate + 1);
            }
            catch (InputException)
            {
                // The newest part has been made, and not yet written.
                return false;
            }
        }
    }
}
