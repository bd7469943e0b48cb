using Coppice.Persistence.Tasks;

namespace Coppice.Scheduler.Dispatch;

/// <summary>
/// Chooses the messages to send, by fair queueing among <see cref="DispatchGroups"/>. While the <see cref="Window"/> has room, the
/// next message comes from the group with the highest priority; among equals, from the one with the least in flight; and among
/// those, from the one that was served longest ago. So batches of one priority share the slots equally, however long their jobs are.
/// </summary>
internal sealed class FairQueue(int failuresBeforeIsolation)
{
    /// <summary>Keeps one pass, and so the dispatch lock, short.</summary>
    public const int MostMessages = 64;

    /// <summary>How many groups one pass looks into for small jobs to send express.</summary>
    private const int MostExpressCandidates = 8;

    /// <summary>By group: the <see cref="turn"/> of its latest message, or 0 if it has had none.</summary>
    private Dictionary<long, long> lastServed = [];

    /// <summary>Counts the messages chosen so far.</summary>
    private long turn;

    public async Task<List<TaskMessage>> ChooseAsync(QueueSnapshot queue)
    {
        if (queue.Workers.Count == 0)
            return [];
        lastServed = queue.Waiting.ToDictionary(key => key, key => lastServed.GetValueOrDefault(key));
        var inFlight = queue.InFlight.ToLookup(sent => sent.Group);
        var groups = queue.Waiting.Select(key => new GroupReader(key, queue, inFlight[key], failuresBeforeIsolation)).ToList();
        var window = new Window(queue);
        var messages = await FillAsync(window, groups);
        if (messages.Count == MostMessages)
            return messages;
        int expressInFlight = queue.InFlight.Where(sent => sent.Kind == MessageKind.Express).Sum(sent => sent.Count);
        return [.. messages, .. await ChooseExpressAsync(window, groups, most: queue.Workers.Sum(workers => workers.Count) - expressInFlight)];
    }

    /// <summary>Groups that turn out to have nothing that can be sent are removed from the list.</summary>
    private async Task<List<TaskMessage>> FillAsync(Window window, List<GroupReader> groups)
    {
        List<TaskMessage> messages = [];
        while (!window.IsFull && messages.Count < MostMessages && groups.Count > 0)
        {
            var next = groups.MinBy(group => (-group.Priority, group.Credits, lastServed[group.Key]))!;
            if (await next.PeekAsync() is { } task && window.Takes(task.Protocol))
                messages.Add(window.Add(Serve(next)));
            else
                groups.Remove(next);
        }
        return messages;
    }

    /// <summary>
    /// Long tasks may hold every slot for most of a minute, so each worker also runs one message of small jobs beside its slots.
    /// A group of the highest waiting priority gets one if small jobs are next in it and it has none in flight. Of the groups that
    /// have never been served the newest goes first, since somebody is most likely to be waiting for that one.
    /// </summary>
    private async Task<List<TaskMessage>> ChooseExpressAsync(Window window, List<GroupReader> groups, int most)
    {
        List<TaskMessage> messages = [];
        var candidates = groups.Where(group => group.Priority == groups[0].Priority && !group.HasSmallJobsInFlight)
            .OrderBy(group => (lastServed[group.Key], -group.Key)).Take(MostExpressCandidates);
        foreach (var group in candidates.TakeWhile(_ => messages.Count < most))
        {
            if (await group.PeekAsync() is { } task && group.CanBePacked(task) && window.AllCanRead(task.Protocol))
                messages.Add(Serve(group) with { Kind = MessageKind.Express });
        }
        return messages;
    }

    private TaskMessage Serve(GroupReader group)
    {
        lastServed[group.Key] = ++turn;
        return group.Take();
    }
}
