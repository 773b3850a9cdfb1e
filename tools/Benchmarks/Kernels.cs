using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using StreamAverager.Numerics;

namespace Benchmarks;

/// <summary>One update of an average of 64 × 1000 doubles, beside one copy of such an epoch.</summary>
public class Kernels
{
    private const int Length = 64 * 1000;

    private readonly double[] _epoch = [.. Enumerable.Range(0, Length).Select(i => Math.Sin(i))], _copy = new double[Length];
    private readonly Averager _cumulative =
        Full(AverageMode.Cumulative, 1), _withSpread = Full(AverageMode.Cumulative, 1, withSpread: true);
    private readonly Averager _moving4 = Full(AverageMode.Moving, 4), _moving64 = Full(AverageMode.Moving, 64);
    private readonly Averager _moving512 = Full(AverageMode.Moving, 512);
    private readonly ConfidenceBand _band = new(Length);

    /// <summary>Each kernel's median time in copies, and that of a copy in microseconds.</summary>
    public static Dictionary<string, double> InCopies()
    {
        var job = Job.Default.WithToolchain(InProcessNoEmitToolchain.Instance).WithWarmupCount(2).WithIterationCount(5)
            .WithIterationTime(Perfolizer.Horology.TimeInterval.FromMilliseconds(200));
        var config = ManualConfig.CreateEmpty().AddJob(job).WithOptions(ConfigOptions.DisableLogFile).WithArtifactsPath(Path.GetTempPath());
        var times = BenchmarkRunner.Run<Kernels>(config).Reports
            .ToDictionary(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name, report => report.ResultStatistics!.Median);
        return times.ToDictionary(time => time.Key, time => time.Value / (time.Key == nameof(Copy) ? 1000 : times[nameof(Copy)]));
    }

    [Benchmark]
    public void Copy() => _epoch.CopyTo(_copy, 0);

    [Benchmark]
    public void Cumulative() => _cumulative.Add(_epoch);

    [Benchmark]
    public void Moving4() => _moving4.Add(_epoch);

    [Benchmark]
    public void Moving64() => _moving64.Add(_epoch);

    [Benchmark]
    public void Moving512() => _moving512.Add(_epoch);

    [Benchmark]
    public void CumulativeWithInterval()
    {
        _withSpread.Add(_epoch);
        _band.SetStudent(_withSpread, 0.95);
    }

    private static Averager Full(AverageMode mode, int count, bool withSpread = false)
    {
        var (averager, epoch) = (Averager.Create(mode, Length, count, withSpread), new double[Length]);
        for (var i = 0; i < 2 * count; i++)
            averager.Add(epoch);
        return averager;
    }
}
