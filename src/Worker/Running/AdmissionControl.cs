namespace Coppice.Worker.Running;

internal enum AdmissionMode
{
    Slot,

    /// <summary>With nothing else running.</summary>
    Exclusive,

    /// <summary>Beside the slots, and ahead of all that waits.</summary>
    Express,
}

/// <summary>Admits work by slots and by memory, in order of arrival. Work that needs more memory than there is runs alone.</summary>
internal sealed class AdmissionControl(int slots, long memory)
{
    private readonly Lock gate = new();
    private readonly LinkedList<Permit> waiting = [];
    private long used;

    public int Busy { get; private set; }

    /// <summary>Whether a slot is neither at work nor waited for.</summary>
    public bool HasFreeSlot
    {
        get
        {
            lock (gate)
                return Busy + waiting.Sum(permit => permit.Slots) < slots;
        }
    }

    /// <summary>Waits for a slot and the memory, and holds them until the result is disposed.</summary>
    public async Task<IDisposable> EnterAsync(long bytes, AdmissionMode mode, CancellationToken cancellation)
    {
        long needed = mode == AdmissionMode.Exclusive ? memory : Math.Clamp(bytes, 1, memory);
        var permit = new Permit(this, needed, slots: mode == AdmissionMode.Express ? 0 : 1);
        lock (gate)
        {
            if (mode == AdmissionMode.Express)
                waiting.AddFirst(permit);
            else
                waiting.AddLast(permit);
            Admit();
        }
        await using (cancellation.Register(() => Withdraw(permit, cancellation)))
            await permit.Admitted.Task;
        return permit;
    }

    private void Withdraw(Permit permit, CancellationToken cancellation)
    {
        lock (gate)
        {
            if (waiting.Remove(permit))
                permit.Admitted.SetCanceled(cancellation);
            Admit();
        }
    }

    private void Leave(Permit permit)
    {
        lock (gate)
        {
            Busy -= permit.Slots;
            used -= permit.Bytes;
            Admit();
        }
    }

    private void Admit()
    {
        while (waiting.First?.Value is { } permit && Busy + permit.Slots <= slots && used + permit.Bytes <= memory)
        {
            waiting.RemoveFirst();
            Busy += permit.Slots;
            used += permit.Bytes;
            permit.Admitted.SetResult();
        }
    }

    private sealed class Permit(AdmissionControl admission, long bytes, int slots) : IDisposable
    {
        public long Bytes => bytes;

        public int Slots => slots;

        public TaskCompletionSource Admitted { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public void Dispose() => admission.Leave(this);
    }
}
