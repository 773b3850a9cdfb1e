using System.Runtime.CompilerServices;

namespace StreamAverager.Tests;

internal static class Wait
{
    /// <summary>Far longer than anything should take, so that a busy machine fails no test.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static Task Until(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        Until(() => Task.FromResult(condition()), what);

    public static async Task Until(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        for (var deadline = DateTime.UtcNow + Patience; !await condition(); await Task.Delay(10))
            Assert.That(DateTime.UtcNow, Is.LessThan(deadline), $"Gave up waiting for {what}");
    }

    /// <summary>Runs something that blocks, without taking a thread from the pool.</summary>
    public static Task<T> For<T>(Func<T> blocking) =>
        Task.Factory.StartNew(blocking, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default).WaitAsync(Patience);
}
