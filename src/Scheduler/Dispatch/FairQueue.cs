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
        lastServed = queue.Waiting.ToDictionary(key => key, key => lastServed.GetValueOrDefault(key));
        var groups = queue.Waiting.Select(key => new GroupReader(key, queue, failuresBeforeIsolation)).ToList();
        var inFlight = queue.InFlight.SelectMany(group => group).ToList();
        var messages = await FillWindowAsync(groups, credits: Window.CreditsPerSlot * queue.Slots - inFlight.Credits());
        if (messages.Count == MostMessages)
            return messages;
        int expressInFlight = inFlight.Where(sent => sent.Kind == MessageKind.Express).Sum(sent => sent.Count);
        return [.. messages, .. await ChooseExpressAsync(groups, most: queue.Workers - expressInFlight)];
    }

    /// <summary>Groups that turn out to be empty are removed from the list.</summary>
    private async Task<List<TaskMessage>> FillWindowAsync(List<GroupReader> groups, int credits)
    {
        List<TaskMessage> messages = [];
        while (credits > 0 && messages.Count < MostMessages && groups.Count > 0)
        {
            var next = groups.MinBy(group => (-group.Priority, group.Credits, lastServed[group.Key]))!;
            if (await next.PeekAsync() is null)
            {
                groups.Remove(next);
                continue;
            }
            messages.Add(Serve(next));
            credits -= messages[^1].Kind.Credits();
        }
        return messages;
    }

    /// <summary>
    /// Long tasks may hold every slot for most of a minute, so each worker also runs one message of small jobs beside its slots.
    /// A group of the highest waiting priority gets one if small jobs are next in it and it has none in flight. Of the groups that
    /// have never been served the newest goes first, since somebody is most likely to be waiting for that one.
    /// </summary>
    private async Task<List<TaskMessage>> ChooseExpressAsync(List<GroupReader> groups, int most)
    {
        List<TaskMessage> messages = [];
        var candidates = groups.Where(group => group.Priority == groups[0].Priority && !group.HasSmallJobsInFlight)
            .OrderBy(group => (lastServed[group.Key], -group.Key)).Take(MostExpressCandidates);
        foreach (var group in candidates.TakeWhile(_ => messages.Count < most))
        {
            if (await group.PeekAsync() == MessageKind.Packed)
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
