using Coppice.Formats.Reading;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Networks;

/// <summary>Numbers ids in the order that they first appear, without making a string of each.</summary>
internal sealed class SiteIds(Input input)
{
    private readonly TextColumn.Builder ids = new();

    /// <summary>Open addressing; a slot holds an id's hash in its high half and its number plus one in the low half.</summary>
    private long[] slots = new long[32];

    public int NumberOf(ReadOnlySpan<byte> id, int line)
    {
        var hasher = new HashCode();
        hasher.AddBytes(id);
        int hash = hasher.ToHashCode(), at = hash & (slots.Length - 1);
        for (; slots[at] != 0; at = (at + 1) & (slots.Length - 1))
        {
            int site = (int)slots[at] - 1;
            if (slots[at] >> 32 == hash && id.SequenceEqual(ids[site]))
                return site;
        }
        if (ids.Count == InstanceLimits.Sites)
            throw input.TooMany(line, InstanceLimits.Sites, "site");
        ids.Add(id);
        slots[at] = (long)hash << 32 | (uint)ids.Count;
        if (2 * ids.Count == slots.Length)
            Grow();
        return ids.Count - 1;
    }

    public TextColumn Build() => ids.Build();

    private void Grow()
    {
        long[] old = slots;
        slots = new long[2 * old.Length];
        foreach (long slot in old)
        {
            int at = (int)(slot >> 32) & (slots.Length - 1);
            while (slot != 0 && slots[at] != 0)
                at = (at + 1) & (slots.Length - 1);
            slots[at] |= slot;
        }
    }
}
