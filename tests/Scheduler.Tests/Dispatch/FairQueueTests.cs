using Coppice.Persistence.Tasks;
using Coppice.Scheduler.Dispatch;

namespace Coppice.Scheduler.Tests.Dispatch;

public sealed class FairQueueTests
{
    private const int Isolation = 2;

    private readonly FairQueue queue = new(Isolation);
    private readonly SortedDictionary<long, List<ReadyTask>> groups = [];
    private readonly Dictionary<long, (MessageKind Kind, int Count)> inFlight = [];

    [Fact]
    public async Task Nothing_is_sent_while_there_is_no_worker()
    {
        Add(batch: 1, tasks: 10, micros: 100);

        Assert.Empty(await ChooseAsync(slots: 0));
    }

    [Fact]
    public async Task Long_tasks_go_one_to_a_message_and_no_more_than_there_are_free_slots()
    {
        inFlight[Add(batch: 1, tasks: 10)] = (MessageKind.Single, 1);

        Assert.Equal([1, 1, 1], (await ChooseAsync(slots: 4)).Select(message => message.Tasks.Count));
    }

    [Theory]
    [InlineData(100, GroupReader.MostTasks)]
    [InlineData(10_000, 5)]
    public async Task Small_jobs_fill_two_messages_for_each_slot_up_to_a_count_and_a_time_and_the_second_is_larger(int micros, int together)
    {
        int larger = GroupReader.BacklogFactor * together;
        Add(batch: 1, tasks: 2_000, micros);

        var messages = await ChooseAsync(slots: 2);

        Assert.Equal([together, together, larger, larger], messages.Select(message => message.Tasks.Count));
        Assert.Equal(Enumerable.Range(0, 2 * (together + larger)), messages.SelectMany(message => message.Tasks).Select(task => task.Lease.Task));
    }

    [Fact]
    public async Task Batches_get_equal_shares_of_the_slots_whatever_their_size_or_the_length_of_their_jobs()
    {
        Add(batch: 1, tasks: 10_000, micros: 100);
        Add(batch: 2, tasks: 50);
        Add(batch: 3, tasks: 5);

        var messages = await ChooseAsync(slots: 6);

        Assert.Equal([4, 4, 4], messages.GroupBy(BatchOf).Select(batch => batch.Sum(message => Window.CreditsOf(message.Kind))));
    }

    [Fact]
    public async Task A_new_batch_gets_the_next_free_share()
    {
        inFlight[Add(batch: 1, tasks: 10_000, micros: 100)] = (MessageKind.Packed, 7);
        Add(batch: 2, tasks: 1);

        Assert.Equal([2], (await ChooseAsync(slots: 4)).Select(BatchOf));
    }

    [Fact]
    public async Task While_long_tasks_hold_every_slot_small_jobs_go_express_one_message_to_a_worker()
    {
        inFlight[Add(batch: 1, tasks: 10)] = (MessageKind.Single, 4);
        Add(batch: 2, tasks: 1, micros: 100);
        long newest = Add(batch: 3, tasks: 1, micros: 100);

        Assert.Equal([(3L, MessageKind.Express)], (await ChooseAsync(slots: 4)).Select(message => (BatchOf(message), message.Kind)));

        inFlight[newest] = (MessageKind.Express, 1);
        Assert.Empty(await ChooseAsync(slots: 4));
    }

    [Fact]
    public async Task Nothing_goes_express_past_a_higher_priority_that_is_waiting()
    {
        inFlight[Add(batch: 1, tasks: 10, priority: 1)] = (MessageKind.Single, 4);
        Add(batch: 2, tasks: 1, micros: 100);

        Assert.Empty(await ChooseAsync(slots: 4));
    }

    [Fact]
    public async Task Batches_take_turns_at_a_single_slot()
    {
        Add(batch: 1, tasks: 10);
        Add(batch: 2, tasks: 10);
        Add(batch: 3, tasks: 10);
        List<long> served = [];

        for (int turn = 0; turn < 6; turn++)
            served.AddRange((await ChooseAsync(slots: 1)).Select(BatchOf));

        Assert.Equal([1, 2, 3, 1, 2, 3], served);
    }

    [Fact]
    public async Task A_higher_priority_goes_first_and_the_lower_gets_what_is_left()
    {
        Add(batch: 1, tasks: 10);
        inFlight[Add(batch: 2, tasks: 2, priority: 1)] = (MessageKind.Single, 1);

        Assert.Equal([2, 2, 1], (await ChooseAsync(slots: 4)).Select(BatchOf));
    }

    [Fact]
    public async Task A_task_that_has_failed_twice_travels_alone_and_has_its_worker_to_itself()
    {
        var tasks = groups[Add(batch: 1, tasks: 5, micros: 100)];
        tasks[1] = tasks[1] with { Failures = Isolation - 1 };
        tasks[2] = tasks[2] with { Failures = Isolation };

        Assert.Equal([(2, false), (1, true), (2, false)], (await ChooseAsync(slots: 4))
            .Select(message => (message.Tasks.Count, message.Exclusive)));
    }

    [Fact]
    public async Task A_task_that_no_live_worker_can_read_waits_and_holds_up_no_other_group()
    {
        Add(batch: 1, tasks: 10, priority: 1, protocol: 3);
        Add(batch: 2, tasks: 10, micros: 100, protocol: 3);
        Add(batch: 3, tasks: 10);

        Assert.Equal([3, 3], (await ChooseAsync(slots: 2)).Select(BatchOf));
    }

    [Fact]
    public async Task During_an_upgrade_new_tasks_go_to_the_new_workers_alone_and_no_more_than_fit_their_slots()
    {
        Add(batch: 1, tasks: 10, priority: 1, protocol: 2);
        Add(batch: 2, tasks: 10, protocol: 1);

        var messages = await ChooseAsync(new LiveWorkers(Protocol: 1, Count: 1, Slots: 3), new LiveWorkers(Protocol: 2, Count: 1, Slots: 2));

        Assert.Equal([(1, 2), (1, 2), (2, null), (2, null), (2, null)], messages.Select(message => (BatchOf(message), message.OnlyFor)));
    }

    [Fact]
    public async Task Once_the_old_workers_are_gone_every_task_takes_the_usual_queue()
    {
        Add(batch: 1, tasks: 1, protocol: 1);
        Add(batch: 2, tasks: 1, protocol: 2);

        Assert.Equal([null, null], (await ChooseAsync(slots: 4)).Select(message => message.OnlyFor));
    }

    private static long BatchOf(TaskMessage message) => message.Tasks[0].Lease.Job;

    private long Add(long batch, int tasks, int? micros = null, int priority = 0, int protocol = 2)
    {
        groups[DispatchGroups.KeyOf(priority, batch)] = [.. Enumerable.Range(0, tasks)
            .Select(task => new ReadyTask(new Lease(batch, task, 1), "plan", micros, 1, 0, null, protocol))];
        return DispatchGroups.KeyOf(priority, batch);
    }

    private Task<List<TaskMessage>> ChooseAsync(int slots) => ChooseAsync(slots == 0 ? [] : [new LiveWorkers(Protocol: 2, Count: 1, slots)]);

    private Task<List<TaskMessage>> ChooseAsync(params LiveWorkers[] workers) => queue.ChooseAsync(new QueueSnapshot(
        workers, [.. inFlight.Select(group => new InFlight(group.Key, group.Value.Kind, Protocol: 2, group.Value.Count))], [.. groups.Keys],
        (group, after, limit) => Task.FromResult(groups[group].Skip(after?.Lease.Task + 1 ?? 0).Take(limit).ToList())));
}
