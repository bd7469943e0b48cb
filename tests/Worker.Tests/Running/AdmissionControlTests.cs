using Coppice.Worker.Running;

namespace Coppice.Worker.Tests.Running;

public sealed class AdmissionControlTests
{
    private readonly AdmissionControl admission = new(slots: 3, memory: 100);

    [Fact]
    public async Task Work_waits_for_a_slot()
    {
        var rooms = await Task.WhenAll(Enter(1), Enter(1), Enter(1));
        var fourth = Enter(1);
        Assert.False(fourth.IsCompleted);

        rooms[0].Dispose();

        await fourth;
        Assert.Equal(3, admission.Busy);
    }

    [Fact]
    public async Task Work_waits_for_memory_and_small_work_does_not_overtake_it()
    {
        var first = await Enter(60);
        var (large, small) = (Enter(60), Enter(1));
        Assert.Equal(1, admission.Busy);

        first.Dispose();

        await Task.WhenAll(large, small);
        Assert.Equal(2, admission.Busy);
    }

    [Theory]
    [InlineData(1_000, false)]
    [InlineData(1, true)]
    public async Task Work_that_is_too_large_or_under_suspicion_runs_alone(long bytes, bool exclusive)
    {
        var before = await Enter(1);
        var (alone, after) = (Enter(bytes, exclusive ? AdmissionMode.Exclusive : AdmissionMode.Slot), Enter(0));
        Assert.Equal(1, admission.Busy);

        before.Dispose();

        using (await alone)
            Assert.Equal(1, admission.Busy);
        await after;
    }

    [Fact]
    public async Task Express_work_needs_memory_but_no_slot_and_no_turn()
    {
        await Task.WhenAll(Enter(30), Enter(30), Enter(30));
        var waiting = Enter(1);

        Assert.True(Enter(10, AdmissionMode.Express).IsCompleted);
        Assert.False(Enter(10, AdmissionMode.Express).IsCompleted || waiting.IsCompleted);
    }

    [Fact]
    public async Task Work_that_stops_waiting_makes_way()
    {
        using var stop = new CancellationTokenSource();
        await Enter(60);
        var (large, small) = (admission.EnterAsync(60, AdmissionMode.Slot, stop.Token), Enter(1));

        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => large);
        await small;
        Assert.Equal(2, admission.Busy);
    }

    private Task<IDisposable> Enter(long bytes, AdmissionMode mode = AdmissionMode.Slot) =>
        admission.EnterAsync(bytes, mode, TestContext.Current.CancellationToken);
}
