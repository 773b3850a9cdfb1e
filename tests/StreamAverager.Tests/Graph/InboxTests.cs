namespace StreamAverager.Tests;

public class InboxTests
{
    [Test]
    public async Task Writers_that_wait_for_room_lose_nothing_and_keep_their_order([Values(1, 2, 3, 16)] int capacity)
    {
        var (inbox, taken) = (new Inbox<(int Writer, int Number)>(capacity), new List<(int Writer, int Number)>());
        var reading = OnOwnThread(() =>
        {
            while (inbox.TryTake(Timeout.InfiniteTimeSpan, out var item))
                taken.Add(item);
        });

        await Task.WhenAll(Enumerable.Range(0, 3).Select(writer => OnOwnThread(() =>
        {
            for (var number = 0; number < 500; number++)
                inbox.Post((writer, number));
        })));
        inbox.Close();
        await reading;

        Assert.That(taken.GroupBy(item => item.Writer, item => item.Number), Has.Exactly(3).EqualTo(Enumerable.Range(0, 500)));
        Assert.That((inbox.IsFinished, inbox.Post((0, 0))), Is.EqualTo((true, false)));
    }

    [Test]
    public void A_full_inbox_that_may_drop_gives_up_its_oldest()
    {
        List<int> dropped = [];
        var inbox = new Inbox<int>(2, dropped.Add);

        Array.ForEach([1, 2, 3, 4], number => inbox.Post(number));

        Assert.That(dropped, Is.EqualTo(new[] { 1, 2 }));
        Assert.That((inbox.TryTake(TimeSpan.Zero, out var next), next), Is.EqualTo((true, 3)));
    }

    private static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
